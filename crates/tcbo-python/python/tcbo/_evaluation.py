"""How `minimize` calls a Python objective: where, and what an exception means."""

import contextlib
import reprlib
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _arrays, _objective, _table, _workers
from ._arrays import Array


@dataclass(frozen=True)
class _Failure:
    text: str


@dataclass(frozen=True, eq=False)
class _Call:
    """A function of x alone that can be pickled, as a closure could not."""

    function: Callable[..., Any]
    args: tuple[Any, ...]
    skips: bool

    def __call__(self, x: Array) -> Any:
        if not self.skips:
            return self.function(x, *self.args)
        try:
            return self.function(x.copy(), *self.args)
        except Exception as error:  # noqa: BLE001
            return _Failure(f"the objective raised {error!r} at x = {reprlib.repr(x.tolist())}")


class _Failures:
    """Makes them NaN, and warns of the first, which may be a mistake and not a bad point."""

    first: str | None = None

    def value(self, answer: Any) -> Any:
        if not isinstance(answer, _Failure):
            return answer
        if self.first is None:
            self.first = answer.text
            warnings.warn(f"{answer.text}; such points count as failed", RuntimeWarning, 2)
        return np.nan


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
) -> Iterator[_objective.Function]:
    """The objective as the extension module takes it, for as long as its workers live."""
    if on_failure not in ("stop", "skip"):
        raise ValueError(f'on_failure is {reprlib.repr(on_failure)}, but must be "stop" or "skip"')
    plain, skips = _objective.prepare(fun, dim, vectorized, args), on_failure == "skip"
    has_workers = callable(workers) or _table.count("workers", workers, -1) != 1
    if has_workers and threads > 1:
        raise ValueError("give threads or workers, not both")
    if not isinstance(plain, tuple):
        if has_workers:
            raise ValueError("workers are for Python's callables; this objective runs on threads=")
        yield plain
        return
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

    if has_workers:
        with _workers.pool(call, workers) as spread:
            yield lambda x: [_arrays.value(failures.value(v)) for v in spread(list(x))], True
    else:
        function = (at_points if vectorized else at_point) if skips else plain[0]
        yield _workers.with_callers_context(function) if threads > 1 else function, vectorized
