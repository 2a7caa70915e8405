"""Ordinary fits from a fair start end with success at SciPy's answer, and the search's modes."""

import math
import pickle

import lmfit
import numpy as np
import pytest
import scipy.optimize
from scipy.signal import lfilter
from scipy.special import betaln

import tcbo

RNG = np.random.default_rng(0)
POSITIVE, FREE = (1e-6, None), (None, None)
HITS = np.array([2, 9, 4, 1, 7, 12, 3, 5, 0, 8])
TIMES = np.linspace(0, 10, 25, dtype=np.float32)
DECAY = (3 * np.exp(-0.7 * TIMES) + 0.5 + RNG.normal(0, 0.03, 25)).astype(np.float32)
SAMPLE = np.r_[RNG.normal(-1, 0.7, 60), RNG.normal(2.5, 1, 40)]
RETURNS = RNG.normal(size=300) * np.repeat([1, 2, 0.7, 1.5, 1, 2.5], 50)


def beta_binomial(p):
    return -np.sum(betaln(HITS + p[0], 20 - HITS + p[1]) - betaln(p[0], p[1]))


def decay_with_math_exp(p):
    data = enumerate([5.1, 3.0, 1.9, 1.1, 0.7])
    return sum((p[0] * math.exp(-p[1] * t) - y) ** 2 for t, y in data)


def single_precision(p):
    a, k, c = p.astype(np.float32)
    return np.sum((a * np.exp(-k * TIMES) + c - DECAY) ** 2)


def mixture(p):
    parts = np.exp(-0.5 * ((SAMPLE[:, None] - p[1:3]) / p[3]) ** 2) / p[3]
    return -np.log(parts @ [p[0], 1 - p[0]]).sum()


def garch(p):
    if p[1] + p[2] >= 1:
        return np.inf
    variance = lfilter([1], [1, -p[2]], np.r_[RETURNS.var(), p[0] + p[1] * RETURNS[:-1] ** 2])
    return np.sum(np.log(variance) + RETURNS**2 / variance)


@pytest.mark.parametrize(
    "fit, bounds, start",
    [
        (beta_binomial, [POSITIVE] * 2, [1, 1]),
        (decay_with_math_exp, None, [5, 0.5]),
        (single_precision, None, [1, 1, 1]),
        (mixture, [(0, 1), FREE, FREE, POSITIVE], [0.5, -1, 1, 1]),
        (garch, [POSITIVE, (0, 1), (0, 1)], [0.1, 0.1, 0.7]),
    ],
)
def test_a_fit_ends_with_success_at_scipys_answer(fit, bounds, start):
    with np.errstate(all="ignore"):
        theirs = scipy.optimize.minimize(fit, start, bounds=bounds, method="Nelder-Mead")
        for seed in range(2):
            ours = tcbo.minimize(fit, bounds, start, seed=seed)
            assert ours.success and ours.fun == pytest.approx(theirs.fun, rel=1e-4)


def test_lmfit_gets_its_answer_within_its_own_budget():
    def misfit(p):
        return p["a"] * np.exp(-p["k"] * TIMES) + 0.5 - DECAY

    start = lmfit.create_params(a={"value": 4, "min": 0}, k={"value": 1, "min": 0, "max": 5})
    theirs = lmfit.minimize(misfit, start)
    ours = lmfit.Minimizer(misfit, start).scalar_minimize(tcbo.scipy_method, max_nfev=600)
    assert ours.success and not ours.aborted
    assert ours.chisqr == pytest.approx(theirs.chisqr, rel=1e-4)


def test_noise_is_averaged_or_warned_of():
    def noisy(x):
        return (x**2).sum() + RNG.normal()

    best = tcbo.minimize(noisy, [(-5, 5)] * 2, noisy=True, max_evals=3000)
    assert (best.x**2).sum() < 0.2 and 0.1 < best.standard_error < 0.4
    with pytest.warns(RuntimeWarning, match="noisy=True"):
        assert "standard_error" not in tcbo.minimize(noisy, [(-5, 5)] * 2, max_evals=1000)
    with pytest.warns(RuntimeWarning, match="luckiest") as warned:
        tcbo.minimize(noisy, [(-5, 5)] * 2, constraints="x1 <= 1", max_evals=1000)
    assert warned[0].filename == __file__


def test_a_parallel_search_is_the_same_by_ask_and_tell():
    settings = {"x0": [5, 0.5], "parallel": 6, "max_evals": 300}
    search = tcbo.Optimizer(**settings)
    while (points := search.ask()) is not None:
        assert len(points) == 6
        search.tell([decay_with_math_exp(x) for x in points])
        search = pickle.loads(pickle.dumps(search))
    assert search.result.improvements == tcbo.minimize(decay_with_math_exp, **settings).improvements
