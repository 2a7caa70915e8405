"""Swarms as an animation."""

import base64
import os
import reprlib
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _core, _table
from ._arrays import Array
from ._swarm import Swarm

Shot = tuple[int, float, Array, list[float] | None, float]


class Animation:
    """A GIF. A notebook shows it, and `bytes(animation)` is the file."""

    def __init__(self, gif: bytes) -> None:
        self._gif = gif

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the file, whose name ends in .gif."""
        if Path(path).suffix.lower() != ".gif":
            raise ValueError(f"the path is {str(path)!r}, but must end in .gif")
        Path(path).write_bytes(self._gif)

    def __bytes__(self) -> bytes:
        return self._gif

    def __repr__(self) -> str:
        return f"<tcbo.Animation of {len(self._gif) // 1000} kB; save(path) writes it>"

    def _repr_html_(self) -> str:
        data = base64.b64encode(self._gif).decode()
        return f'<img alt="A moving swarm" src="data:image/gif;base64,{data}">'


def watch(
    swarms: Swarm | Sequence[Swarm] | Mapping[str, Swarm],
    steps: int = 200,
    *,
    minimizer: ArrayLike | None = None,
    step: Callable[[Swarm], Any] | None = None,
) -> Animation:
    """Step swarms, and film them over the first one's objective. `.save(path)` writes the GIF.

    >>> swarms = {f"M = {m}": Swarm("ackley", 2, particles=50, truncation=m) for m in (1, np.inf)}
    >>> bytes(watch(swarms, steps=2, minimizer=0))[:3]
    b'GIF'

    Parameters
    ----------
    swarms
        One swarm, or up to five to put side by side, perhaps by their labels. With one seed they
        have the same random numbers.
    steps
        The number of steps that each takes.
    minimizer
        It is marked, and the error is the distance of the particles' mean from it. Without it, the
        swarm's spread is drawn.
    step
        Called with a swarm in place of `swarm.step()`, to film a variant of your own.
    """
    labelled = _labelled(swarms)
    sizes = [swarm.particles for _, swarm in labelled]
    schedule = _core.film_schedule(_table.count("steps", steps), sizes)
    first = labelled[0][1]
    if any(swarm.dim != first.dim for _, swarm in labelled):
        raise ValueError("the swarms differ in their dimension; watch them one by one")
    best = None if minimizer is None else _arrays.point("minimizer", minimizer)
    if best is not None and (len(best) not in (1, first.dim) or not np.isfinite(best).all()):
        raise ValueError(f"minimizer is {best}, but must be 1 or {first.dim} finite numbers")
    best = best and best * (first.dim // len(best))
    takes = [(label, _take(swarm, schedule, best, step)) for label, swarm in labelled]
    measure = "spread" if best is None else "error (mean-distance)"
    return Animation(_core.film(first._function, first.dim, takes, measure, best))


def _labelled(swarms: Any) -> list[tuple[str, Swarm]]:
    if isinstance(swarms, Mapping):
        labelled = [(str(label), swarm) for label, swarm in swarms.items()]
    elif isinstance(swarms, list | tuple):
        labelled = [(f"swarm {number}", swarm) for number, swarm in enumerate(swarms)]
    else:
        labelled = [("", swarms)]
    if not all(isinstance(swarm, Swarm) for _, swarm in labelled):
        raise TypeError(f"swarms is {reprlib.repr(swarms)}, but must be tcbo.Swarm(f, dim, …)")
    return labelled


def _take(
    swarm: Swarm, schedule: list[int], best: list[float] | None, step: Callable[[Swarm], Any] | None
) -> list[Shot]:
    shots: list[Shot] = []
    done, first = 0, swarm.steps
    for due in schedule:
        consensus, error = None, np.inf
        try:
            while done < due:
                swarm.step() if step is None else step(swarm)
                done += 1
            consensus = swarm.consensus.tolist()
            with np.errstate(all="ignore"):
                error = swarm.spread if best is None else float(np.linalg.norm(swarm.mean - best))
        except _core.Diverged:
            pass
        # A variant that only sets the positions leaves the swarm's own clock standing.
        time = swarm.time + (first + done - swarm.steps) * swarm.dt
        shots.append((first + done, time, swarm.positions[:, :2].copy(), consensus, error))
        if consensus is None:
            break
    return shots
