"""The other optimisers. Each call is one run from `start`, and is repeated until `Finished`."""

import cma
import numpy as np
import scipy.optimize
from problems import TOLERANCE, Tally, Vector, scipy_constraints


def slsqp(tally: Tally, start: Vector, rng: np.random.Generator) -> None:
    """It fails on large values and gradients, so every other run divides f by its first value."""
    unit = max(1.0, abs(tally.objective(start))) if rng.random() < 0.5 else 1.0
    scipy.optimize.minimize(
        lambda x: tally.objective(x) / unit,
        start,
        method="SLSQP",
        bounds=tally.problem.bounds,
        constraints=tally.constraints,
        options={"ftol": 1e-9 / unit, "maxiter": 200},
    )


def cobyqa(tally: Tally, start: Vector, rng: np.random.Generator) -> None:
    """It works in units of the box, down to a radius that allows the last target. We convert the
    units, since it reaches next to no target with its own option `scale`."""
    low, high = tally.problem.bounds.T

    def outputs(shares: Vector) -> Vector:
        return tally.outputs(low + shares * (high - low))

    scipy.optimize.minimize(
        lambda shares: outputs(shares)[0],
        (start - low) / (high - low),
        method="COBYQA",
        bounds=[(0, 1)] * len(start),
        constraints=scipy_constraints(outputs, tally.count, tally.problem.equalities),
        options={"initial_tr_radius": 0.2, "final_tr_radius": 1e-10},
    )


def scipy_de(tally: Tally, start: Vector, rng: np.random.Generator) -> None:
    """Differential evolution. Its default tolerance would stop far from the last target, and its
    default of 15 d members is too many for the budget. Equalities get their tolerance."""
    constraints = [
        scipy.optimize.NonlinearConstraint(each.fun, each.lb - TOLERANCE, TOLERANCE)
        for each in tally.constraints
    ]
    scipy.optimize.differential_evolution(
        tally.objective,
        tally.problem.bounds,
        x0=start,
        constraints=constraints,
        popsize=min(15, max(2, 50 // len(start))),
        tol=0,
        atol=1e-9,
        maxiter=2000,
        polish=False,
        rng=rng,
    )


def pycma(tally: Tally, start: Vector, rng: np.random.Generator) -> None:
    """CMA-ES on its augmented Lagrangian. An equality is two inequalities, as its manual says."""
    low, high = tally.problem.bounds.T

    def constraints(x: Vector) -> list[float]:
        outputs = tally.outputs(x)
        equalities = outputs[len(outputs) - tally.problem.equalities :]
        return list(np.concatenate([outputs[1:], -equalities]) - 0.5 * TOLERANCE)

    options = {
        "bounds": [low, high],
        "CMA_stds": high - low,
        "verbose": -9,
        "seed": int(rng.integers(1, 2**31)),
    }
    quiet = {"logging": 0, "archives": ()}
    cma.fmin_con2(tally.objective, start, 0.2, constraints, kwargs_confit=quiet, options=options)


RIVALS = {"SLSQP": slsqp, "COBYQA": cobyqa, "SciPy DE": scipy_de, "pycma": pycma}
