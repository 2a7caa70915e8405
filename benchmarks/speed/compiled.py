"""Time `tcbo.compile` in turns with the plain callable and with CBXpy, on one core.

Prints a Markdown table, in ns of processor time per update of a whole call of `tcbo.trials`.
"""

import statistics
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

# It pins the process to one core, before NumPy starts its thread pool.
from python_front import BATCH_SIZES, cbxpy, trials

# isort: split
import numpy as np
from numpy_functions import FUNCTIONS
from workloads import TABLE_3, Workload

import tcbo

ROUNDS = 7
SECONDS = 0.15


def lasting(work: Workload, objective: object, vectorized: bool) -> Callable[[], float]:
    """A measurement with so many runs that it takes about `SECONDS`, or with one."""
    cost = trials(work, objective, 1, vectorized)
    runs = max(1, round(SECONDS * 1e9 / (cost * work.updates)))
    return partial(trials, work, objective, runs, vectorized)


def row(name: str, plain: Callable[[], float], compiled: Callable[[], float]) -> float:
    """Print the median costs, and give the median gain."""
    rounds = [(plain(), compiled()) for _ in range(ROUNDS)]
    before, after = map(statistics.median, zip(*rounds, strict=True))
    gain = statistics.median(slow / fast for slow, fast in rounds)
    print(f"| {name} | {before:.1f} | {after:.2f} | {gain:.1f} |", flush=True)
    return gain


def main() -> None:
    """The ten functions in Table 3's swarm, and then Table 3 itself beside CBXpy."""
    print("| function | callable | compiled | gain |\n| --- | ---: | ---: | ---: |")
    gains, longest = [], 0.0
    for name, (f, dim, vectorized) in FUNCTIONS.items():
        # A run of a callable that takes one point at a time would last for seconds.
        work = replace(TABLE_3, dim=dim, steps=TABLE_3.steps if vectorized else 40)
        start = time.process_time()
        compiled = tcbo.compile(f, dim, vectorized=vectorized)
        longest = max(longest, time.process_time() - start)
        gains.append(row(name, lasting(work, f, vectorized), lasting(work, compiled, False)))
    print(f"| Geometric mean | | | {statistics.geometric_mean(gains):.1f} |")

    compiled = tcbo.compile(partial(TABLE_3.value, np), TABLE_3.dim, vectorized=True)
    size = min(BATCH_SIZES, key=lambda size: cbxpy(TABLE_3, size, 0))
    peer = partial(cbxpy, TABLE_3, size, 1)
    row("Table 3, against CBXpy", peer, lasting(TABLE_3, compiled, False))
    print(f"\nCompiling took at most {longest:.2f} s.")


if __name__ == "__main__":
    main()
