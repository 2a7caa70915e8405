import math
import pickle

import numpy as np
import pytest
import scipy.optimize as so
import scipy.sparse

import tcbo

BOX = [(-3, 3)] * 2


def bowl(x):
    return (x[0] - 2) * (x[0] - 2) + (x[1] - 1) * (x[1] - 1)


def total(x):
    return x[0] + x[1]


def spare(x, most=1):
    return most - total(x)


def both(x):
    return bowl(x), total(x) - 1


def solve(constraints, fun=bowl, **options):
    return tcbo.minimize(fun, BOX, constraints=constraints, **{"max_evals": 300} | options)


def same(a, b):
    return (a.x.tolist(), a.fun, a.maxcv, a.nfev) == (b.x.tolist(), b.fun, b.maxcv, b.nfev)


@pytest.mark.parametrize(
    "constraints",
    [
        "x1 + x2 <= 1",
        ["x1 + x2 == 1", "x1 >= -2"],
        {"type": "ineq", "fun": spare},
        ({"type": "eq", "fun": lambda x, most: -spare(x, most), "args": (1,)},),
        [{"type": "ineq", "fun": lambda x: [spare(x), x[0] + 2]}, "x2 <= 2"],
        so.NonlinearConstraint(total, -np.inf, 1),
        so.NonlinearConstraint(lambda x: [x[0], total(x)], [-np.inf, 1], [np.inf, 1]),
        so.LinearConstraint([1, 1], -4, 1),
        so.LinearConstraint(scipy.sparse.csr_array([[1.0, 1.0], [1.0, 0.0]]), ub=[1, 2]),
        so.Bounds(-1, [1, 0]),
    ],
)
def test_every_form_means_the_same(constraints):
    best = solve(constraints)
    assert best.x == pytest.approx([1, 0], abs=1e-5)
    assert 0 <= best.maxcv == best.violation <= 1e-6


def test_scipy_passes_its_constraints_on():
    constraints = [{"type": "ineq", "fun": spare}]
    best = so.minimize(bowl, [9, 9], method=tcbo.scipy_method, constraints=constraints)
    assert best.success and best.stop == "converged"
    assert best.fun == pytest.approx(2, abs=1e-5)
    strict = so.minimize(
        bowl, [9, 9], method=tcbo.scipy_method, constraints=constraints, options={"catol": 0}
    )
    assert strict.maxcv == 0


def test_every_way_to_evaluate_gives_the_same_bits():
    limit = so.NonlinearConstraint(total, -np.inf, 1)
    expected = solve(limit)
    assert same(solve(1, both), expected)
    assert same(solve(1, lambda x: np.column_stack(both(x.T)), vectorized=True), expected)
    assert same(solve(limit, lambda x: bowl(x.T), vectorized=True), expected)
    assert same(solve(limit, threads=2), expected)
    assert same(solve(limit, workers=2), expected)
    assert same(solve(1, both, workers=map), expected)
    assert solve(limit, "(x1 - 2)^2 + (x2 - 1)^2").fun == pytest.approx(expected.fun)


@pytest.mark.parametrize(
    ("constraints", "fun"), [(1, both), ({"type": "ineq", "fun": spare}, bowl), ("x1+x2<=1", bowl)]
)
def test_ask_and_tell_goes_through_pickles(constraints, fun):
    search = tcbo.Optimizer(BOX, constraints=constraints, max_evals=300)
    while (points := search.ask()) is not None:
        search.tell([fun(x) for x in points])
        search = pickle.loads(pickle.dumps(search))
    assert same(search.result, solve(constraints, fun))


def test_without_a_feasible_point_there_is_a_warning_and_no_success():
    with pytest.warns(RuntimeWarning, match="No feasible point"):
        best = solve(["x1 >= 2", "x1 <= 1"])
    assert (best.stop, best.success, best.improvements) == ("infeasible", False, [])
    assert best.maxcv == pytest.approx(0.5, abs=1e-5)


def test_a_constraint_that_fails_marks_a_failed_point():
    def root(x):
        return [math.sqrt(x[0] + 1), spare(x)]

    for fun in (lambda x: root(x) if x[0] >= -1 else np.nan, root):
        constraint = {"type": "ineq", "fun": fun}
        if fun is root:
            with pytest.raises(ValueError, match="domain"):
                solve(constraint)
            with pytest.warns(RuntimeWarning, match="a constraint raised"):
                best = solve(constraint, on_failure="skip")
        else:
            best = solve(constraint)
        assert best.failed_evaluations > 0
        assert best.fun == pytest.approx(2, abs=1e-5)


def test_an_objective_may_raise_outside_the_constraints():
    def inside(x):
        return bowl(x) + 0 * math.sqrt(spare(x))

    with pytest.warns(RuntimeWarning, match="the objective raised"):
        best = solve({"type": "ineq", "fun": spare}, inside, x0=[3, 3], on_failure="skip")
    assert best.fun == pytest.approx(2, abs=1e-5)


@pytest.mark.parametrize(
    ("constraints", "message"),
    [
        (spare, "must be a formula"),
        ("x1 + x2", "<="),
        ({"type": "less", "fun": spare}, '"ineq" or "eq"'),
        ({"type": "ineq", "fun": lambda x: np.ones(1 + (x[0] > 0))}, "at every point"),
        ({"type": "ineq", "fun": lambda x: None}, "real numbers"),
        (so.NonlinearConstraint(total, [0, 0], 1), "gives 1 numbers"),
        (so.NonlinearConstraint(total, 2, 1), "a number between"),
        (so.NonlinearConstraint(total, 0, 1, keep_feasible=True), "keep_feasible"),
        (so.LinearConstraint([1, 1, 1], 0, 1), "2 coordinates"),
        (2, "must be 3 numbers"),
    ],
)
def test_mistakes_get_a_clear_error(constraints, message):
    with pytest.raises((TypeError, ValueError), match=message):
        solve(constraints)


def test_a_constraint_that_is_true_or_false_is_refused():
    with pytest.raises(TypeError, match="by how much"):
        tcbo.minimize(sum, [(0, 5)], constraints={"type": "ineq", "fun": lambda x: x[0] > 2})
