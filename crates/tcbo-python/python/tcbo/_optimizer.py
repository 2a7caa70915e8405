"""Ask and tell."""

from collections import deque
from collections.abc import Iterator
from typing import Any, Never, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _constraints, _core, _habits, _settings, _table
from ._arrays import Array
from ._keywords import SearchKeywords
from ._result import Result, final_result

Values = ArrayLike | Iterator[float]

PICKLE_FORMAT = 1
SETTINGS = ("bounds", "x0", "seed")
# How many of a step's arrays `tell` looks at for changes.
WATCHED = 4


@_table.documents(_settings.OWN)
class Optimizer:
    """The search of `minimize`, for callers who evaluate the points themselves.

    >>> search = Optimizer(bounds=[(-5, 5), (-5, 5)], target=1e-9)
    >>> while (points := search.ask()) is not None:
    ...     search.tell(((points - 1) ** 2).sum(axis=1))
    >>> search.result.x.round(3).tolist()
    [1.0, 1.0]

    It can be pickled at any time, and then goes on with the same bits. Only the clock of
    `time_limit` starts anew. `bounds`, `x0` and `seed` are as in `minimize`.
    """

    @_habits.refuses_start_and_sigma
    def __init__(
        self,
        bounds: Any = None,
        x0: ArrayLike | None = None,
        *,
        seed: _table.Seed = 1,
        **options: Unpack[SearchKeywords[Never]],
    ) -> None:
        _table.require_known(Optimizer.__init__, options, _settings.ROWS)
        self._settings, self._constraints = _settings.settings(bounds, x0, seed, options)
        self._search = _core.Optimizer(self._settings, None, 0)
        self._handed_out: deque[Array] = deque(maxlen=WATCHED)

    def __setattr__(self, name: str, value: Any) -> None:
        if type(self) is Optimizer and (name in _settings.ROWS or name in SETTINGS):
            raise AttributeError(
                f"{name} cannot be set: a search keeps the settings that it began with, "
                f"so give {name}= to a new Optimizer"
            )
        if type(self) is Optimizer and not name.startswith("_"):
            raise AttributeError(f"an Optimizer has no attribute {name!r} to set")
        super().__setattr__(name, value)

    def ask(self) -> Array | None:
        """The (N, d) points that need values, or None once the search has stopped.

        N changes from step to step. Asking changes nothing.
        """
        points = self._search.ask()
        if points is not None:
            self._handed_out.append(points)
        return points

    @overload
    def tell(self, values: Values) -> None: ...

    @overload
    def tell(self, points: ArrayLike, values: Values) -> None: ...

    def tell(self, *given: Any, points: Any = None, values: Any = None) -> None:
        """Take a value for each point of `ask`, in their order. NaN marks a failed point.

        `tell(points, values)` takes any of those points, in any order, or one point and its value.
        `ask` then gives the points that are still missing. With `constraints=K`, each point has a
        row: its value, and then its K constraints.
        """
        given = (*given, *(part for part in (points, values) if part is not None))
        if len(given) not in (1, 2):
            raise TypeError("tell() takes values, or points and values")
        if len(given) == 1:
            self._tell_all(*given)
        else:
            self._tell_at(*given)

    def _tell_at(self, points: ArrayLike, values: Values) -> None:
        rows, dim = _arrays.real("points", points), self._settings["dim"]
        if rows.shape[-1:] != (dim,) and (dim > 1 or rows.ndim > 1) or rows.ndim > 2:
            raise ValueError(f"points has the shape {rows.shape}, but must have rows of {dim}")
        is_one, rows = rows.ndim < 2 and rows.size == dim, rows.reshape(-1, dim)
        listed: Any = [values] if is_one and not isinstance(values, Iterator) else values
        told = self._constraints.answers(listed, len(rows), "values")
        self._search.tell_at(rows.tolist(), self._constraints.rows(rows, told))
        self._handed_out.clear()

    def _tell_all(self, values: Values) -> None:
        points = self._search.ask()
        if points is None:
            raise ValueError("the search has stopped, and asks for no values; read its result")
        told = self._constraints.answers(values, len(points), "values")
        if not all(np.array_equal(points, theirs) for theirs in self._handed_out):
            self._handed_out.clear()
            raise ValueError(
                "the array from ask() has been changed in place, so the values could belong to "
                "the points that were asked for or to the changed ones. In the first case, change "
                "a copy. In the second, give the search bounds, integer or constraints in place "
                "of the repair"
            )
        self._search.tell_at(points.tolist(), self._constraints.rows(points, told))
        self._handed_out.clear()

    @property
    def done(self) -> bool:
        """Whether the search has stopped."""
        return self._search.ask() is None

    @property
    def result(self) -> Result:
        """The best point so far. It raises ValueError while no value has been finite."""
        return final_result(self._search, self._settings["seed"])

    def __getstate__(self) -> dict[str, Any]:
        return {
            "format": PICKLE_FORMAT,
            "settings": self._settings,
            "checkpoint": self._search.checkpoint(),
            "steps": self._search.steps,
            "constraints": self._constraints.plain(),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] != PICKLE_FORMAT:
            raise ValueError(f"the pickle has format {state['format']}; use a later tcbo")
        self._settings = state["settings"]
        self._constraints = _constraints.Constraints.from_plain(state.get("constraints", {}))
        self._search = _core.Optimizer(self._settings, state["checkpoint"], state["steps"])
        self._handed_out = deque(maxlen=WATCHED)
