"""Variants on the open swarm beside CBXpy: the same steps on the same increments, and the time.

Linux only, for the pinning.
"""

import functools
import math
import os
import runpy
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

# Before NumPy starts its thread pool.
os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

import numpy as np
from cbx.dynamics import CBO
from cbx.dynamics.adamcbo import AdamCBO
from cbx.dynamics.driftconstrainedcbo import DriftConstrainedCBO
from cbx.dynamics.hypersurfacecbo import HyperSurfaceCBO
from family import QUIET, rastrigin
from ours import ROOT
from workloads import Array

import tcbo

ROUNDS = 5
STEPS = 100
# Particles and dimension: the tutorial's swarm, and that of the paper's tables.
SIZES = ((50, 4), (600, 15))
# Swarms stepped together. CBXpy gets whichever is fastest.
BATCH_SIZES = (1, 4, 16, 64)
BETA = 0.3
STEP: dict[str, Any] = {"dt": 0.05, "sigma": 0.8, "alpha": 0.5}
Step = Callable[..., None]


def lean_to_mean(swarm: tcbo.Swarm, increments: Array | None = None) -> None:
    """The tutorial's variant: the target lies between the consensus point and the plain mean."""
    swarm.step(targets=(1 - BETA) * swarm.consensus + BETA * swarm.mean, increments=increments)


class LeanToMean(CBO):  # type: ignore[misc]
    """The same as a subclass, with the same cap."""

    def inner_step(self) -> None:
        self.compute_consensus()
        mean = self.x.mean(axis=1, keepdims=True)
        self.drift = self.x - ((1 - BETA) * self.consensus + BETA * mean)
        amplitude = np.minimum(np.sqrt(np.einsum("mnd,mnd->mn", self.drift, self.drift)), 1)
        scale = (self.sigma * math.sqrt(self.dt) * amplitude)[..., None]
        self.x += scale * self.sampler(size=self.x.shape) - self.lamda * self.dt * self.drift

    # The step above is all that the variant needs, so the base class's bookkeeping is left out.
    step = inner_step


def recipe(name: str) -> dict[str, Any]:
    """What a script in examples/variants defines."""
    return runpy.run_path(str(ROOT / f"examples/variants/{name}.py"))


def largest_difference(
    stepper: Callable[[tcbo.Swarm], Step], dynamic: Any, sign: int = 1, **ours: Any
) -> float:
    """Between the two programs' positions, over 20 steps on the same increments."""
    rng = np.random.default_rng(1)
    start, normals = rng.standard_normal((30, 3)), rng.standard_normal((20, 30, 3))
    start /= np.linalg.norm(start, axis=-1, keepdims=True)
    ours = {"truncation": math.inf} | STEP | ours
    swarm, pending = tcbo.Swarm(rastrigin, positions=start, vectorized=True, **ours), iter(normals)
    theirs = dynamic(
        rastrigin, x=start[None].copy(), sampler=lambda size: next(pending)[None], **QUIET | STEP
    )
    step, differences = stepper(swarm), []
    for normal in normals:
        theirs.step()
        step(increments=sign * math.sqrt(swarm.dt) * normal)
        differences.append(np.abs(swarm.positions - theirs.x[0]).max())
    return float(np.max(differences))


def check_steps() -> None:
    """Fails if the steps differ by more than rounding."""

    def of(step: Step) -> Callable[[tcbo.Swarm], Step]:
        return lambda swarm: functools.partial(step, swarm)

    on_sphere = functools.partial(DriftConstrainedCBO, constraints=[{"name": "sphere"}])
    differences = {
        "the tutorial's variant": largest_difference(of(lean_to_mean), LeanToMean, truncation=1),
        # CBXpy subtracts this noise where we add it.
        "drift toward g = 0": largest_difference(
            of(recipe("constraint_drift")["step"]), on_sphere, sign=-1
        ),
        "hypersurface": largest_difference(
            of(recipe("hypersurface")["step"]), HyperSurfaceCBO, domain="sphere:1"
        ),
        "Adam": largest_difference(lambda swarm: recipe("adam")["Adam"](swarm).step, AdamCBO),
    }
    for name, difference in differences.items():
        print(f"{name}: the positions differ from CBXpy's by at most {difference:.0e}")
    if not all(difference < 1e-9 for difference in differences.values()):
        sys.exit("that is more than rounding")


def our_time(objective: Any, particles: int, dim: int) -> float:
    """CPU ns per update of one swarm's steps, objective included."""
    swarm = tcbo.Swarm(objective, dim, vectorized=True, particles=particles, **STEP)
    start = time.process_time_ns()
    for _ in range(STEPS):
        lean_to_mean(swarm)
    return (time.process_time_ns() - start) / (STEPS * particles * dim)


def their_time(swarms: int, particles: int, dim: int) -> float:
    """The same for CBXpy, with NumPy's fastest generator."""
    rng = np.random.Generator(np.random.SFC64(1))
    x = rng.standard_normal((swarms, particles, dim))
    dynamic = LeanToMean(rastrigin, x=x, sampler=rng.standard_normal, **QUIET | STEP)
    start = time.process_time_ns()
    for _ in range(STEPS):
        dynamic.step()
    return (time.process_time_ns() - start) / (STEPS * x.size)


def main() -> None:
    """Check the steps, and print the tutorial's variant's ns per update on Rastrigin's function."""
    check_steps()
    print(
        "| N × d | CBXpy, one swarm | CBXpy (swarms) | with NumPy | gain | with a formula | gain |"
    )
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    objectives = (rastrigin, "sum(x^2 + 10*(1 - cos(2*pi*x)))")
    for size in SIZES:
        fitting = [swarms for swarms in BATCH_SIZES if swarms * math.prod(size) < 200_000]
        swarms = min(fitting, key=lambda swarms: their_time(swarms, *size))
        rounds = [
            (
                their_time(1, *size),
                their_time(swarms, *size),
                *(our_time(f, *size) for f in objectives),
            )
            for _ in range(ROUNDS)
        ]
        one, peer, numpy, formula = map(statistics.median, zip(*rounds, strict=True))
        print(
            f"| {size[0]} × {size[1]} | {one:.1f} | {peer:.1f} ({swarms}) | {numpy:.1f} "
            f"| {peer / numpy:.1f} | {formula:.1f} | {peer / formula:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
