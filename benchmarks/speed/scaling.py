"""How the cost per update changes with threads, swarm size, dimension and Figure 1's cell."""

import math
import statistics
from dataclasses import replace

import ours
from workloads import FIGURE_1, TABLE_3

ROUNDS = 5


def sizes_and_threads() -> None:
    """Each variant beside the Table 3 workload on one thread, taking turns."""
    variants = {
        "two threads": (TABLE_3, 400, 2),
        "N = 15 000": (replace(TABLE_3, particles=15_000), 8, 1),
        "d = 200": (replace(TABLE_3, dim=200), 15, 1),
    }
    for name, (work, runs, threads) in variants.items():
        ratio = statistics.median(
            ours.trials(work, runs, threads)[0] / ours.trials(TABLE_3, 200)[0]
            for _ in range(ROUNDS)
        )
        print(f"{name}: {ratio:.2f} times the time per update, {1 / ratio:.2f} times the speed")


def figure_1_cells() -> None:
    """Every fifth sigma against both ends and the inside of the M axis."""
    cells = [
        replace(FIGURE_1, objective=objective, sigma=row / 4, truncation=truncation)
        for objective in ("ackley", "rastrigin-2.5")
        for row in range(17)
        for truncation in (0, 0.5, 5, 10, 20, 30, 40, math.inf)
    ]
    rounds = [[ours.trials(cell, 6)[0] for cell in cells] for _ in range(ROUNDS)]
    costs = [statistics.median(timings) for timings in zip(*rounds, strict=True)]
    median, worst = statistics.median(costs), cells[costs.index(max(costs))]
    print(
        f"Figure 1, {len(cells)} cells: median {median:.2f} ns per update; the dearest "
        f"({worst.objective}, sigma {worst.sigma}, M {worst.truncation}) costs "
        f"{max(costs) / median:.2f} times that"
    )


if __name__ == "__main__":
    sizes_and_threads()
    figure_1_cells()
