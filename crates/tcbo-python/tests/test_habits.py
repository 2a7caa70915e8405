"""Calls as the users of other optimisers write them give the right answer, or show both readings."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import scipy.stats
from scipy.optimize import basinhopping

import tcbo

pytestmark = pytest.mark.filterwarnings("error")
BOX = [(-5, 5)] * 2


def bowl(x):
    return float(((x - 3) ** 2).sum())


def through_scipy(fun=bowl, **keywords):
    return scipy.optimize.minimize(fun, [1, 1], method=tcbo.scipy_method, **keywords)


@pytest.mark.parametrize(
    "bounds",
    [
        pd.DataFrame([(-5, 5)] * 3),
        pd.DataFrame([(-5, 5), (0, None)], columns=["lb", "ub"], dtype=object),
        pd.DataFrame({"low": [0, 2], "high": [4, 9]}, index=["a", "b"]),
        pd.Series({"a": (0, 4), "b": (2, 9)}),
        [(0, 4), (2, 9)],
        [[0, 4], [0, 9]],
        [(3, 3), (-5, 5)],
        zip([0, 2], [4, 9], strict=True),
    ],
)
def test_bounds_with_one_reading(bounds):
    best = tcbo.minimize(bowl, bounds, target=1e-12)
    assert best.x == pytest.approx(3, abs=1e-5) and len(best.x) > 1


@pytest.mark.parametrize(
    "bounds",
    [
        [[-5, -5], [5, 5]],
        [(-5, -5), (5, 5)],
        [[0, 1], [5, 10]],
        [[0, 0], [None, None]],
        [np.array([0, 1]), np.array([5, 10])],
        np.array([[-5, -5], [5, 5]]),
        pd.DataFrame({"a": [0, 5], "b": [1, 10]}).agg(["min", "max"]),
    ],
)
def test_bounds_with_two_readings(bounds):
    with pytest.raises(ValueError, match=r"two pairs, \[.*\], or \(lows, highs\), \[.*\]"):
        tcbo.minimize(bowl, bounds)


def test_a_doubt_about_scipys_own_forms_is_a_warning():
    with pytest.warns(UserWarning, match="lows, highs") as caught:
        assert tcbo.minimize(bowl, np.array([[0, 1], [5, 10]])).x.tolist() == [1, 5]
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match=r"mask \[False, True\]"):
        tcbo.Optimizer(BOX, integer=[0, 1])
    assert through_scipy(bounds=[[0, 1], [0.5, 10]]).x == pytest.approx([1, 3])
    assert tcbo.minimize(bowl, [[0, 4], [2, 9]], [3, 2.5]).x == pytest.approx(3)


def test_a_start_and_a_spread_are_no_bounds():
    with pytest.raises(ValueError, match=r"x0=\[0, 1\], scale=0.5"):
        tcbo.minimize(bowl, [0, 1], 0.5)
    with pytest.raises(ValueError, match="scale=0.5"):
        tcbo.Optimizer(np.arange(2), 0.5)
    assert tcbo.minimize(bowl, [0, 1], x0=0.5).x == tcbo.minimize(bowl, (0, 1), 0.5).x == [1]


def test_masks_of_numbers():
    with pytest.raises(ValueError, match=r"mask \[True, False\]"):
        tcbo.minimize(bowl, BOX, integer=[1, 0])
    best = tcbo.minimize(lambda x: bowl(x + 0.4), BOX, integrality=[1, 0])
    assert best.x == pytest.approx([3, 2.6])


def test_scipy_fits_a_discrete_law():
    problem = scipy.stats.nbinom, [1, 2, 4, 9, 0, 3], [(1, 30), (0, 1)]
    ours = scipy.stats.fit(
        *problem, optimizer=lambda *a, **k: tcbo.minimize(*a, max_evals=900, **k)
    )
    assert ours.params.n == 2 and ours.params.p == pytest.approx(2 / (2 + 19 / 6), rel=1e-5)


@pytest.mark.parametrize("make", [np.random.RandomState, np.random.SeedSequence, np.random.PCG64])
def test_numpys_sources_of_seeds(make):
    seeds = [tcbo.minimize(bowl, BOX, seed=make(n), max_evals=9).seed for n in (1, 1, 2)]
    assert seeds[0] == seeds[1] != seeds[2]


def test_the_callbacks_of_scipys_other_optimisers():
    best = tcbo.minimize(
        bowl, BOX, max_evals=400, callback=lambda x, convergence: convergence > 0.5
    )
    assert 200 < best.nfev < 400
    assert tcbo.minimize(bowl, BOX, callback=lambda x, f, context: f < 1).stop == "interrupted"
    assert through_scipy(callback=lambda x, state: state.nit == 2).nit == 2


def test_the_options_of_scipys_methods():
    assert through_scipy(bounds=zip([0, 0], [2, 2], strict=True)).x.tolist() == [2, 2]
    with pytest.warns(RuntimeWarning, match="does not use gtol"):
        assert through_scipy(options={"gtol": 1e-9, "maxfun": 30}).nfev == 30
    with pytest.raises(TypeError, match="did you mean max_evals"):
        through_scipy(options={"max_eval": 30})


@pytest.mark.filterwarnings("ignore:tcbo does not use jac")
def test_threads_do_not_share_scipys_cache():
    def both(x):
        np.linalg.eigvalsh(np.eye(60))
        return bowl(x), 2 * (x - 3)

    options = {"particles": 30, "maxfev": 600}
    with pytest.warns(RuntimeWarning, match="does not use jac"):
        alone, shared = [
            through_scipy(both, jac=True, options=options | {"threads": n}) for n in (1, 4)
        ]
    assert alone.improvements == shared.improvements


def test_values_may_come_from_a_map():
    search = tcbo.Optimizer(BOX, target=1e-9)
    with ThreadPoolExecutor(2) as executor:
        while not search.done:
            search.tell(executor.map(bowl, search.ask()))
    assert math.isclose(search.result.x[0], 3, abs_tol=1e-4)


def test_points_that_were_changed_in_place():
    search = tcbo.Optimizer(BOX)
    points = search.ask()
    np.clip(points, -1, 1, out=points)
    with pytest.raises(ValueError, match="changed in place"):
        search.tell([bowl(x) for x in points])


@pytest.mark.parametrize("name", ["max_evals", "bounds", "sigma", "anything", "done"])
def test_no_assignment_is_ignored(name):
    with pytest.raises(AttributeError, match=name):
        setattr(tcbo.Optimizer(BOX), name, 2)


def test_points_may_be_told_in_any_order_and_in_parts():
    search = tcbo.Optimizer(BOX, max_evals=300)
    while (points := search.ask()) is not None:
        search.tell(points[-1], bowl(points[-1]))
        if len(points) > 1:
            search.tell(points[-2::-1], map(bowl, points[-2::-1]))
    whole = tcbo.minimize(bowl, BOX, max_evals=300)
    assert (search.result.fun, search.result.nit) == (whole.fun, whole.nit)
    with pytest.raises(ValueError, match="ask"):
        tcbo.Optimizer(BOX).tell([[0.5, 0.5]], [1.0])


def test_scipys_tol_is_the_tolerance():
    ours = tcbo.minimize(bowl, x0=[1, 1], tolerance=0.01).nfev
    assert through_scipy(tol=0.01).nfev == through_scipy(options={"ftol": 0.01}).nfev == ours
    assert ours < through_scipy().nfev


def test_for_scipy_the_bottom_of_a_basin_is_a_success():
    def rastrigin(x):
        return float((x * x + 10 - 10 * np.cos(2 * np.pi * x)).sum())

    hops, method = [], {"method": tcbo.scipy_method, "options": {"maxfev": 500}}
    best = basinhopping(
        rastrigin,
        [3.0] * 4,
        10,
        rng=1,
        minimizer_kwargs=method,
        callback=lambda x, f, _: hops.append(f),
    )
    assert best.fun == min(hops)
    assert not through_scipy(rastrigin, options={"maxfev": 8}).success
    assert not tcbo.minimize(rastrigin, x0=[3] * 4, max_evals=500).success
    best = through_scipy(options={"maxfev": 500})
    assert best.success and best.stop == "max-evals"


def test_an_error_of_arithmetic_names_the_remedies():
    with pytest.raises(ValueError, match="on_failure"):
        tcbo.minimize(lambda x: math.log(x[0]), x0=[1.0])
