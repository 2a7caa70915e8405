"""Arrays whose values depend on the point, and the way from a NumPy call to its rule."""

import functools
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from .._arrays import Array
from .recording import current, is_step, refuse

Rule = TypeVar("Rule", bound=Callable[..., Any])

# By the function's name within NumPy, such as "sum" or "linalg.norm", or by a ufunc's method.
RULES: dict[str, Callable[..., Any]] = {}
FLOAT, INT, BOOL = np.dtype(float), np.dtype(np.int64), np.dtype(bool)
KINDS: dict[str, np.dtype[Any]] = {"f": FLOAT, "i": INT, "u": INT, "b": BOOL}

AS_TRUTH = (
    "`if`, `while`, `and`, `or` and Python's `min` and `max` need a value that is not known yet. "
    "Write np.where(condition, a, b), `&`, `|`, np.minimum or np.maximum"
)
AS_NUMBER = (
    "float(), int() and the functions of `math` need a value that is not known yet. "
    "Leave out float(), write np.sin for math.sin, and assign only to arrays that the function "
    "makes, as with np.zeros"
)
AS_ARRAY = (
    "values that are not known yet reach code that needs real numbers. Write this with NumPy's "
    "own functions, and assign only to arrays that the function makes, as with np.zeros"
)
AS_INDEX = "an index, a mask or a size depends on x. Write np.where(condition, a, b)"


def rule(*names: str) -> Callable[[Rule], Rule]:
    """Makes a function the meaning of NumPy's functions of these names."""

    def register(function: Rule) -> Rule:
        RULES.update(dict.fromkeys(names, function))
        return function

    return register


class Value(NDArrayOperatorsMixin):
    """What arrays and scalars share. `dtype` is what NumPy's result would have."""

    __slots__ = ("boxes", "dtype")
    # pandas then leaves `series - value` to us.
    __pandas_priority__ = __array_priority__ = 10_000

    def __init__(self, boxes: Array, dtype: np.dtype[Any] = FLOAT) -> None:
        self.boxes, self.dtype = boxes, dtype

    def is_constant(self) -> bool:
        return not is_step(self.boxes).any()

    def known(self, reason: str) -> Any:
        """The real array, if it does not depend on the point."""
        return self.boxes.astype(self.dtype, copy=False) if self.is_constant() else refuse(reason)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *args: Any, **keywords: Any) -> Any:
        return dispatch(ufunc if method == "__call__" else getattr(ufunc, method), args, keywords)

    def __array_function__(self, function: Any, _: Any, args: Any, keywords: Any) -> Any:
        return dispatch(function, args, keywords)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        if not self.is_constant() and dtype in (None, object):
            objects = np.empty(self.shape, object)
            for index in np.ndindex(self.shape):
                objects[index] = self[index]
            return objects.view(Objects)
        return (np.array if copy else np.asarray)(self.known(AS_ARRAY), dtype)

    def __bool__(self) -> bool:
        return bool(self.known(AS_TRUTH))

    def __float__(self) -> float:
        return float(self.known(AS_NUMBER))

    def __int__(self) -> int:
        return int(self.known(AS_NUMBER))

    def __round__(self, digits: int | None = None) -> Any:
        return np.rint(self).astype(int) if digits is None else np.round(self, digits)

    def __repr__(self) -> str:
        return f"<traced {self.dtype} of shape {self.boxes.shape}>"

    def __format__(self, _: str) -> str:
        return repr(self)

    def __getitem__(self, key: Any) -> Any:
        return wrap(self.boxes[real(key, AS_INDEX)], self.dtype)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or not hasattr(np.ndarray, name):
            raise AttributeError(f"an array has no attribute {name!r}")
        if name in ("shape", "ndim", "size", "flags", "device"):
            return getattr(self.boxes, name)
        if name in ("T", "mT", "real", "flat"):
            return wrap(np.asarray(getattr(self.boxes, name)), self.dtype)
        if name in ("reshape", "transpose", "flatten", "copy"):
            method = getattr(self.boxes, name)
            return lambda *args, **keywords: wrap(method(*args, **keywords), self.dtype)
        # These methods do something else than the functions of the same name.
        if name in RULES and name not in ("sort", "resize"):
            return functools.partial(getattr(np, name), self)
        return getattr(self.known(f"it uses the array's `{name}`. Write it another way"), name)

    def __deepcopy__(self, _: Any = None) -> Any:
        return self.copy()

    __copy__ = __deepcopy__

    def astype(self, dtype: Any, copy: bool = True) -> Any:
        if np.dtype(dtype) == self.dtype:
            return self.copy() if copy else self
        if self.is_constant():
            return adopt(self.boxes.astype(dtype))
        if np.dtype(dtype) not in (FLOAT, INT, np.int32, BOOL):
            refuse(f"compiled code computes in float64, and not in {np.dtype(dtype)}. Use float")
        kind = KINDS[np.dtype(dtype).kind]
        if kind == BOOL:
            return self != 0
        return wrap(lift(np.trunc(self) if self.dtype == FLOAT else self).boxes.copy(), kind)

    def item(self, *index: int) -> Any:
        return wrap(self.boxes.item(*index), self.dtype)

    def tolist(self) -> Any:
        return self.item() if self.ndim == 0 else [self[k].tolist() for k in range(self.shape[0])]


class Scalar(Value):
    """One number. As with NumPy's, `+=` makes a new one."""

    __slots__ = ()
    __iter__: Any = None

    @property  # type: ignore[misc]
    def __class__(self) -> Any:
        """What `isinstance` and `np.isscalar` see."""
        return self.dtype.type


class Traced(Value):
    """An array. Its views share its boxes, so assignments act as in NumPy."""

    __slots__ = ()

    @property  # type: ignore[misc]
    def __class__(self) -> Any:
        """What `isinstance` sees. A true subclass would hand its boxes to compiled libraries."""
        return np.ndarray

    def __len__(self) -> int:
        return len(self.boxes)

    def __iter__(self) -> Iterator[Any]:
        return (self[k] for k in range(len(self)))

    def __setitem__(self, key: Any, given: Any) -> None:
        value = lift(lift(given).astype(self.dtype, copy=False))
        is_mask = isinstance(key, Traced) and key.dtype == BOOL and key.shape == self.shape
        if is_mask and value.size == 1:
            key, value = ..., lift(np.where(key, value, self))
        self.boxes[real(key, AS_INDEX)] = value.boxes

    def fill(self, value: Any) -> None:
        self[...] = value


class Objects(np.ndarray[Any, Any]):
    """Scalars as objects, for `matrix.dot(x)` and other code that NumPy does not hand over.

    That code computes with them one by one. The next ufunc makes them a traced array again.
    """

    __array_priority__ = 1.0

    def __array_ufunc__(self, ufunc: np.ufunc, method: Any, *args: Any, **keywords: Any) -> Any:
        def lifted(parts: Any) -> tuple[Any, ...]:
            return tuple(lift(part) if isinstance(part, Objects) else part for part in parts)

        keywords |= {"out": lifted(keywords["out"])} if "out" in keywords else {}
        return lift(self).__array_ufunc__(ufunc, method, *lifted(args), **keywords)


def wrap(boxes: Any, dtype: np.dtype[Any] = FLOAT) -> Any:
    """An array or a scalar, as NumPy would give it. A constant scalar is NumPy's own."""
    if np.ndim(boxes) > 0:
        return Traced(boxes, dtype)
    scalar = Scalar(np.array(boxes), dtype)
    return dtype.type(boxes) if scalar.is_constant() else scalar


def adopt(result: Any) -> Any:
    """Lets an array of constants take values that depend on the point."""
    is_plain = type(result) is np.ndarray and result.dtype == FLOAT and result.ndim > 0
    return Traced(result) if is_plain else result


def lift(given: Any) -> Value:
    """Anything that NumPy would take as an array."""
    if isinstance(given, Value):
        return given
    if _has_objects(given):
        return lift(given.tolist())
    if values_in(given):
        parts = [lift(part) for part in given]
        dtype = np.result_type(*{part.dtype for part in parts})
        return Traced(np.array([part.boxes for part in parts]), dtype)
    array = np.asarray(given)
    if array.dtype.kind not in KINDS or isinstance(given, np.ma.MaskedArray):
        what = "a masked array" if array.dtype.kind in KINDS else f"the type {array.dtype}"
        refuse(f"it computes with {what}. Use plain real numbers")
    current().require_room(array.size)
    boxes = array.astype(float)
    boxes[np.isnan(boxes)] = np.nan
    return (Traced if boxes.ndim else Scalar)(boxes, KINDS[array.dtype.kind])


def values_in(given: Any) -> list[Value]:
    """The traced values within nested lists."""
    if isinstance(given, list | tuple):
        return [value for part in given for value in values_in(part)]
    if _has_objects(given):
        return values_in(given.tolist())
    return [given] if isinstance(given, Value) else []


def _has_objects(given: Any) -> bool:
    return type(given) in (np.ndarray, Objects) and given.dtype == object


def real(given: Any, reason: str) -> Any:
    """The same nested lists, with real arrays for the traced ones."""
    if not values_in(given):
        return given
    if isinstance(given, list | tuple):
        return type(given)(real(part, reason) for part in given)
    return lift(given).known(reason)


def dispatch(function: Any, args: Any, keywords: dict[str, Any], adopts: bool = True) -> Any:
    """A call of NumPy's `function` in which some argument is traced."""
    if all(value.is_constant() for value in values_in([args, list(keywords.values())])):
        known = {key: real(value, AS_ARRAY) for key, value in keywords.items()}
        result = function(*real(args, AS_ARRAY), **known)
        return adopt(result) if adopts else result
    out = keywords.pop("out", None)
    out = out[0] if isinstance(out, tuple) else out
    if isinstance(function, np.ufunc) and out is not None and "where" in keywords:
        chosen = keywords.pop("where")
        return _store(out, np.where(chosen, dispatch(function, args, keywords), lift(out)))
    owner, name = getattr(function, "__self__", None), function.__name__
    if isinstance(function, np.ufunc):
        name, args = "ufunc", (function, *args)
    elif isinstance(owner, np.ufunc):
        name, args = f"ufunc.{name}", (owner, *args)
    else:
        name = f"{function.__module__}.{name}".removeprefix("numpy.")
    if name not in RULES:
        refuse(f"`{name}` is not among the functions that compile. Write it with others")
    result = RULES[name](*args, **keywords)
    return result if out is None else _store(out, result)


def _store(out: Any, result: Any) -> Any:
    # A real array cannot take the result, but `+=` binds its name to the new one.
    out = lift(out)
    if out.ndim == 0:
        return result
    out[...] = result
    return out
