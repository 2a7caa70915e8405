"""The CBO family beside CBXpy: the same steps on the same increments, and the time for equal work.

Linux only, for the pinning.
"""

import json
import math
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass, field
from typing import Any

# Before NumPy starts its thread pool.
os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

import numpy as np
from cbx.dynamics import CBO, CBOMemory, PolarCBO
from cbx.dynamics.mirrorcbo import MirrorCBO, ProjectionSphere
from ours import ROOT
from workloads import ALPHA, TABLE_3, Array

ROUNDS = 5
QUIET: dict[str, Any] = {
    "f_dim": "3D",
    "check_f_dims": False,
    "track_args": {"names": []},
    "post_process": lambda _: None,
    "verbosity": 0,
}


@dataclass(frozen=True)
class Member:
    """One member, as our `name=value` settings and as CBXpy's class and keywords."""

    settings: str
    dynamic: Any = None
    keywords: dict[str, Any] = field(default_factory=dict)
    # One of CBXpy's steps moves one batch, so it takes this many for one of ours.
    batches: int = 1
    steps: int = 40


def polarised(width: float) -> Member:
    """CBXpy multiplies the kernel's exponent by alpha unless it is told not to."""
    keywords = {"kappa": width, "kernel_factor_mode": "const"}
    return Member(f"kernel-width={width}", PolarCBO, keywords, steps=2)


FOLLOWED = {
    "plain": Member("", CBO),
    "polarised": polarised(0.7),
    "polarised, times alpha": Member("kernel-width=0.7 kernel-alpha=on", PolarCBO, {"kappa": 0.7}),
    "mirror": Member(
        "domain=sphere:1 confine=mirror", MirrorCBO, {"mirrormap": ProjectionSphere()}
    ),
}
TIMED = {
    "the paper's step": Member("", CBO),
    "memory": Member(
        "memory=on memory-lambda=0.4 memory-sigma=0.12", CBOMemory, {"lamda_memory": 0.4}
    ),
    "batches of 50": Member("batch=50", CBO, {"batch_args": {"size": 50}}, batches=12),
    "polarised": polarised(1.0),
    "Heaviside": Member("heaviside=on"),
    "box": Member("domain=box:-2:2"),
    "sphere, mirror": Member("domain=sphere:1 confine=mirror"),
    "simplex": Member("domain=simplex"),
    "cooling": Member("sigma-decay=0.99 truncation-decay=0.99"),
    "floor": Member("floor=0.1"),
    "re-inflation": Member("kick=0.05"),
    "inertia": Member("inertia=0.1"),
    "a constraint": Member("constraint=sum(x)<=1 penalty-growth=1.01"),
}


def rastrigin(x: Array) -> Array:
    """The objective of Table 3, in any dimension."""
    return (x * x + 10 * (1 - np.cos(2 * math.pi * x))).sum(-1)


def largest_difference(member: Member, noise: str) -> float:
    """Between the two programs' positions, over 20 steps on the same increments."""
    rng, dt = np.random.default_rng(1), 0.05
    start, normals = rng.standard_normal((1, 30, 3)), rng.standard_normal((20, 1, 30, 3))
    start /= np.linalg.norm(start, axis=-1, keepdims=True)
    lines = [f"{member.settings} noise={noise} dt={dt} sigma=0.8 alpha=0.5 truncation=inf", "3"]
    lines.append(" ".join(map(str, start.ravel())))

    pending = iter(normals)
    theirs = member.dynamic(
        rastrigin,
        x=start.copy(),
        dt=dt,
        sigma=0.8,
        alpha=0.5,
        noise=noise,
        sampler=lambda size: next(pending),
        **QUIET | member.keywords,
    )
    expected = []
    for step in normals:
        theirs.step()
        expected.append(theirs.x.ravel().copy())
        # Its anisotropic amplitude is x - c with its sign, which turns the increment round.
        signs = np.sign(theirs.drift) if noise == "anisotropic" else 1
        lines.append(" ".join(map(str, (math.sqrt(dt) * signs * step).ravel())))
    command = ["cargo", "bench", "--quiet", "--bench", "replay", "--features", "bench-stages"]
    text = "\n".join(lines)
    ours = subprocess.run(command, input=text, check=True, capture_output=True, text=True, cwd=ROOT)
    positions = np.array([json.loads(line) for line in ours.stdout.splitlines()])
    return float(np.abs(positions - np.array(expected)).max())


def our_time(member: Member) -> float:
    """Wall-clock ns per update of `tcbo trials` on Table 3's cell, start-up included."""
    runs = 1 if member.dynamic is PolarCBO else 100
    command = [str(ROOT / "target/release/tcbo"), "trials", "--objective=rastrigin", "--threads=1"]
    command += [f"--runs={runs}", *(f"--{setting}" for setting in member.settings.split())]
    start = time.perf_counter_ns()
    subprocess.run(command, check=True, capture_output=True)
    return (time.perf_counter_ns() - start) / (runs * TABLE_3.updates)


def their_time(member: Member, swarms: int) -> float:
    """The same for CBXpy's steps alone, set up as in `cbxpy_peer`."""
    work, rng = TABLE_3, np.random.Generator(np.random.SFC64(1))

    def noise(dynamic: Any) -> Array:
        normals = rng.standard_normal(dynamic.drift.shape)
        return math.sqrt(work.dt) * work.amplitude(np, dynamic.drift) * normals

    dynamic = member.dynamic(
        lambda x: work.value(np, x),
        x=rng.standard_normal((swarms, work.particles, work.dim)),
        dt=work.dt,
        alpha=ALPHA,
        sigma=work.sigma,
        noise=noise,
        **QUIET | member.keywords,
    )
    start = time.perf_counter_ns()
    for _ in range(member.steps * member.batches):
        dynamic.step()
    return (time.perf_counter_ns() - start) / (int(dynamic.x.size) * member.steps)


def main() -> None:
    """Fails if the steps differ by more than rounding."""
    for name, member in FOLLOWED.items():
        worst = max(largest_difference(member, noise) for noise in ("isotropic", "anisotropic"))
        print(f"{name}: the positions differ from CBXpy's by at most {worst:.0e}")
        if not worst < 1e-9:
            sys.exit("that is more than rounding")
    print("| member | tcbo, ns per update | times the paper's step | CBXpy | times tcbo |")
    print("| --- | ---: | ---: | ---: | ---: |")
    for name, member in TIMED.items():
        sizes = (1, 4) if member.dynamic is PolarCBO else (1, 4, 16)
        swarms = min(sizes, key=lambda size: their_time(member, size)) if member.dynamic else 0
        rounds = []
        for _ in range(ROUNDS):
            plain, ours = our_time(TIMED["the paper's step"]), our_time(member)
            theirs = their_time(member, swarms) if swarms else math.nan
            rounds.append((ours, ours / plain, theirs, theirs / ours))
        ours, cost, theirs, gain = (
            statistics.median(column) for column in zip(*rounds, strict=True)
        )
        peer = f"{theirs:.0f} | {gain:.0f}" if swarms else "|"
        print(f"| {name} | {ours:.2f} | {cost:.1f} | {peer} |", flush=True)


if __name__ == "__main__":
    main()
