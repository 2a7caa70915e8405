"""Consensus-based sampling."""

from typing import Any

from numpy.typing import ArrayLike

from . import _caller, _core, _objective, _table
from ._arrays import Array
from ._table import Row

ROWS = _table.table([Row("particles", "Count"), Row("steps", "Count"), Row("start", "Point")])


def sample(
    objective: _objective.Objective,
    dim: int,
    *,
    particles: int | None = None,
    steps: int | None = None,
    start: ArrayLike | None = None,
    args: Any = (),
    vectorized: bool = False,
    seed: _table.Seed = 1,
) -> Array:
    """Draw an (N, d) array of samples from the density exp(-objective).

    They are right for a Gaussian target. For any other they are a Gaussian approximation, and may
    cover only one of its modes. If the swarm does not settle, RuntimeError is raised; with `steps`
    given, that is a warning.

    >>> round(float(sample("(x1 - 30)^2 / 2", dim=1).mean()))
    30

    Parameters
    ----------
    objective
        The negative logarithm of the density: a callable, a formula, or a built-in's name.
    dim
        The dimension, at most 1000.
    particles
        The number of samples. By default it is 1000, or 50 times `dim` if that is more.
    steps
        The number of steps, by default 300.
    start
        Where the search for the mode begins, by default 0.
    args, vectorized, seed
        As in `minimize`.
    """
    dim = _table.count("dim", dim, 1, _core.MAX_COORDINATES)
    given = {"particles": particles, "steps": steps, "start": start}
    typed = _table.typed(ROWS, {key: value for key, value in given.items() if value is not None})
    function = _objective.prepare(objective, dim, vectorized, args)
    points, has_settled = _core.sample(function, dim, _table.seed(seed), typed)
    if not has_settled:
        fault = (
            "the swarm has not settled, so these are no samples of exp(-f): "
            "give it more steps, and check that f grows in every direction"
        )
        if steps is None:
            raise RuntimeError(fault)
        _caller.warn(fault)
    return points
