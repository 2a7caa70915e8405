"""Time formulas and covariance noise at the size of Table 3, on one core. Linux only."""

import os
import statistics
from dataclasses import replace

import ours
from workloads import RASTRIGIN, TABLE_3, Workload

ROUNDS = 5
# Enough that starting a program is a small part of its time.
RUNS = 80

FORMULAS = [
    RASTRIGIN,
    "sum(100*(x[i+1]-x[i]^2)^2+(1-x[i])^2)",
    "1+sum(x^2)/4000-prod(cos(x/sqrt(i)))",
    "sum(ln(1+x^2)-exp(-x^2))",
    "sum(abs(x)^1.5)",
    "sum(x^2)",
]


def cost(work: Workload) -> float:
    """The median ns per update."""
    return statistics.median(ours.trials(work, RUNS)[0] for _ in range(ROUNDS))


def main() -> None:
    """Print a Markdown row for each formula, and for covariance noise with few or all weights."""
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    for formula in FORMULAS:
        print(f"| `{formula}` | {cost(replace(TABLE_3, formula=formula)):.1f} |", flush=True)
    for alpha in (TABLE_3.alpha, 0.1):
        shaped = replace(TABLE_3, noise="covariance", alpha=alpha)
        print(f"| covariance noise, alpha = {alpha:g} | {cost(shaped):.1f} |", flush=True)


if __name__ == "__main__":
    main()
