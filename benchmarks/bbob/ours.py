"""tcbo's runs, through its Python package. The program and the library give the same bits."""

from pathlib import Path
from typing import Any

from suites import SUITES, TARGETS, Problem, Tally

import tcbo


def library() -> bytes:
    return next(Path(tcbo.__file__).parent.glob("_core*.so")).read_bytes()


def hits(problem: Problem, budget: int | None = None, **options: Any) -> list[int]:
    """The evaluations at which tcbo reaches the targets."""
    suite, tally = SUITES[problem.suite], Tally(problem)
    tcbo.minimize(
        lambda x: tally(x.tolist()),
        bounds=[(-suite.half_side, suite.half_side)] * problem.dim,
        max_evals=budget or suite.budgets[problem.dim],
        # A little lower than the last target, so that rounding cannot lose it.
        target=tally.minimum + 0.99 * TARGETS[-1],
        seed=problem.seed,
        threads=1,
        progress=False,
        **options,
    )
    return tally.hits
