"""The other optimisers. Each runs, with restarts, until the objective raises `Finished`."""

import math
from collections.abc import Callable
from typing import TypeAlias

import cbx
import cma
import numpy as np
import scipy.optimize
from numpy.typing import NDArray

Vector: TypeAlias = NDArray[np.float64]
Objective = Callable[[Vector], float]


class Finished(Exception):
    """The budget is spent, or the last target is hit."""


def pycma(objective: Objective, dim: int, rng: np.random.Generator) -> None:
    """BIPOP-CMA-ES. It gets no bounds: bbob functions are defined everywhere."""
    options = {"verbose": -9, "seed": int(rng.integers(1, 2**31))}
    cma.fmin2(objective, lambda: rng.uniform(-4, 4, dim), 2, options, restarts=9, bipop=True)


def scipy_de(objective: Objective, dim: int, rng: np.random.Generator) -> None:
    """Differential evolution. Its default tolerance of 1 % would stop far from the last target."""
    scipy.optimize.differential_evolution(
        objective, [(-5, 5)] * dim, tol=0, atol=1e-10, maxiter=10**6, polish=False, rng=rng
    )


def cbxpy(objective: Objective, dim: int, rng: np.random.Generator) -> None:
    """CBO with its default parameters, started all over the box."""
    start, seed = rng.uniform(-5, 5, (1, 20, dim)), int(rng.integers(2**31))
    cbx.dynamics.CBO(objective, x=start, seed=seed, verbosity=0).optimize()


PEERS = {"pycma": pycma, "SciPy DE": scipy_de, "CBXpy": cbxpy}


def least_value(peer: str, f: Objective, dim: int, budget: int, target: float, seed: int) -> float:
    """The least value that a peer finds within the budget."""
    least, calls = math.inf, 0

    def counted(x: Vector) -> float:
        nonlocal least, calls
        value = f(x)
        least, calls = min(least, value), calls + 1
        if calls == budget or least <= target:
            raise Finished
        return value

    rng = np.random.default_rng(seed)
    try:
        while True:
            PEERS[peer](counted, dim, rng)
    except Finished:
        return least
