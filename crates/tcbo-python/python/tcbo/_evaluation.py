"""How `minimize` calls a Python objective: where, and what an exception means."""

import contextlib
import reprlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _arrays, _caller, _core, _objective, _table, _workers
from ._arrays import Array
from ._constraints import Constraints


@dataclass(frozen=True)
class _Failure:
    text: str


@dataclass(frozen=True, eq=False)
class _Call:
    """A function of x alone that can be pickled, as a closure could not."""

    function: Callable[..., Any]
    args: tuple[Any, ...]
    skips: bool
    name: str = "the objective"

    def __call__(self, x: Array) -> Any:
        if not self.skips:
            return self.function(x, *self.args)
        try:
            return self.function(x.copy(), *self.args)
        except Exception as error:  # noqa: BLE001
            return _Failure(f"{self.name} raised {error!r} at x = {reprlib.repr(x.tolist())}")


@dataclass(frozen=True, eq=False)
class _Both:
    """The objective and then the constraints' functions, in one process: they may share a cache."""

    objective: _Call
    sides: _Call

    def __call__(self, x: Array) -> tuple[Any, Any]:
        return self.objective(x.copy()), self.sides(x)


class _Failures:
    """Makes them NaN, and warns of the first, which may be a mistake and not a bad point."""

    first: str | None = None

    def value(self, answer: Any) -> Any:
        if not isinstance(answer, _Failure):
            return answer
        if self.first is None:
            self.first = answer.text
            _caller.warn(f"{answer.text}; such points count as failed")
        return np.nan


def _one_by_one(compiled: _core.Compiled) -> Callable[[Array], Any]:
    return lambda x: compiled.values(x[None])


@contextlib.contextmanager
def prepared(
    fun: _objective.Objective,
    dim: int,
    *,
    vectorized: bool,
    args: Any,
    threads: int,
    workers: int | _workers.Map,
    on_failure: str,
    constraints: Constraints,
) -> Iterator[_objective.Function]:
    """The objective as the extension module takes it, for as long as its workers live."""
    if on_failure not in ("stop", "skip"):
        raise ValueError(f'on_failure is {reprlib.repr(on_failure)}, but must be "stop" or "skip"')
    plain, skips = _objective.prepare(fun, dim, vectorized, args), on_failure == "skip"
    has_workers = (
        callable(workers) or _table.count("workers", workers, -1, _workers.MAX_WORKERS) != 1
    )
    if has_workers and threads > 1:
        raise ValueError("give threads or workers, not both")
    if not isinstance(plain, tuple):
        if has_workers:
            raise ValueError("workers are for Python's callables; this objective runs on threads=")
        if constraints.given:
            raise ValueError("constraints=K and equalities=K count what a callable objective gives")
        if not constraints.computed:
            yield plain
            return
        fun, vectorized = plain = _one_by_one(plain), False
    if vectorized and (threads > 1 or has_workers):
        raise ValueError(
            "a vectorized objective gets all points at once, so threads and workers must be 1"
        )
    assert callable(fun)
    call = _Call(fun, args if isinstance(args, tuple) else (args,), skips)
    failures = _Failures()

    def at_point(x: Array) -> Any:
        return failures.value(call(x))

    def at_points(points: Array) -> Any:
        values = call(points)
        if not isinstance(values, _Failure):
            return values
        # Only the points that raise have failed.
        return [_arrays.value(at_point(x[None])) for x in points]

    if constraints.given or constraints.computed:
        both = _Both(call, _Call(constraints.sides, (), skips, "a constraint"))

        def rows(pairs: Iterable[tuple[Any, Any]]) -> list[list[float]]:
            return [constraints.row(*map(failures.value, pair)) for pair in pairs]

        def all_at_once(points: Array) -> list[list[float]]:
            answers = call(points.copy())
            if isinstance(answers, _Failure):
                answers = [call(x[None]) for x in points]
            else:
                answers = constraints.answers(answers, len(points), "the objective's result")
            return rows(zip(answers, map(both.sides, points), strict=True))

        if has_workers:
            with _workers.pool(both, workers) as spread:
                yield lambda points: rows(spread(list(points))), True
        else:
            each = all_at_once if vectorized else lambda points: rows(map(both, points))
            yield _workers.with_callers_context(each) if threads > 1 else each, vectorized
    elif has_workers:
        with _workers.pool(call, workers) as spread:
            yield lambda x: [_arrays.value(failures.value(v)) for v in spread(list(x))], True
    else:
        function = (at_points if vectorized else at_point) if skips else plain[0]
        yield _workers.with_callers_context(function) if threads > 1 else function, vectorized
