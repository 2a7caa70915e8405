"""The other optimisers. Each searches the cube ±half, and is restarted until it is `Finished`."""

from collections.abc import Callable
from typing import TypeAlias

import cbx
import cma
import numpy as np
import scipy.optimize
from numpy.typing import NDArray
from suites import SUITES, Problem, Tally

Vector: TypeAlias = NDArray[np.float64]
Objective = Callable[[Vector], float]


class Finished(Exception):
    """The budget is spent, or the last target is hit."""


def pycma(objective: Objective, dim: int, half: float, rng: np.random.Generator) -> None:
    """BIPOP-CMA-ES. It gets no bounds: the functions are defined everywhere."""
    options = {"verbose": -9, "seed": int(rng.integers(1, 2**31))}

    def start() -> Vector:
        return half * rng.uniform(-0.8, 0.8, dim)

    cma.fmin2(objective, start, 0.4 * half, options, restarts=9, bipop=True)


def hybrid(objective: Objective, dim: int, half: float, rng: np.random.Generator) -> None:
    """The same, and L-BFGS-B from its best point whenever that beats all that L-BFGS-B has found.
    It looks after 1, 2, 4, … steps of each restart, and at its end."""
    options = {"verbose": -9, "seed": int(rng.integers(1, 2**31))}
    lowest = np.inf

    def start() -> Vector:
        return half * rng.uniform(-0.8, 0.8, dim)

    def finish(swarm: cma.CMAEvolutionStrategy) -> None:
        nonlocal lowest
        if swarm.best.f < lowest and (swarm.countiter.bit_count() == 1 or swarm.stop()):
            local = {"ftol": 1e-15, "gtol": 1e-9, "maxfun": 200 * dim}
            end = scipy.optimize.minimize(objective, swarm.best.x, method="L-BFGS-B", options=local)
            lowest = min(swarm.best.f, end.fun)

    cma.fmin2(objective, start, 0.4 * half, options, restarts=9, bipop=True, callback=finish)


def scipy_de(objective: Objective, dim: int, half: float, rng: np.random.Generator) -> None:
    """Differential evolution. Its default tolerance of 1 % would stop far from the last target,
    and its default of 15 d members is too many for the budgets above d = 5."""
    scipy.optimize.differential_evolution(
        objective,
        [(-half, half)] * dim,
        popsize=min(15, 75 // dim),
        tol=0,
        atol=1e-10,
        maxiter=10**6,
        polish=False,
        rng=rng,
    )


def dual_annealing(objective: Objective, dim: int, half: float, rng: np.random.Generator) -> None:
    """Its local search gets tolerances that allow the last target."""
    bounds = [(-half, half)] * dim
    local = {"method": "L-BFGS-B", "bounds": bounds, "options": {"ftol": 1e-14, "gtol": 1e-9}}
    scipy.optimize.dual_annealing(objective, bounds, minimizer_kwargs=local, rng=rng)


def cbxpy(objective: Objective, dim: int, half: float, rng: np.random.Generator) -> None:
    """CBO with anisotropic noise, kept in the box. It is the best of four settings on instance 1."""

    def clip(swarm: cbx.dynamics.CBO) -> None:
        np.clip(swarm.x, -half, half, out=swarm.x)

    cbx.dynamics.CBO(
        objective,
        x=rng.uniform(-half, half, (1, 30, dim)),
        noise="anisotropic",
        dt=0.1,
        sigma=min(3, 3 * (5 / dim) ** 0.3),
        alpha=1e15,
        max_it=700,
        post_process=clip,
        seed=int(rng.integers(2**31)),
        verbosity=0,
    ).optimize(sched=None)


PEERS = {
    "pycma": pycma,
    "pycma + L-BFGS-B": hybrid,
    "SciPy DE": scipy_de,
    "dual annealing": dual_annealing,
    "CBXpy": cbxpy,
}


def hits(peer: str, problem: Problem, seed: int) -> list[int]:
    """The evaluations at which a peer reaches the targets, within the budget."""
    suite, tally = SUITES[problem.suite], Tally(problem)

    def counted(x: Vector) -> float:
        value = tally(x.tolist())
        if tally.evaluations == suite.budgets[problem.dim] or tally.is_complete():
            raise Finished
        return value

    rng = np.random.default_rng(seed)
    try:
        while True:
            PEERS[peer](counted, problem.dim, suite.half_side, rng)
    except Finished:
        return tally.hits
