"""Functions that act on each element, with NumPy's meaning for NaN, infinities and truth values."""

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .array import BOOL, FLOAT, KINDS, RULES, Value, lift, rule, wrap
from .recording import current, refuse

# The tape has these under the same names.
DIRECT = """add subtract multiply divide sqrt cbrt square absolute fabs floor ceil rint exp log sin
cos tanh arcsin arccos arctan arctan2 arcsinh arccosh arctanh hypot fmod copysign less less_equal
equal erf erfc gamma""".split()  # noqa: SIM905
ON_TRUTH = {"add": "or", "bitwise_or": "or", "bitwise_and": "and", "bitwise_xor": "xor"}
LARGEST = np.finfo(float).max


def call(name: str, *operands: Any) -> Any:
    """A function of the tape."""
    return wrap(current().call(name, *(lift(operand).boxes for operand in operands)))


def truth(given: Any) -> Any:
    """As in NumPy, NaN is true."""
    return lift(given).astype(bool, copy=False)


def _power(base: Value, exponent: Value) -> Any:
    if exponent.ndim == 0 and exponent.is_constant():
        if exponent == 0.5:
            return np.sqrt(base)
        # The engine turns a small whole power into products.
        if float(exponent) in range(-32, 0):
            return 1 / call("pow", base, -exponent)
    return call("pow", base, exponent)


def _divmod(a: Value, b: Value) -> tuple[Any, Any]:
    rest = np.fmod(a, b)
    is_over = (rest != 0) & ((rest < 0) != (b < 0))
    quotient = np.where(b == 0, a / b, np.rint((a - rest) / b) - is_over)
    return quotient, np.where(is_over, rest + b, rest)


# The engine has these one particle at a time. Built from its vector code they are several times
# as fast, and within a few units in the last place.


def _log1p(x: Value) -> Any:
    u = 1.0 + x
    return np.log(u) + np.where((u > 0) & (u < np.inf), (x - (u - 1)) / u, 0)


def _expm1(x: Value) -> Any:
    u = np.exp(x)
    return np.where(abs(x) < 1, np.tanh(x / 2) * (u + 1), u - 1)


def _cosh(x: Value) -> Any:
    root = np.exp(abs(x) / 2)
    half = root / 2 * root
    return half + 0.25 / half


def _logarithm(base: float, x: Value) -> Any:
    """It is exact at the powers of the base, so that its floor counts digits."""
    rough = np.log(x) / math.log(base)
    return np.where(base ** np.rint(rough) == x, np.rint(rough), rough)


def _logaddexp(a: Value, b: Value) -> Any:
    return np.maximum(a, b) + np.where(a == b, math.log(2), _log1p(np.exp(-abs(a - b))))


UFUNCS: dict[str, Callable[..., Any]] = {name: functools.partial(call, name) for name in DIRECT} | {
    "true_divide": lambda a, b: call("divide", a, b),
    "positive": lambda x: x.copy(),
    "conjugate": lambda x: x.copy(),
    "negative": lambda x: call("multiply", x, -1),
    "reciprocal": lambda x: (1 / x).astype(x.dtype),
    "power": _power,
    "float_power": _power,
    "floor_divide": lambda a, b: _divmod(a, b)[0],
    "remainder": lambda a, b: _divmod(a, b)[1],
    "trunc": lambda x: np.where(x < 0, np.ceil(x), np.floor(x)),
    "sign": lambda x: np.where(x > 0, 1, np.where(x < 0, -1, abs(x))),
    "heaviside": lambda x, at_0: np.where(x == 0, at_0, np.maximum(np.sign(x), 0)),
    "minimum": lambda a, b: call("min", a, b),
    "maximum": lambda a, b: call("max", a, b),
    "fmin": lambda a, b: np.where((a <= b) | np.isnan(b), a, b),
    "fmax": lambda a, b: np.where((a >= b) | np.isnan(b), a, b),
    "greater": lambda a, b: b < a,
    "greater_equal": lambda a, b: b <= a,
    "not_equal": lambda a, b: ~(a == b),
    "isnan": lambda x: 1 - call("equal", x, x),
    "isinf": lambda x: abs(x) == np.inf,
    "isfinite": lambda x: abs(x) < np.inf,
    "logical_not": lambda x: call("equal", x, 0),
    "logical_and": lambda a, b: call("multiply", truth(a), truth(b)),
    "logical_or": lambda a, b: call("max", truth(a), truth(b)),
    "logical_xor": lambda a, b: truth(a) != truth(b),
    "tan": lambda x: np.sin(x) / np.cos(x),
    "sinh": lambda x: np.tanh(x) * _cosh(x),
    "cosh": _cosh,
    "exp2": lambda x: 2.0**x,
    "expm1": _expm1,
    "log1p": _log1p,
    "log2": functools.partial(_logarithm, 2.0),
    "log10": functools.partial(_logarithm, 10.0),
    "logaddexp": _logaddexp,
    **dict.fromkeys(["deg2rad", "radians"], lambda x: x * (math.pi / 180)),
    **dict.fromkeys(["rad2deg", "degrees"], lambda x: x * (180 / math.pi)),
    # From scipy.special.
    "gammaln": lambda x: call("lgamma", x),
    "expit": lambda x: 1 / (1 + np.exp(-x)),
    "log_expit": lambda x: -np.logaddexp(0, -x),
    "logit": lambda p: np.where(p < 0.25, np.log(p / (1 - p)), _log1p((2 * p - 1) / (1 - p))),
    "ndtr": lambda x: call("erfc", x * -math.sqrt(0.5)) / 2,
    "xlogy": lambda x, y: np.where((x == 0) & ~np.isnan(y), 0, x * np.log(y)),
}


@functools.cache
def _result_type(ufunc: np.ufunc, *dtypes: np.dtype[Any]) -> np.dtype[Any]:
    dtype: np.dtype[Any] = ufunc(*(np.ones(1, dtype) for dtype in dtypes)).dtype
    return dtype


@rule("ufunc")
def apply(ufunc: np.ufunc, *given: Any, dtype: Any = None) -> Any:
    name = ufunc.__name__
    operands: list[Any] = [lift(x if dtype is None else lift(x).astype(dtype)) for x in given]
    if ufunc.signature is not None and name in RULES:
        return RULES[name](*operands)
    if name == "divmod":
        return np.floor_divide(*operands), np.remainder(*operands)
    if all(operand.dtype == BOOL for operand in operands) and name in (*ON_TRUTH, "invert"):
        name = f"logical_{ON_TRUTH.get(name, 'not')}"
    if name not in UFUNCS:
        refuse(f"`{name}` is not among the functions that compile. Write it with others")
    result_type = _result_type(ufunc, *(operand.dtype for operand in operands))
    if result_type.kind == "f" and result_type != FLOAT:
        refuse(f"NumPy computes this `{name}` in {result_type}. Add .astype(float) to its argument")
    return wrap(lift(UFUNCS[name](*operands)).boxes, KINDS[result_type.kind])


@rule("ufunc.outer")
def _outer(ufunc: np.ufunc, a: Any, b: Any) -> Any:
    a, b = lift(a), lift(b)
    return ufunc(a.reshape(a.shape + (1,) * b.ndim), b)


@rule("where")
def _where(condition: Any, *branches: Any) -> Any:
    if not branches:
        refuse("the length of np.where(condition) depends on x. Write np.where(condition, a, b)")
    condition, (a, b) = lift(truth(condition)), map(lift, branches)
    if condition.is_constant():
        boxes = np.where(condition.boxes, a.boxes, b.boxes)
    else:
        boxes = current().call("where", condition.boxes, a.boxes, b.boxes)
    return wrap(boxes, np.result_type(a.dtype, b.dtype))


@rule("select")
def _select(condlist: Any, choicelist: Any, default: Any = 0) -> Any:
    for condition, choice in reversed(list(zip(condlist, choicelist, strict=True))):
        default = _where(condition, choice, default)
    return default


@rule("piecewise")
def _piecewise(x: Any, condlist: Any, funclist: Any) -> Any:
    x, conditions = lift(x), condlist if isinstance(condlist, list | tuple) else [condlist]
    pieces = [piece(x) if callable(piece) else piece for piece in funclist]
    default = pieces.pop() if len(pieces) > len(conditions) else 0
    # Here the last condition that holds wins.
    return _select(conditions[::-1], pieces[::-1], default).astype(x.dtype)


@rule("clip")
def _clip(a: Any, a_min: Any = None, a_max: Any = None, *, min: Any = None, max: Any = None) -> Any:
    a = lift(a).copy()
    limits = (np.maximum, a_min), (np.maximum, min), (np.minimum, a_max), (np.minimum, max)
    for ufunc, limit in limits:
        a = a if limit is None else apply(ufunc, a, limit)
    return a


@rule("round", "around", "round_")
def _round(a: Any, decimals: int = 0) -> Any:
    a, scale = lift(a), 10.0 ** abs(decimals)
    return np.rint(a * scale) / scale if decimals >= 0 else np.rint(a / scale) * scale


@rule("nan_to_num")
def _nan_to_num(x: Any, *, nan: Any = 0.0, posinf: Any = None, neginf: Any = None) -> Any:
    x = lift(x)
    ends = [LARGEST if posinf is None else posinf, -LARGEST if neginf is None else neginf]
    return _select([np.isnan(x), x == np.inf, x == -np.inf], [nan, *ends], x)


@rule("isclose")
def _isclose(a: Any, b: Any, rtol: float = 1e-5, atol: float = 1e-8) -> Any:
    a, b = lift(a), lift(b)
    return (abs(a - b) <= atol + rtol * abs(b)) & np.isfinite(b) | (a == b)


@rule("sinc")
def _sinc(x: Any) -> Any:
    angle = np.pi * lift(x)
    return np.where(angle == 0, 1.0, np.sin(angle) / angle)


@rule("polyval")
def _polyval(p: Any, x: Any) -> Any:
    x = lift(x)
    return functools.reduce(lambda y, c: y * x + c, lift(p).tolist(), np.zeros(x.shape))


@rule("interp")
def _interp(x: Any, xp: Any, fp: Any) -> Any:
    x, xp, fp = lift(x), lift(xp), lift(fp)
    lines = np.diff(fp) / np.diff(xp) * (x[..., None] - xp[:-1]) + fp[:-1]
    conditions = [x < knot for knot in xp.tolist()] + [~np.isnan(x)]
    return _select(conditions, [fp[0], *np.moveaxis(lines, -1, 0), fp[-1]], np.nan)
