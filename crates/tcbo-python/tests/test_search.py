"""`minimize`, SciPy's method, and ask and tell."""

import copy
import pickle
import subprocess
import sys

import numpy as np
import pytest
import scipy.optimize

import tcbo

BOX = [(-5, 5), (-5, 5)]


def bowl(x, center=1.0):
    return ((x - center) ** 2).sum(axis=-1)


def test_the_result_has_scipys_fields():
    best = tcbo.minimize(bowl, BOX, args=2.0)
    assert best.x == pytest.approx([2, 2]) and best.fun == bowl(best.x, 2.0) == best["fun"]
    assert (best.success, best.status, best.stop) == (True, 0, "converged")
    assert 0 < best.nit < best.nfev and best.improvements[-1][1] == best.fun
    assert pickle.loads(pickle.dumps(best)).fun == best.fun
    assert not hasattr(best, "jac")


@pytest.mark.parametrize(
    "fun, keywords, stop",
    [
        (bowl, {"bounds": BOX, "max_evals": 1e2}, "max-evals"),
        (lambda x: 1, {"bounds": BOX, "max_evals": 500}, "constant"),
        ("x1", {"x0": 0}, "unbounded"),
        (bowl, {"bounds": BOX, "callback": lambda x: True}, "interrupted"),
    ],
)
def test_an_unfinished_search_is_no_success(fun, keywords, stop):
    best = tcbo.minimize(fun, **keywords)
    assert (best.stop, best.success) == (stop, False) and best.status not in (0, 98)


def test_a_function_that_is_nowhere_finite_has_no_result():
    with pytest.raises(ValueError, match="none of the 50 evaluations"):
        tcbo.minimize(lambda x: np.nan, BOX, max_evals=50)


@pytest.mark.parametrize(
    "bounds",
    [
        np.array([[-5, 5], [-5, 5]]),
        np.array([[-5, -5], [5, 5]], dtype=np.float32).T,
        (-5, 5),
        [(-5, 5)],
        scipy.optimize.Bounds(-5, [5, 5]),
    ],
)
@pytest.mark.parametrize("x0", [[0, 2], np.arange(4)[::2], np.float32([2, 0])[::-1]])
def test_any_container_of_numbers_will_do(bounds, x0):
    expected = tcbo.minimize(bowl, BOX, [0.0, 2.0], max_evals=60)
    assert tcbo.minimize(bowl, bounds, x0, max_evals=60).improvements == expected.improvements


def test_a_new_seed_is_recorded():
    first, second = (tcbo.minimize(bowl, BOX, seed=None, max_evals=50) for _ in range(2))
    assert first.seed != second.seed
    assert tcbo.minimize(bowl, BOX, seed=first.seed, max_evals=50).fun == first.fun


def test_callbacks_follow_scipys_rules():
    points, counts = [], []

    def watch(intermediate_result):
        counts.append(intermediate_result.nit)
        if len(counts) == 3:
            raise StopIteration

    best = tcbo.minimize(bowl, BOX, callback=points.append)
    assert len(points) == best.nit and np.array_equal(points[-1], best.x)
    assert tcbo.minimize("sphere", BOX, callback=watch).nit == 3 and counts == [1, 2, 3]
    assert tcbo.minimize(bowl, BOX, callback=lambda x: 17).success


def test_scipy_takes_the_method():
    def run(x0=(9, 0), **keywords):
        return scipy.optimize.minimize(bowl, x0, args=(2,), method=tcbo.scipy_method, **keywords)

    best = run(bounds=[(None, 1), (-5, 5)], options={"seed": 3})
    assert isinstance(best, scipy.optimize.OptimizeResult) and best.success
    assert best.x == pytest.approx([1, 2]) and best.seed == 3 and "nfev" in repr(best)
    assert run(options={"maxfev": 40}).nfev == 40
    seen = []
    assert run(options={"maxiter": 4}, callback=seen.append).nit == len(seen) == 4
    with pytest.warns(RuntimeWarning, match="does not use hess"):
        run(hess=np.eye)


def test_scipy_is_no_dependency():
    code = "import sys, tcbo; tcbo.minimize('sphere', dim=1); sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_ask_and_tell_survives_pickle_at_every_step():
    options = {"bounds": [(0.1, None), (-5, 5)], "log": [0], "seed": 5, "max_evals": 700}
    search = tcbo.Optimizer(**options)
    while not search.done:
        points = search.ask()
        search = pickle.loads(pickle.dumps(search))
        search.tell(bowl(points))
    ours, whole = copy.deepcopy(search).result, tcbo.minimize(bowl, **options)
    assert ours.pop("x").tolist() == whole.pop("x").tolist() and ours == whole
    with pytest.raises(ValueError, match="has stopped"):
        search.tell([])


def test_a_stored_pickle_goes_on(root):
    stored = (root / "crates/tcbo-python/tests/fixtures/format-1.pickle").read_bytes()
    search = pickle.loads(stored)
    assert search.result.nit == 2
    while (points := search.ask()) is not None:
        search.tell(bowl(points))
    assert search.result.x == pytest.approx([1, 1])


def test_wrong_values_change_nothing():
    search = tcbo.Optimizer(BOX)
    points = search.ask()
    for values in (bowl(points)[1:], points, 1.0):
        with pytest.raises(ValueError, match=rf"must have the shape \({len(points)},\)"):
            search.tell(values)
    assert np.array_equal(search.ask(), points)


def test_coordinates_may_be_a_mask_and_pairs_a_tuple():
    best = tcbo.minimize(bowl, ((0, 2), (1, 3)), args=1.4, integer=[True, False], max_evals=2000)
    assert best.x == pytest.approx([1, 1.4])
