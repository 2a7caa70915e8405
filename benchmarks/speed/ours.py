"""Timings of tcbo itself, taken from outside the program."""

import json
import re
import subprocess
import time
from pathlib import Path
from typing import Any

from workloads import TABLE_3, Workload

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = ROOT / "target/release/tcbo"
BENCH = ["cargo", "bench", "--quiet", "--bench", "engine", "--features", "bench-stages"]


def trials(
    work: Workload, runs: int, threads: int = 1, program: Path = PROGRAM
) -> tuple[float, int]:
    """Wall-clock ns per update of `tcbo trials`, start-up included, and its successes."""
    cost, result = run(work, runs, threads, program)
    return cost, result["successes"]


def run(work: Workload, runs: int, threads: int, program: Path) -> tuple[float, dict[str, Any]]:
    """The same cost, and all that the program prints."""
    formula = {"expr": work.formula, "minimizer": "0"}
    flags = {
        **(formula if work.formula else {"objective": work.objective}),
        "dim": work.dim,
        "particles": work.particles,
        "steps": work.steps,
        "dt": work.dt,
        "lambda": 1,
        "sigma": work.sigma,
        "alpha": work.alpha,
        "noise": work.noise,
        "amplitude": work.timing,
        "truncation": work.truncation,
        "init-mean": work.init_mean,
        "init-std": work.init_std,
        "success": work.success,
        "tolerance": work.tolerance,
        "runs": runs,
        "threads": threads,
    }
    command = [str(program), "trials", "--json"]
    command += [f"--{name}={value}" for name, value in flags.items()]
    start = time.perf_counter_ns()
    output = subprocess.run(command, check=True, capture_output=True).stdout
    elapsed = time.perf_counter_ns() - start
    return elapsed / (runs * work.updates), json.loads(output)


def reference() -> float:
    """ns per update of the plain reference loop on the Table 3 workload, by criterion."""
    command = [*BENCH, "--", "run/table3/reference", "--output-format=bencher"]
    output = subprocess.run(command, check=True, capture_output=True, text=True, cwd=ROOT).stdout
    (nanoseconds,) = re.findall(r"([\d,]+) ns/iter", output)
    return int(nanoseconds.replace(",", "")) / TABLE_3.updates
