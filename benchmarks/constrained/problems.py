"""The test problems, and the tally of the targets that a run reaches."""

import contextlib
import tempfile
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import cocoex
import numpy as np
import pymoo.problems
import scipy.optimize
from designs import DESIGNS
from numpy.typing import NDArray

Vector: TypeAlias = NDArray[np.float64]

TOLERANCE = 1e-6
# Each suite's functions and instances. tcbo is tuned on bbob-constrained's instances 1 to 5. The
# other suites have one instance, so theirs differ only in the seed. Of CEC 2006 these are the
# functions with up to 10 coordinates.
SUITES = {
    "bbob-constrained-2": (range(1, 55), range(101, 106)),
    "bbob-constrained-10": (range(1, 55), [101]),
    "designs": (range(len(DESIGNS)), range(101, 106)),
    "cec2006": ([*range(3, 19), 21, 23, 24], range(101, 106)),
}


class Problem(NamedTuple):
    # The value, the inequalities, which must be 0 or less, and then the equalities.
    outputs: Callable[[Vector], Vector]
    equalities: int
    bounds: Vector
    start: Vector | None
    targets: Vector

    def violation(self, outputs: Vector) -> float:
        equalities = outputs[len(outputs) - self.equalities :]
        return float(np.concatenate([outputs[1:], -equalities, [0]]).max())


def load(suite: str, function: int, instance: int) -> Problem:
    if suite == "designs":
        design = DESIGNS[function]
        bounds, solution = np.array(design.bounds, float), np.array(design.solution)
        return classic(lambda x: np.array(design.outputs(*x)), 0, bounds, solution)
    if suite == "cec2006":
        return cec2006(function)
    return coco(function, int(suite.rpartition("-")[2]), instance)


def coco(function: int, dim: int, instance: int) -> Problem:
    """It has a feasible start, and 41 targets from 10² to 10⁻⁶ above the minimum."""
    options = f"dimensions: {dim} function_indices: {function}"
    f = cocoex.Suite("bbob-constrained", f"instances: {instance}", options).get_problem(0)
    # COCO tells the solution only through a file.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        f._best_parameter("print")
        minimum = f(np.loadtxt("._bbob_problem_best_parameter.txt"))
    bounds = np.column_stack([f.lower_bounds, f.upper_bounds])
    targets = minimum + np.logspace(2, -6, 41)
    return Problem(
        lambda x: np.concatenate([[f(x)], f.constraint(x)]), 0, bounds, f.initial_solution, targets
    )


def cec2006(function: int) -> Problem:
    g = pymoo.problems.get_problem(f"g{function}")

    def outputs(x: Vector) -> Vector:
        parts: dict[str, Vector] = {}
        g._evaluate(x[None], parts)
        return np.concatenate([np.ravel(parts[name]) for name in "FGH" if name in parts])

    return classic(outputs, g.n_eq_constr, np.column_stack([g.xl, g.xu]), g.pareto_set()[0])


def classic(
    outputs: Callable[[Vector], Vector], equalities: int, bounds: Vector, solution: Vector
) -> Problem:
    """It has no start, and 31 targets from 1 to 10⁻⁶ times the minimum's size above it. Published
    solutions are rounded, or miss an equality by 10⁻⁴, so SLSQP polishes them."""
    size = abs(outputs(solution)[0])
    polished = scipy.optimize.minimize(
        lambda x: outputs(x)[0] / size,
        solution,
        method="SLSQP",
        bounds=bounds,
        constraints=scipy_constraints(outputs, len(outputs(solution)) - 1, equalities),
        options={"ftol": 1e-13, "maxiter": 30},
    )
    minimum = outputs(polished.x)[0]
    return Problem(outputs, equalities, bounds, None, minimum + size * np.logspace(0, -6, 31))


def scipy_constraints(
    outputs: Callable[[Vector], Vector], count: int, equalities: int
) -> list[scipy.optimize.NonlinearConstraint]:
    """One for the inequalities among the outputs and one for the equalities, if there are any."""
    split, constraint = 1 + count - equalities, scipy.optimize.NonlinearConstraint
    below = [constraint(lambda x: outputs(x)[1:split], -np.inf, 0)] if split > 1 else []
    return below + ([constraint(lambda x: outputs(x)[split:], 0, 0)] if equalities else [])


class Finished(Exception):
    """The budget is spent, or the last target is hit."""


class Tally:
    """A problem as optimisers see it. It notes the evaluation at which a feasible point first
    reaches each target. The objective and the constraints at one point are one evaluation."""

    def __init__(self, problem: Problem, budget: int) -> None:
        self.problem, self.budget = problem, budget
        self.known: dict[bytes, Vector] = {}
        self.hits: list[int] = []
        self.count = len(problem.outputs(problem.bounds.mean(axis=1))) - 1
        self.constraints = scipy_constraints(self.outputs, self.count, problem.equalities)

    def objective(self, x: Vector) -> float:
        return float(self.outputs(x)[0])

    def outputs(self, x: Vector) -> Vector:
        key, (low, high), targets = x.tobytes(), self.problem.bounds.T, self.problem.targets
        if key not in self.known:
            if len(self.known) == self.budget or len(self.hits) == len(targets):
                raise Finished
            outputs = self.known[key] = self.problem.outputs(x)
            reached = np.count_nonzero(outputs[0] <= targets) - len(self.hits)
            is_inside = reached > 0 and np.all((low - TOLERANCE <= x) & (x <= high + TOLERANCE))
            if is_inside and self.problem.violation(outputs) <= TOLERANCE:
                self.hits += [len(self.known)] * int(reached)
        return self.known[key]
