"""Time a spread of the paper's cells in turns with an earlier `tcbo` program, on one core.

Both must print the same results. Linux only, for the pinning.
"""

import itertools
import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

ROUNDS = 5
# Enough that starting a program is a small part of its time.
UPDATES = 1e8
TODAY = Path(__file__).resolve().parents[2] / "target/release/tcbo"

Cell = dict[str, object]


def figure_1() -> Iterator[Cell]:
    """The middles of 8 by 2 equal parts of the grid, for both objectives."""
    shared = {"dim": 4, "particles": 100, "steps": 5000, "dt": 0.01, "amplitude": "after-drift"}
    for objective, row, cap in itertools.product(("ackley", "rastrigin-2.5"), range(8), (10, 30)):
        cell = {"objective": objective, "sigma": 0.25 + row / 2, "truncation": cap}
        yield cell | shared | {"init-mean": 1, "init-std": 2000**0.5}


def tables() -> Iterator[Cell]:
    """Every objective of Tables 2 to 5, at the middle N and the largest K."""
    anisotropic: Cell = {"noise": "anisotropic", "steps": 1000}
    setups: dict[str, Cell] = {
        "ackley griewank salomon": {"dim": 15, "particles": 600, "steps": 200},
        "rastrigin rastrigin-2.5 alpine": {"dim": 15, "particles": 900, "steps": 500},
        "rastrigin rastrigin-2.5 ackley griewank salomon": anisotropic
        | {"dim": 20, "particles": 300, "sigma": 5, "init-std": 10},
        "alpine": anisotropic | {"dim": 15, "particles": 900, "sigma": 1},
    }
    for objectives, setup in setups.items():
        for objective, cap in itertools.product(objectives.split(), (1, "inf")):
            yield {"objective": objective, "truncation": cap} | setup


def measure(earlier: Path, cell: Cell, path: str) -> tuple[float, float]:
    """The earlier program's seconds for one run, and the median of today's share of that."""
    updates = int(str(cell["dim"])) * int(str(cell["particles"])) * int(str(cell["steps"]))
    runs = max(2, round(UPDATES / updates))
    flags = [f"--{name}={value}" for name, value in cell.items()]

    def trials(program: Path, seed: int) -> tuple[float, Cell]:
        command = [str(program), "trials", "--json", "--threads=1", *flags]
        command += [f"--runs={runs}", f"--seed={seed}"]
        start = time.perf_counter()
        done = subprocess.run(command, check=True, capture_output=True, env={"TCBO_SIMD": path})
        return (time.perf_counter() - start) / runs, json.loads(done.stdout)

    pairs = [(trials(earlier, seed), trials(TODAY, seed)) for seed in range(ROUNDS)]
    if any(old[1] | new[1] != new[1] | old[1] for old, new in pairs):
        sys.exit(f"the results differ for {' '.join(flags)}")
    return (
        statistics.median(old[0] for old, _ in pairs),
        statistics.median(new[0] / old[0] for old, new in pairs),
    )


def main() -> None:
    """The arguments are the earlier program, and the code paths."""
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    for path, spread in itertools.product(sys.argv[2:], (figure_1, tables)):
        timings = [measure(Path(sys.argv[1]), cell, path) for cell in spread()]
        gain = sum(old for old, _ in timings) / sum(old * share for old, share in timings)
        gains = [1 / share for _, share in timings]
        print(
            f"{path}, {len(timings)} cells of {spread.__name__}: {gain:.2f} times as fast in all; "
            f"cells from {min(gains):.2f} to {max(gains):.2f}, median {statistics.median(gains):.2f}"
        )


if __name__ == "__main__":
    main()
