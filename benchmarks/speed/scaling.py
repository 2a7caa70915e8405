"""How the cost per update changes with the workload, threads, size and Figure 1's cell."""

import math
import statistics
from dataclasses import replace

import ours
from workloads import FIGURE_1, TABLE_3, WORKLOADS, Workload

ROUNDS = 25
SURVEY_ROUNDS = 5
SUSPECTS = 10


def relative_cost(
    work: Workload, yardstick: Workload, updates: float, rounds: int = ROUNDS, threads: int = 1
) -> float:
    """The median ratio of the costs per update. Taking turns cancels the machine's drift."""
    return statistics.median(
        ours.trials(work, round(updates / work.updates), threads)[0]
        / ours.trials(yardstick, round(updates / yardstick.updates))[0]
        for _ in range(rounds)
    )


def against_table_3() -> None:
    """Each variant beside the Table 3 workload on one thread."""
    variants = {work.name: (work, 1) for work in WORKLOADS if work != TABLE_3} | {
        "N = 15 000": (replace(TABLE_3, particles=15_000), 1),
        "d = 200": (replace(TABLE_3, dim=200), 1),
        "Two threads": (TABLE_3, 2),
    }
    for name, (work, threads) in variants.items():
        ratio = relative_cost(work, TABLE_3, 2e8, threads=threads)
        print(f"{name}: {ratio:.2f} times the time per update, {1 / ratio:.2f} times the speed")


def figure_1_cells() -> None:
    """Every fifth sigma against both ends and the inside of the M axis."""
    cells = [
        replace(FIGURE_1, objective=objective, sigma=row / 4, truncation=truncation)
        for objective in ("ackley", "rastrigin-2.5")
        for row in range(17)
        for truncation in (0, 0.5, 5, 10, 20, 30, 40, math.inf)
    ]
    survey = {cell: relative_cost(cell, FIGURE_1, 1.2e7, SURVEY_ROUNDS) for cell in cells}
    # The largest of many noisy timings is too large, so the suspects are timed afresh.
    suspects = sorted(cells, key=survey.__getitem__)[-SUSPECTS:]
    costs = {cell: relative_cost(cell, FIGURE_1, 1.2e7) for cell in suspects}
    worst = max(suspects, key=costs.__getitem__)
    print(
        f"The dearest of {len(cells)} cells of Figure 1 ({worst.objective}, sigma {worst.sigma}, "
        f"M {worst.truncation}): {costs[worst] / statistics.median(survey.values()):.2f} times "
        "the median cell"
    )


if __name__ == "__main__":
    against_table_3()
    figure_1_cells()
