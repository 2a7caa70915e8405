"""Bounds and masks as other packages' users write them. What has two readings shows both."""

import functools
import math
import reprlib
from collections.abc import Callable, Iterable, Mapping
from typing import Any, ParamSpec, TypeVar

import numpy as np

from . import _arrays, _caller, _table
from ._arrays import Array

Parameters = ParamSpec("Parameters")
Returned = TypeVar("Returned")
Sides = list[tuple[float, float]]
# A table whose first column begins so has a row for each coordinate.
LOW_LABELS = ("low", "lb", "min")


def _items(keyword: str, given: Any) -> list[Any]:
    """The rows of a table, or the items of a sequence. Iterating a DataFrame gives its labels."""
    if hasattr(given, "__array__"):
        return list(np.atleast_1d(np.asarray(given, dtype=object)))
    if isinstance(given, Mapping):
        raise TypeError(f"{keyword} is {reprlib.repr(given)}, but must be a list, with no names")
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def sides(bounds: Any, start: list[float] | None = None) -> tuple[Sides, bool]:
    """The sides, and whether one pair was given for all coordinates."""
    if hasattr(bounds, "lb") and hasattr(bounds, "ub") and not hasattr(bounds, "columns"):
        lows, highs = np.broadcast_arrays(np.atleast_1d(bounds.lb), np.atleast_1d(bounds.ub))
        bounds = zip(lows, highs, strict=True)
    rows = [] if isinstance(bounds, Mapping | set | frozenset) else _items("bounds", bounds)
    ends = np.array(rows, dtype=object)
    if ends.ndim > 2 or ends.shape[-1] != 2:
        is_transposed = ends.ndim == 2 and len(ends) == 2
        raise ValueError(
            f"bounds is {reprlib.repr(bounds)}, but must be a pair (low, high) for each "
            "coordinate; "
            + (
                "for (lows, highs), write zip(lows, highs)"
                if is_transposed
                else "give a start as x0="
            )
        )
    pairs = _pairs(ends.reshape(-1, 2))
    if pairs.ndim != 2:
        raise ValueError(f"bounds is {reprlib.repr(bounds)}, but each end must be one number")
    if ends.shape == (2, 2):
        _require_one_reading(bounds, rows, pairs, _pairs(ends.T), start)
    return _listed(pairs), ends.ndim == 1


def _pairs(ends: Any) -> Array:
    """None leaves an end open."""
    pairs = [(-math.inf if a is None else a, math.inf if b is None else b) for a, b in ends]
    return _arrays.real("bounds", pairs)


def _listed(pairs: Array) -> Sides:
    return [(low, high) for low, high in pairs.tolist()]


def _require_one_reading(
    bounds: Any, rows: list[Any], pairs: Array, other: Array, start: list[float] | None
) -> None:
    """At d = 2, the (lows, highs) of curve_fit and pycma has the shape of two pairs."""
    (lows, highs), widths = other.T, pairs[:, 1] - pairs[:, 0]
    if not (lows < highs).all() or np.array_equal(pairs, other):
        return
    is_usable = (widths >= 0).all() and (widths > 0).any()
    has_labels = str(getattr(bounds, "columns", [""])[0]).lower().startswith(LOW_LABELS)
    are_tuples = all(isinstance(row, tuple) for row in rows)
    fits_start = start is None or len(start) > 2 or ((lows <= start) & (start <= highs)).all()
    if is_usable and (
        (are_tuples and (not isinstance(bounds, tuple) or (widths > 0).all()))
        or has_labels
        or not fits_start
        or _caller.module().startswith("scipy.")
    ):
        return
    doubt = (
        f"bounds could be two pairs, {_listed(pairs)}, or (lows, highs), {_listed(other)}: "
        "write the one that you mean, as a list of tuples"
    )
    # An array of pairs is SciPy's own form, so it is taken, though not in silence.
    if not (is_usable and isinstance(bounds, np.ndarray)):
        raise ValueError(doubt)
    _caller.warn(f"{doubt}. The first is used", UserWarning)


def coordinates(keyword: str, given: Any, dim: int) -> list[int]:
    """Indices, from themselves or from a mask of True and False."""
    listed = [] if given is None else _items(keyword, given)
    if len(listed) == dim and all(isinstance(flag, bool | np.bool_) for flag in listed):
        return [index for index, flag in enumerate(listed) if flag]
    indices = [_table.count(f"a coordinate in {keyword}", index, 0, dim - 1) for index in listed]
    if len(set(indices)) < len(indices):
        raise ValueError(
            f"{keyword} is {reprlib.repr(given)}, but must name each coordinate once; "
            "write a mask with True and False"
        )
    if len(indices) == dim == 2:
        doubt = (
            f"{keyword} is {indices}, which could name both coordinates, [True, True], or be the "
            f"mask {[bool(index) for index in indices]}: write the one that you mean"
        )
        if indices == [1, 0]:
            raise ValueError(doubt)
        # Counting both is far more common, and only for integers has SciPy a mask.
        if keyword == "integer" and not isinstance(given, range | set):
            _caller.warn(f"{doubt}. The first is used", UserWarning)
    return indices


def mask(integrality: Any, dim: int) -> list[bool]:
    """SciPy's `integrality`, in which 1 is true and one flag may serve all coordinates."""
    flags = _arrays.point("integrality", integrality)
    if len(flags) not in (1, dim) or not set(flags) <= {0, 1}:
        raise ValueError(
            f"integrality is {reprlib.repr(integrality)}, but must have True or False for each of "
            f"the {dim} coordinates; give indices as integer="
        )
    return [flag == 1 for flag in flags] * (dim // len(flags))


def refuses_start_and_sigma(call: Callable[Parameters, Returned]) -> Callable[Parameters, Returned]:
    """pycma's (x0, sigma0) in two dimensions has the shape of our (bounds, x0) in one."""

    @functools.wraps(call)
    def checked(*given: Parameters.args, **keywords: Parameters.kwargs) -> Returned:
        if len(given) == 3 and "dim" not in keywords and isinstance(given[2], int | float):
            first, second = given[1:]
            is_flat = isinstance(first, list | np.ndarray) and len(first) == 2
            if is_flat and second > 0 and all(np.isscalar(x) for x in first):  # type: ignore
                raise ValueError(
                    f"{first} and {second} could be the bounds and start of one coordinate, or a "
                    f"start and its spread: write bounds={first}, x0={second} "
                    f"or x0={first}, scale={second}"
                )
        return call(*given, **keywords)

    return checked
