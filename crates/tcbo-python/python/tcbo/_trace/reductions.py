"""Functions along axes. Terms are combined from the first on, where NumPy adds in pairs."""

import functools
import itertools
import math
from typing import Any

import numpy as np

from .array import BOOL, INT, RULES, Value, lift, rule, wrap
from .elementwise import truth
from .recording import current, refuse

# The ufuncs whose running totals are one record, and their names on the tape.
CHAINS = {"add": "add", "multiply": "multiply", "minimum": "min", "maximum": "max"}
CHAINS |= {"logical_and": "min", "logical_or": "max"}


def _axes(a: Value, axis: Any) -> tuple[int, ...]:
    return tuple(range(a.ndim)) if axis is None else tuple(k % a.ndim for k in np.ravel(axis))


def _count(a: Value, axis: Any) -> int:
    return math.prod(int(a.shape[k]) for k in _axes(a, axis))


def _in_rows(a: Value, axis: Any) -> Any:
    """`a` with these axes merged into the last."""
    axes = _axes(a, axis)
    moved = np.moveaxis(a.boxes, axes, range(-len(axes), 0))
    return wrap(moved.reshape(*moved.shape[: a.ndim - len(axes)], _count(a, axis)), a.dtype)


def _totals(ufunc: np.ufunc, rows: Any, dtype: Any) -> Any:
    """The running totals of each row."""
    name = ufunc.__name__
    if name.startswith("logical"):
        rows = truth(rows)
    elif dtype is not None or (name in ("add", "multiply") and rows.dtype == BOOL):
        rows = rows.astype(INT if dtype is None else dtype)
    rows = lift(rows)
    if rows.shape[-1] < 2:
        return rows.copy()
    if name not in CHAINS:
        return np.stack(list(itertools.accumulate(np.moveaxis(rows, -1, 0), ufunc)), -1)
    later = current().chain(CHAINS[name], rows.boxes[..., 0], rows.boxes[..., 1:])
    return wrap(np.concatenate([rows.boxes[..., :1], later], -1), rows.dtype)


@rule("ufunc.reduce")
def _reduce(
    ufunc: np.ufunc,
    a: Any,
    axis: Any = 0,
    dtype: Any = None,
    *,
    keepdims: bool = False,
    initial: Any = None,
    where: Any = True,
) -> Any:
    a = lift(a)
    if where is not True:
        a = lift(np.where(where, a, initial if ufunc.identity is None else ufunc.identity))
    total = _totals(ufunc, _in_rows(a, axis), dtype)[..., -1].copy()
    total = total if initial is None else ufunc(initial, total)
    return np.expand_dims(total, _axes(a, axis)) if keepdims else total


@rule("ufunc.accumulate")
def _accumulate(ufunc: np.ufunc, a: Any, axis: Any = 0, dtype: Any = None) -> Any:
    totals = _totals(ufunc, _in_rows(lift(a), axis), dtype)
    return totals if axis is None else np.moveaxis(totals, -1, axis)


def _along(method: Any, ufunc: np.ufunc, a: Any, axis: Any = None, *args: Any, **more: Any) -> Any:
    return method(ufunc, a, axis, *args, **more)


for _names, _method, _ufunc in [
    ("sum", _reduce, np.add),
    ("prod", _reduce, np.multiply),
    ("min amin", _reduce, np.minimum),
    ("max amax", _reduce, np.maximum),
    ("nanmin", _reduce, np.fmin),
    ("nanmax", _reduce, np.fmax),
    ("all", _reduce, np.logical_and),
    ("any", _reduce, np.logical_or),
    ("cumsum", _accumulate, np.add),
    ("cumprod", _accumulate, np.multiply),
]:
    RULES.update(dict.fromkeys(_names.split(), functools.partial(_along, _method, _ufunc)))


@rule("count_nonzero")
def _count_nonzero(a: Any, axis: Any = None, *, keepdims: bool = False) -> Any:
    return truth(a).sum(axis, keepdims=keepdims)


@rule("nansum")
def _nansum(a: Any, axis: Any = None, *, keepdims: bool = False) -> Any:
    a = lift(a)
    return np.where(np.isnan(a), 0, a).sum(axis, keepdims=keepdims)


@rule("nanmean")
def _nanmean(a: Any, axis: Any = None, *, keepdims: bool = False) -> Any:
    a = lift(a)
    return _nansum(a, axis, keepdims=keepdims) / (~np.isnan(a)).sum(axis, keepdims=keepdims)


@rule("mean")
def _mean(a: Any, axis: Any = None, dtype: Any = None, *, keepdims: bool = False) -> Any:
    a = lift(a)
    return a.sum(axis, dtype, keepdims=keepdims) / _count(a, axis)


@rule("average")
def _average(a: Any, axis: Any = None, weights: Any = None) -> Any:
    if weights is None:
        return _mean(a, axis)
    a, weights = lift(a), lift(weights)
    weights = _in_rows(weights, axis) if weights.shape == a.shape else weights
    return (_in_rows(a, axis) * weights).sum(-1) / weights.sum(-1)


@rule("var")
def _var(a: Any, axis: Any = None, *, ddof: float = 0, keepdims: bool = False) -> Any:
    a = lift(a)
    squares = (a - _mean(a, axis, keepdims=True)) ** 2
    return squares.sum(axis, keepdims=keepdims) / max(_count(a, axis) - ddof, 0)


@rule("std")
def _std(*args: Any, **keywords: Any) -> Any:
    return np.sqrt(_var(*args, **keywords))


@rule("ptp")
def _ptp(a: Any, axis: Any = None, *, keepdims: bool = False) -> Any:
    return lift(a).max(axis, keepdims=keepdims) - lift(a).min(axis, keepdims=keepdims)


@rule("linalg.norm")
def _norm(x: Any, ord: Any = None, axis: Any = None, keepdims: bool = False) -> Any:
    x = lift(lift(x).astype(float, copy=False))
    if ord not in (None, "fro") and len(_axes(x, axis)) > 1:
        refuse("only a matrix's Frobenius norm compiles. Give an axis, for the norms of its rows")
    if ord in (None, "fro", 2):
        return np.sqrt((x * x).sum(axis, keepdims=keepdims))
    if ord in (np.inf, -np.inf):
        return (np.max if ord > 0 else np.min)(abs(x), axis, keepdims=keepdims)
    if ord == 0:
        return _count_nonzero(x, axis, keepdims=keepdims).astype(float)
    return (abs(x) ** ord).sum(axis, keepdims=keepdims) ** (1 / ord)


@rule("scipy.special._logsumexp.logsumexp")
def _logsumexp(a: Any, axis: Any = None, b: Any = None, keepdims: bool = False) -> Any:
    a, b = (lift(a), 1) if b is None else np.broadcast_arrays(lift(a), lift(b))
    a = np.where(b == 0, -np.inf, a)
    top = a.max(axis, keepdims=True)
    top = np.where(np.isfinite(top), top, 0)
    total = np.log((b * np.exp(a - top)).sum(axis, keepdims=True)) + top
    return total if keepdims else total.squeeze(axis)


def _moved_first(a: Any, axis: int) -> Any:
    return RULES["moveaxis"](a, axis, 0)


@rule("diff")
def _diff(a: Any, n: int = 1, axis: int = -1, prepend: Any = None, append: Any = None) -> Any:
    a = _moved_first(a, axis)
    parts = [
        _moved_first(end, axis) if end.ndim else np.broadcast_to(end, a[:1].shape)
        for end in (lift(end) for end in (prepend, append) if end is not None)
    ]
    parts.insert(prepend is not None, a)
    a = np.concatenate(parts)
    for _ in range(n):
        a = a[1:] != a[:-1] if a.dtype == BOOL else a[1:] - a[:-1]
    return np.moveaxis(a, 0, axis)


@rule("trapezoid", "trapz")
def _trapezoid(y: Any, x: Any = None, dx: Any = 1.0, axis: int = -1) -> Any:
    y = _in_rows(lift(y), axis)
    if x is not None:
        dx = np.diff(lift(x) if lift(x).ndim == 1 else _in_rows(lift(x), axis))
    return (dx * (y[..., 1:] + y[..., :-1]) / 2).sum(-1)


@rule("sort")
def _sort(a: Any, axis: int | None = -1) -> Any:
    """Neighbours trade places, the even and the odd pairs in turn. NaN goes last."""
    rows = _in_rows(lift(a), axis).copy()
    current().require_room(rows.size * rows.shape[-1])
    for turn in range(rows.shape[-1]):
        left, right = rows[..., turn % 2 : -1 : 2], rows[..., turn % 2 + 1 :: 2]
        left[...], right[...] = np.fmin(left, right), np.maximum(left, right)
    return rows if axis is None else np.moveaxis(rows, -1, axis)


@rule("median")
def _median(a: Any, axis: Any = None) -> Any:
    rows = _sort(_in_rows(lift(a), axis))
    count, last = rows.shape[-1], rows[..., -1]
    return np.where(np.isnan(last), last, rows[..., (count - 1) // 2 : count // 2 + 1].mean(-1))


@rule("apply_along_axis")
def _apply_along_axis(func1d: Any, axis: int, arr: Any, *args: Any, **keywords: Any) -> Any:
    rows = _in_rows(lift(arr), axis)
    results = lift([func1d(row, *args, **keywords) for row in rows.reshape(-1, rows.shape[-1])])
    inner, first = range(results.ndim - 1), axis % rows.ndim
    results = results.reshape(rows.shape[:-1] + results.shape[1:])
    return np.moveaxis(results, [rows.ndim - 1 + k for k in inner], [first + k for k in inner])
