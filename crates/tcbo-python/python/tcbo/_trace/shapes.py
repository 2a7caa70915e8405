"""Functions that make or rearrange arrays. NumPy does that to the boxes."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from .array import AS_INDEX, RULES, adopt, lift, real, rule, wrap
from .recording import refuse

OF_ONE = """reshape ravel squeeze expand_dims transpose swapaxes moveaxis rollaxis flip fliplr flipud
roll take delete repeat tile broadcast_to copy diag diagonal diagflat tril triu split array_split
hsplit vsplit unstack real resize""".split()  # noqa: SIM905
OF_A_LIST = ["concatenate", "stack", "hstack", "vstack", "dstack", "column_stack"]
OF_ALL = ["atleast_1d", "atleast_2d", "atleast_3d", "broadcast_arrays", "meshgrid"]
ABOUT = ["shape", "ndim", "size", "isscalar", "iterable", "iscomplexobj", "isrealobj"]


def _on_boxes(function: Any, boxes: Any, dtype: Any, args: Any, keywords: dict[str, Any]) -> Any:
    known = {key: real(value, AS_INDEX) for key, value in keywords.items()}
    result = function(boxes, *real(args, AS_INDEX), **known)
    if isinstance(result, list | tuple):
        return type(result)(wrap(part, dtype) for part in result)
    return wrap(result, dtype)


def _of_one(name: str, a: Any, /, *args: Any, **keywords: Any) -> Any:
    a = lift(a)
    return _on_boxes(getattr(np, name), a.boxes, a.dtype, args, keywords)


def _of_a_list(name: str, arrays: Any, /, *args: Any, dtype: Any = None, **keywords: Any) -> Any:
    parts = [lift(_array(part, dtype)) for part in arrays]
    dtype = np.result_type(*{part.dtype for part in parts})
    return _on_boxes(getattr(np, name), [part.boxes for part in parts], dtype, args, keywords)


def _of_all(name: str, *arrays: Any, **keywords: Any) -> Any:
    parts = [lift(array) for array in arrays]
    results = getattr(np, name)(*(part.boxes for part in parts), **keywords)
    if not isinstance(results, list | tuple):
        return wrap(results, parts[0].dtype)
    return tuple(wrap(boxes, part.dtype) for boxes, part in zip(results, parts, strict=True))


def _about(name: str, a: Any, /, *args: Any, **keywords: Any) -> Any:
    return getattr(np, name)(_example(a), *args, **keywords)


def _example(a: Any) -> Any:
    """Zeros of the same shape and type."""
    if isinstance(a, list | tuple):
        return [_example(part) for part in a]
    return np.zeros(a.shape, a.dtype)[()] if hasattr(a, "boxes") else a


def _like(name: str, a: Any, /, *args: Any, **keywords: Any) -> Any:
    return adopt(getattr(np, name)(_example(a), *args, **keywords))


def _register(names: list[str], shared: Callable[..., Any]) -> None:
    RULES.update({name: functools.partial(shared, name) for name in names})


_register(OF_ONE, _of_one)
_register(OF_A_LIST, _of_a_list)
_register(OF_ALL, _of_all)
_register(ABOUT, _about)
_register(["zeros_like", "ones_like"], _like)
RULES["empty_like"] = RULES["zeros_like"]


@rule("result_type")
def _result_type(*given: Any) -> Any:
    return np.result_type(*map(_example, given))


@rule("array")
def _array(
    a: Any, dtype: Any = None, *, copy: Any = True, ndmin: int = 0, order: Any = None, **_: Any
) -> Any:
    a = lift(a)
    a = lift(
        a.astype(a.dtype if dtype is None else dtype, copy=bool(getattr(copy, "value", copy) == 1))
    )
    return wrap(np.array(a.boxes, ndmin=ndmin, order=order), a.dtype) if ndmin > a.ndim else a


@rule("asarray", "asanyarray", "ascontiguousarray", "asfarray", "asarray_chkfinite", "astype")
def _asarray(a: Any, dtype: Any = None, *, copy: Any = False, **_: Any) -> Any:
    return _array(a, dtype, copy=copy)


@rule("full")
def _full(shape: Any, fill_value: Any, dtype: Any = None) -> Any:
    return _array(np.broadcast_to(lift(fill_value), real(shape, AS_INDEX)), dtype)


@rule("full_like")
def _full_like(a: Any, fill_value: Any, dtype: Any = None) -> Any:
    return _full(lift(a).shape, fill_value, lift(a).dtype if dtype is None else dtype)


@rule("linspace")
def _linspace(start: Any, stop: Any, num: int = 50, endpoint: bool = True) -> Any:
    shares = np.linspace(0, 1, num, endpoint=endpoint)
    return np.multiply.outer(shares, lift(stop) - lift(start)) + lift(start)


@rule("append")
def _append(arr: Any, values: Any, axis: int | None = None) -> Any:
    return _of_a_list("concatenate", [arr, values], axis)


@rule("insert")
def _insert(arr: Any, obj: Any, values: Any, axis: int | None = None) -> Any:
    arr = lift(arr)
    values = lift(_array(values, arr.dtype))
    return wrap(np.insert(arr.boxes, real(obj, AS_INDEX), values.boxes, axis), arr.dtype)


@rule("pad")
def _pad(array: Any, pad_width: Any, mode: str = "constant", **keywords: Any) -> Any:
    if mode not in ("constant", "edge", "wrap", "reflect") or "reflect_type" in keywords:
        refuse("np.pad compiles only where it copies values. Write np.concatenate")
    return _of_one("pad", array, pad_width, mode, **keywords)
