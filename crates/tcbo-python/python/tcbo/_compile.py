"""`compile`."""

import contextlib
import pickle
import random
import reprlib
import sys
import threading
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _caller, _core, _table, _trace
from ._arrays import Array
from ._trace.recording import Record

PICKLE_FORMAT = 1
# The sizes of the points at which a compiled function is checked.
SCALES = (1.0, 0.3, 3.0, 0.01, 30.0, 1000.0)
LONG_STUDY_SECONDS = 10.0

_has_suggested = threading.Event()


class Compiled:
    """What `compile` gives: an objective that runs in the engine, as a formula does.

    Call it with one point for its value, or with an (N, d) array for N values.
    """

    def __init__(self) -> None:
        raise TypeError("a compiled function comes from tcbo.compile(f, dim)")

    def __getstate__(self) -> tuple[int, int, list[Record], int]:
        return PICKLE_FORMAT, self._dim, self._records, self._result

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        if state[0] != PICKLE_FORMAT:
            raise ValueError(f"this compiled function has the format {state[0]}: upgrade tcbo")
        self._dim: int = state[1]
        self._records: list[Record] = state[2]
        self._result: int = state[3]
        self._function = _core.Compiled.taped(self._dim, self._records, self._result)

    @property
    def dim(self) -> int:
        """The dimension d."""
        return self._dim

    @property
    def name(self) -> str:
        """A hash of its operations and constants, which stands for it in seeds, rows and stores."""
        return self._function.text()

    def __repr__(self) -> str:
        return f"<tcbo.Compiled {self.name} in dimension {self.dim}>"

    def __call__(self, x: ArrayLike) -> Any:
        points = np.atleast_1d(_arrays.real("x", x))
        if points.shape[-1] != self.dim:
            raise ValueError(
                f"x has the shape {points.shape}, but the function was compiled for the shapes "
                f"({self.dim},) and (N, {self.dim})"
            )
        values = self._function.values(points.reshape(-1, self.dim))
        return float(values[0]) if points.ndim == 1 else values.reshape(points.shape[:-1])


def compile(
    f: Callable[..., Any], dim: int, *, vectorized: bool = False, args: Any = ()
) -> Compiled:
    """Turn a NumPy function into an objective that runs in the engine, on all cores.

    >>> g = compile(lambda x: np.sum(x**2 - 10 * np.cos(2 * np.pi * x) + 10), dim=15)
    >>> g(np.ones(15))
    15.0

    `f` is called once on arrays that record what is done with them, and some dozens of times on
    real points as a check. Its data and `args` are copied, so later changes to them have no effect.
    What cannot be recorded, such as an `if` on a value or `float(x)`, raises a TypeError that names
    the line. If `f` is random, keeps a state, or has over two million operations and numbers,
    ValueError is raised.

    Parameters
    ----------
    f
        A callable `f(x, *args)`.
    dim
        The dimension.
    vectorized
        Whether `f` takes an (N, d) array, and gives N values. The result takes either.
    args
        Further arguments of `f`.
    """
    if not callable(f):
        raise TypeError(f"f is {reprlib.repr(f)}, but must be a callable; text needs no compiling")
    dim = _table.count("dim", dim, 1, _core.MAX_STEPS)
    vectorized = _table.switch("vectorized", vectorized)
    args = args if isinstance(args, tuple) else (args,)
    if isinstance(f, Compiled) and f.dim == dim and not args:
        return f

    def evaluate(points: Array) -> Array:
        if vectorized:
            return _arrays.values(f(points.copy(), *args), len(points))
        return np.array([_arrays.value(f(x.copy(), *args)) for x in points])

    with np.errstate(all="ignore"):
        # A first real call shows the function's own faults as they are, and fills its caches.
        evaluate(np.full((1, dim), 0.5).repeat(1 + vectorized, axis=0))
        compiled = Compiled.__new__(Compiled)
        traced = _trace.trace(f, args, (1, dim) if vectorized else (dim,))
        compiled.__setstate__((PICKLE_FORMAT, dim, *traced))
        _check(compiled, evaluate)
    return compiled


def _check(compiled: Compiled, evaluate: Callable[[Array], Array]) -> None:
    """Catches what a trace cannot see: state, random numbers, and rows that affect each other."""
    rng = np.random.default_rng(0)
    signed = np.concatenate([rng.uniform(-scale, scale, (2, compiled.dim)) for scale in SCALES])
    points = np.concatenate([signed, abs(signed)])
    before, expected = _generators(), evaluate(points)
    # In another order and another company.
    again = np.concatenate([evaluate(points[7:]), evaluate(points[:7])])
    is_steady = np.allclose(np.roll(again, 7), expected, rtol=1e-13, atol=0, equal_nan=True)
    if not is_steady or before != _generators():
        raise ValueError(
            "the function cannot be compiled: it draws random numbers, or depends on earlier "
            "calls or on the other rows of x. Make it depend on one point alone, or use it uncompiled"
        )

    # Rounding may change a value by about as much as a nudge of the point does.
    found = compiled(points)
    nudged = [compiled(points * rng.normal(1, 1e-12, points.shape)) for _ in range(4)]
    slack = 1e-9 * abs(expected) + 100 * np.max(abs(np.array(nudged) - found), axis=0)
    is_usable = np.isfinite(expected)
    is_wrong = (np.isfinite(found) != is_usable) | (abs(found - expected) > slack)
    if is_wrong.any():
        k = np.argmax(is_wrong)
        raise ValueError(
            f"the function cannot be compiled: at x = {reprlib.repr(points[k].tolist())} it gives "
            f"{expected[k]}, but its recorded steps give {found[k]}. It may keep a state, write to "
            "an array that it did not make, or compute in float32. Use it uncompiled"
        )
    if not is_usable.any():
        fault = "the function is not finite at any point that was tried: compare g(x) with f(x)"
        _caller.warn(fault)


def _generators() -> bytes:
    """The state of the global generators. Rare noise may show in no value, but it shows here."""
    return pickle.dumps((random.getstate(), np.random.get_state()))


@contextlib.contextmanager
def suggested(is_wanted: bool) -> Iterator[None]:
    """Around a study of a plain callable. The first one that takes long mentions `compile`."""

    def suggest() -> None:
        if is_wanted and not _has_suggested.is_set():
            _has_suggested.set()
            hint = "if f is written in NumPy, tcbo.compile(f, dim) runs it faster, and on all cores"
            print(f"\rtcbo: {hint}", file=sys.stderr)

    timer = threading.Timer(LONG_STUDY_SECONDS, suggest)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
