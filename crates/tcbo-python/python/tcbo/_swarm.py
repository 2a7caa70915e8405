"""A swarm that the caller steps."""

import dataclasses
import difflib
from typing import TYPE_CHECKING, Any, NamedTuple, Never, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _core, _objective, _table
from ._arrays import Array
from ._compile import Compiled
from ._keywords import SwarmKeywords

START = {key: row for key, row in _table.CELL.items() if key.startswith("init_")}
PICKLE_FORMAT = 1
ROWS = {"particles": _table.CELL["particles"]} | START | _table.STEP


class Basin(NamedTuple):
    """A group of particles around one minimum: its best point, the value there, and its size."""

    x: Array
    value: float
    particles: int


@dataclasses.dataclass(frozen=True, eq=False)
class Best:
    """The best position so far, the objective's value there, and the constraints' violation."""

    x: Array
    value: float
    violation: float


def parameter(keyword: str, row: _table.Row) -> property:
    """An attribute that reads and sets one parameter of the step."""

    def read(swarm: "Swarm") -> Any:
        if keyword == "alpha":
            return swarm._evaluated().alpha()
        text = swarm._swarm.get(row.name)
        if row.kind == "Switch":
            return text == "on"
        if text in ("off", "all", "none") and keyword != "domain":
            return None
        if row.kind == "Point":
            return np.resize([float(x) for x in text.split(",")], swarm.dim)
        return {"Number": float, "Count": int}.get(row.kind, str)(text)

    def write(swarm: "Swarm", value: Any) -> None:
        swarm._swarm.set(row.name, _table.spell(keyword, row, value))
        swarm._evaluated()

    return property(read, write, doc=row.help)


@_table.documents(ROWS)
class Swarm:
    """Particles that take the paper's step, or that of another member of the CBO family.

    >>> swarm = Swarm("ackley", dim=2, particles=100, sigma=0.6)
    >>> swarm.run(1000)
    >>> bool(abs(swarm.consensus).max() < 0.01)
    True

    Between steps you may set `positions`, and read or set each parameter of the step. One that
    follows a schedule has its present value, and goes on from the value that you set.

    >>> swarm.sigma = 0.3
    >>> swarm.step(drift=-2 * swarm.positions)

    Every array that it gives is a copy. After an exception from the objective, or Ctrl-C, it goes
    on where it was: it evaluates its positions again when their values are next needed. The
    objective may read the swarm, and sees the earlier values and consensus point. A copy goes on to
    the same bits, and so does a pickle if the objective can be pickled.

    Parameters
    ----------
    objective
        A callable `objective(x, *args)`, a formula, or a built-in's name.
    dim
        The dimension, unless `positions` or a compiled objective shows it.
    positions
        An (N, d) array of start positions, in place of random ones.
    args
        Further arguments of the objective.
    vectorized
        Whether the objective takes an (N, d) array, and gives N values. It gets only the particles
        whose coordinates are finite.
    seed
        Fixes the start and the noise. None takes a new seed, and a NumPy generator gives one.
    threads
        Those that share a swarm of half a million coordinates or more, by default one for each
        core. It changes only the speed.
    """

    def __init__(
        self,
        objective: _objective.Objective,
        dim: int | None = None,
        *,
        positions: ArrayLike | None = None,
        args: Any = (),
        vectorized: bool = False,
        seed: _table.Seed = 1,
        threads: int | None = None,
        **parameters: Unpack[SwarmKeywords[Never]],
    ) -> None:
        _table.require_known(Swarm.__init__, parameters, ROWS)
        given: dict[str, Any] = {**parameters} | ({} if dim is None else {"dim": dim})
        start = None if positions is None else _arrays.points("positions", positions)
        if start is not None:
            if START.keys() & given.keys():
                raise TypeError(f"positions takes the place of {', '.join(START)}: give one kind")
            for key, size in zip(("particles", "dim"), start.shape, strict=True):
                if given.setdefault(key, size) != size:
                    raise ValueError(f"{key} is {given[key]}, but positions is {start.shape}")
        elif isinstance(objective, Compiled):
            given.setdefault("dim", objective.dim)
        elif dim is None:
            raise TypeError("the dimension is not known: give dim= or positions=")
        self._seed = _table.seed(seed)
        self._swarm = _core.Swarm(_table.typed(_table.CELL, given), start, self._seed)
        self._objective = (objective, self.dim, vectorized, args)
        self._threads = None if threads is None else _table.count("threads", threads, 1, 1024)
        self._prepare()
        self._evaluated()

    def _prepare(self) -> None:
        self._function = _objective.prepare(*self._objective)
        if self._threads is not None:
            self._swarm.set_threads(self._threads)

    def _evaluated(self) -> _core.Swarm:
        self._swarm.evaluate(self._function)
        return self._swarm

    def step(
        self,
        *,
        targets: ArrayLike | None = None,
        drift: ArrayLike | None = None,
        increments: ArrayLike | None = None,
        move: ArrayLike | None = None,
    ) -> None:
        """Take one step. It raises `Diverged` if it needs a consensus point and has none.

        Parameters
        ----------
        targets
            Takes the place of the consensus points, as (N, d), or (d,) for all particles.
        drift
            A further drift g, in the same shapes. The move gains dt * g.
        increments
            The (N, d) Brownian increments, each of variance dt. With `memory_sigma` they are
            (2, N, d), and with `kick` one more (N, d) may follow.
        move
            The whole move, in place of every drift and its noise. Inertia, a kick and the domain
            still act on it, and the schedules go on.
        """
        if targets is drift is increments is move is None:
            self._swarm.run(self._function, 1, False)
        else:
            self._swarm.step(self._function, self._parts(targets, drift, increments, move))

    def noise_term(
        self, *, targets: ArrayLike | None = None, increments: ArrayLike | None = None
    ) -> Array:
        """The capped (N, d) noise of a step, freshly drawn, for a move that you write yourself."""
        return self._evaluated().noise_term(self._parts(targets, None, increments, None))

    def _parts(self, *parts: ArrayLike | None) -> list[Array | None]:
        names = ("targets", "drift", "increments", "move")
        return [
            None if given is None else self._part(name, given)
            for name, given in zip(names, parts, strict=True)
        ]

    def _part(self, name: str, given: ArrayLike) -> Array:
        """The engine sees only how many numbers there are, so the shape is checked here."""
        array, each = _arrays.real(name, given), (self.particles, self.dim)
        if array.shape == each or (self.dim == 1 and array.shape == each[:1]):
            return array
        if name == "increments":
            if array.ndim == 3 and array.shape[1:] == each:
                return array
            allowed = f"{each}, or one such for each noise"
        elif array.shape in ((), each[1:], (1, self.dim)):
            return array if array.ndim else np.full(self.dim, array)
        else:
            allowed = f"{each}, or {each[1:]} for all particles"
        raise ValueError(f"{name} has the shape {array.shape}, but must have the shape {allowed}")

    def evaluate(self) -> None:
        """Take note that the objective has changed: all values anew, the memory's and best too."""
        self._swarm.forget_values()
        self._evaluated()

    def run(self, steps: int, *, progress: bool = True) -> None:
        """Take so many steps. It raises `Diverged` as soon as there is no consensus point."""
        steps, progress = _table.count("steps", steps), _table.switch("progress", progress)
        self._swarm.run(self._function, steps, progress)
        self._swarm.consensus()

    @property
    def dim(self) -> int:
        """The dimension d."""
        return self._swarm.dim()

    @property
    def particles(self) -> int:
        """The number of particles N."""
        return self._swarm.particles()

    @property
    def seed(self) -> int:
        """The seed that repeats this swarm."""
        return self._seed

    @property
    def steps(self) -> int:
        """The steps taken so far."""
        return self._swarm.steps()

    @property
    def time(self) -> float:
        """The sum of the steps' dt."""
        return self._swarm.time()

    @property
    def positions(self) -> Array:
        """The (N, d) positions. They may be set, with any N, which is no step.

        With the same N each particle keeps its memory, velocity and batch. With another N these
        start anew. The mirror map of a particle that has moved starts from its new position.
        """
        return self._swarm.positions()

    @positions.setter
    def positions(self, positions: ArrayLike) -> None:
        points = _arrays.points("positions", positions)
        if points.shape[1] != self.dim:
            raise ValueError(
                f"positions has the shape {np.shape(positions)}, "
                f"but must have a row of {self.dim} numbers for each particle"
            )
        self._swarm.set_positions(points)
        self._evaluated()

    @property
    def mean(self) -> Array:
        """The unweighted mean of the positions."""
        return self._swarm.mean()

    @property
    def values(self) -> Array:
        """The objective at each position. It is not finite for a particle without weight."""
        return self._evaluated().values()

    @property
    def evaluations(self) -> int:
        """The values of the objective that the method has needed so far."""
        return self._swarm.evaluations()

    @property
    def spread(self) -> float:
        """The root of the particles' mean squared distance from the consensus point."""
        return self._evaluated().spread()

    @property
    def best(self) -> Best:
        """The best position of any particle at any step. It raises `Diverged` if there is none."""
        best = self._evaluated().best()
        if best is None:
            raise _core.Diverged("no particle has been usable; start where the objective is finite")
        return Best(*best)

    @property
    def consensus(self) -> Array:
        """The mean under the weights exp(-alpha f), with no batch and no kernel."""
        return self._evaluated().consensus()

    @property
    def consensus_points(self) -> Array:
        """The (N, d) points that the particles step toward. A batch or kernel makes them differ."""
        return self._evaluated().consensus_points()

    @property
    def best_positions(self) -> Array | None:
        """With memory, the best position that each particle has had."""
        return self._evaluated().best_positions()

    @property
    def best_values(self) -> Array | None:
        """With memory, the least value that each particle has had."""
        return self._evaluated().best_values()

    @property
    def batches(self) -> list[list[int]]:
        """The particles of each batch of the next step."""
        return self._evaluated().batches()

    @property
    def minima(self) -> list[Basin]:
        """Where a polarised swarm has gathered, best first. Without a kernel there is one place."""
        return [Basin(*basin) for basin in self._evaluated().minima()]

    def __repr__(self) -> str:
        return f"<tcbo.Swarm of {self.particles} particles, d = {self.dim}, step {self.steps}>"

    def __setattr__(self, name: str, value: Any) -> None:
        # A subclass may keep the state of its variant in attributes of its own.
        if not (name.startswith("_") or hasattr(type(self), name) or type(self) is not Swarm):
            meant = [key for key in _table.SYNONYMS.get(name, ()) if hasattr(Swarm, key)]
            meant = meant or difflib.get_close_matches(name, ["positions", *_table.STEP], n=1)
            hint = f"did you mean {meant[0]}?" if meant else "set positions, or a step's parameter"
            raise AttributeError(f"a Swarm has no attribute {name!r} to set: {hint}")
        if name == "particles" and type(self) is Swarm:
            raise AttributeError("particles follows the positions: set those, with any N")
        if callable(getattr(Swarm, name, None)) and type(self) is Swarm:
            raise AttributeError(f"{name} is a method of a Swarm; change it in a subclass")
        super().__setattr__(name, value)

    if TYPE_CHECKING:
        # The parameters of the step.
        def __getattr__(self, name: str) -> Any: ...

    def __getstate__(self) -> dict[str, Any]:
        state = vars(self) | {"_format": PICKLE_FORMAT, "_swarm": self._swarm.save()}
        del state["_function"]
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state.get("_format") != PICKLE_FORMAT:
            raise ValueError(
                f"the pickled swarm has format {state.get('_format')}, but this release reads "
                f"format {PICKLE_FORMAT}; open it with the release that wrote it"
            )
        vars(self).update({"_threads": None} | state, _swarm=_core.Swarm.load(state["_swarm"]))
        self._prepare()


for _keyword, _row in _table.STEP.items():
    setattr(Swarm, _keyword, parameter(_keyword, _row))
