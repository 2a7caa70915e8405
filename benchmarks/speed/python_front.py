"""Time the Python package beside CBXpy, end to end and on one core.

Both get the same vectorised NumPy objective, and tcbo gets it as a formula too. Prints a Markdown
table and writes it to target/bench-python.md. Arguments pick workloads by number, from 0.
"""

import os
import statistics
import sys
import time
from dataclasses import replace
from typing import Any

# Before NumPy starts its thread pool.
os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

import cbxpy_peer
import numpy as np
from ours import ROOT
from workloads import TABLE_3, WORKLOADS, Array, Workload

import tcbo

ROUNDS = 3
# Swarms stepped together. CBXpy gets whichever is fastest.
BATCH_SIZES = (1, 4, 16)
FORMULAS = {
    "ackley": "20 + e - 20*exp(-0.2*sqrt(mean(x^2))) - exp(mean(cos(2*pi*x)))",
    "rastrigin": "sum(x^2 + 10*(1 - cos(2*pi*x)))",
    "rastrigin-2.5": "sum(x^2 + 2.5*(1 - cos(2*pi*x)))",
    "salomon": "1 - cos(200*pi*norm(x)) + 10*norm(x)",
}
# It takes one cosine for each particle, where the others take one for each coordinate.
CHEAP = replace(TABLE_3, name="Table 2, Salomon", objective="salomon")


def trials(work: Workload, objective: Any, runs: int, vectorized: bool = True) -> float:
    """ns per update of a whole call of `tcbo.trials`."""
    start = time.process_time_ns()
    tcbo.trials(
        objective,
        vectorized=vectorized,
        minimizer=0,
        dim=work.dim,
        particles=work.particles,
        steps=work.steps,
        dt=work.dt,
        sigma=work.sigma,
        alpha=work.alpha,
        noise=work.noise,
        amplitude=work.timing,
        truncation=work.truncation,
        init_mean=work.init_mean,
        init_std=work.init_std,
        runs=runs,
        threads=1,
        progress=False,
    )
    return (time.process_time_ns() - start) / (runs * work.updates)


def with_numpy(work: Workload, runs: int) -> tuple[float, float]:
    """ns per update with the NumPy objective: in all, and outside that objective."""
    inside = 0

    def objective(x: Array) -> Array:
        nonlocal inside
        start = time.process_time_ns()
        values = work.value(np, x)
        inside += time.process_time_ns() - start
        return values

    cost = trials(work, objective, runs)
    return cost, cost - inside / (runs * work.updates)


def cbxpy(work: Workload, size: int, seed: int) -> float:
    """ns per update of one batch of swarms."""
    batch = cbxpy_peer.prepare(work, size)
    start = time.process_time_ns()
    batch(seed)
    return (time.process_time_ns() - start) / (size * work.updates)


def compare(work: Workload) -> str:
    """The table's row for one workload."""
    formula = FORMULAS[work.objective]
    swarm = tcbo.Swarm(formula, work.dim)
    np.testing.assert_allclose(swarm.values, work.value(np, swarm.positions), rtol=1e-9)

    size = min(BATCH_SIZES, key=lambda size: cbxpy(work, size, 0))
    # Taking turns lets a drift in the machine's speed reach every contender alike.
    rounds = [
        (cbxpy(work, size, 1 + turn), *with_numpy(work, 8), trials(work, formula, 50))
        for turn in range(ROUNDS)
    ]
    peer, whole, own, compiled = map(statistics.median, zip(*rounds, strict=True))
    return (
        f"| {work.name} | {peer:.1f} ({size}) | {whole:.1f} | {own:.1f} | {peer / whole:.1f} "
        f"| {compiled:.2f} | {peer / compiled:.0f} |"
    )


def main() -> None:
    """Compare on the chosen workloads, or on all."""
    table = [
        "| workload | CBXpy (swarms) | with NumPy | of which ours | gain | with a formula | gain |",
        "| --- | ---: | ---: | ---: | ---: | ---: | ---: |",
    ]
    print("\n".join(table))
    workloads = [work for work in WORKLOADS if not work.formula] + [CHEAP]
    for work in [workloads[int(number)] for number in sys.argv[1:]] or workloads:
        table.append(compare(work))
        print(table[-1], flush=True)
    (ROOT / "target/bench-python.md").write_text("\n".join(table) + "\n")


if __name__ == "__main__":
    main()
