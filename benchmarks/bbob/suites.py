"""The test problems, and the tally of the targets that a run reaches."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, cast

import cocoex
import ioh

TARGETS = [10 ** (2 - k / 5) for k in range(51)]


class Problem(NamedTuple):
    suite: str
    function: int
    dim: int
    instance: int

    @property
    def seed(self) -> int:
        return 1000 * self.function + self.instance


class Suite(NamedTuple):
    half_side: float
    budgets: dict[int, int]
    instances: range
    groups: dict[str, range]

    @property
    def functions(self) -> range:
        return next(iter(self.groups.values()))


SUITES = {
    "bbob": Suite(
        half_side=5,
        budgets={2: 10_000, 5: 50_000, 20: 20_000},
        # tcbo is tuned on instances 1 to 15, and never on these.
        instances=range(101, 106),
        groups={
            "all 24": range(1, 25),
            "separable": range(1, 6),
            "moderate": range(6, 10),
            "ill-conditioned": range(10, 15),
            "multimodal": range(15, 20),
            "weak structure": range(20, 25),
        },
    ),
    "cec2022": Suite(
        half_side=100,
        budgets={10: 20_000},
        # Each function has one instance, so these differ only in the seed.
        instances=range(1, 6),
        groups={
            "all 12": range(1, 13),
            "unimodal": range(1, 2),
            "basic": range(2, 6),
            "hybrid": range(6, 9),
            "composition": range(9, 13),
        },
    ),
}


class Tally:
    """A problem's objective, which notes the evaluation at which each target is first reached."""

    def __init__(self, problem: Problem) -> None:
        self.f, self.minimum = load(problem)
        self.evaluations = 0
        self.hits: list[int] = []

    def __call__(self, x: Sequence[float]) -> float:
        value = self.f(x)
        self.evaluations += 1
        while not self.is_complete() and value - self.minimum <= TARGETS[len(self.hits)]:
            self.hits.append(self.evaluations)
        return value

    def is_complete(self) -> bool:
        return len(self.hits) == len(TARGETS)


def load(problem: Problem) -> tuple[Callable[[Sequence[float]], float], float]:
    """The objective and its least value."""
    if problem.suite == "bbob":
        f = cocoex.BareProblem(*problem)
        return f, float(f.best_value())
    f = ioh.get_problem(1000 + problem.function, 1, problem.dim, ioh.ProblemClass.CEC2022)
    return cast(Callable[[Sequence[float]], float], f), float(f.optimum.y)
