"""Time one run of Table 3's swarm with two million particles, in turns with an earlier program.

The argument is the earlier `tcbo`. Times are on the wall clock, start-up included.
"""

import statistics
import sys
from dataclasses import replace
from pathlib import Path

import ours
from workloads import RASTRIGIN, TABLE_3, Workload

ROUNDS = 3
LARGE = replace(TABLE_3, particles=2_000_000, steps=40)
WORKLOADS = {
    "Rastrigin": LARGE,
    "with alpha = 1": replace(LARGE, alpha=1.0, steps=20),
    "as a formula": replace(LARGE, formula=RASTRIGIN, steps=20),
}


def row(name: str, work: Workload, earlier: Path) -> str:
    """Median ns per update, and the median gains over the earlier program."""
    contenders = [(2, earlier), (1, ours.PROGRAM), (2, ours.PROGRAM)]
    rounds = [[ours.run(work, 1, *contender) for contender in contenders] for _ in range(ROUNDS)]
    errors = {result["median_error"] for turn in rounds for _, result in turn}
    assert len(errors) == 1, f"the results differ: {errors}"
    cells = [f"{statistics.median(turn[0][0] for turn in rounds):.2f}"]
    for k in (1, 2):
        cost = statistics.median(turn[k][0] for turn in rounds)
        gain = statistics.median(turn[0][0] / turn[k][0] for turn in rounds)
        cells.append(f"{cost:.2f} ({gain:.1f} times)")
    return f"| {name} | {' | '.join(cells)} |"


if __name__ == "__main__":
    print("| workload | earlier | one thread | two threads |\n| --- | ---: | ---: | ---: |")
    for name, work in WORKLOADS.items():
        print(row(name, work, Path(sys.argv[1])), flush=True)
