"""Whatever users hold numbers in, as arrays of float64."""

import reprlib
from collections.abc import Iterator, ValuesView
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def real(what: str, given: Any) -> Array:
    """A new array in C order. NumPy alone would read None as NaN, and drop an imaginary part."""
    try:
        array = np.asarray(given)
        if array.dtype.kind == "O" and not any(isinstance(x, str | bytes) for x in array.flat):
            array = np.array([float(x) for x in array.flat]).reshape(array.shape)
    except (ValueError, OverflowError) as error:
        raise ValueError(f"{what} is {reprlib.repr(given)}, which is no array: {error}") from None
    except TypeError:
        array = None
    if array is None or array.dtype.kind not in "biuf":
        raise TypeError(f"{what} is {reprlib.repr(given)}, but must consist of real numbers")
    array = np.array(array, dtype=np.float64, order="C")
    if type(given) is not np.ndarray and np.ma.isMaskedArray(given):
        array[np.ma.getmaskarray(given)] = np.nan
    return array


def point(what: str, given: Any) -> list[float]:
    """One number, or one for each coordinate."""
    array = real(what, given)
    if array.ndim > 1 or array.size == 0:
        raise ValueError(
            f"{what} has the shape {array.shape}, but must be a number or a flat list of numbers"
        )
    return [float(x) for x in array.flat]


def points(what: str, given: Any) -> Array:
    """An (N, d) array. A flat one has d = 1."""
    array = real(what, given)
    if array.ndim not in (1, 2) or array.size == 0:
        raise ValueError(f"{what} has the shape {array.shape}, but must have a row for each point")
    return array.reshape(len(array), -1)


def value(answer: Any) -> float:
    """What an objective gave for one point."""
    array = real("the objective's result", answer)
    if array.size != 1:
        raise ValueError(
            f"the objective's result has the shape {array.shape}, but must be one number; "
            "for an objective that takes an (N, d) array, give vectorized=True"
        )
    return float(array.flat[0])


def values(answer: Any, count: int, what: str = "the objective's result") -> Array:
    """One value for each of `count` points."""
    array = real(what, list(answer) if isinstance(answer, Iterator | ValuesView) else answer)
    if array.shape not in ((count,), (count, 1)):
        raise ValueError(
            f"{what} has the shape {array.shape}, but must have the shape ({count},): "
            "one number for each point, and the points are the rows"
        )
    return array.reshape(count)
