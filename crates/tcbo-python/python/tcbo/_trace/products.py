"""Products of vectors and matrices."""

import functools
import math
import string
from typing import Any

import numpy as np

from .array import BOOL, Value, lift, real, rule, wrap
from .recording import current


@rule("vecdot", "linalg.vecdot")
def _contract(a: Any, b: Any) -> Any:
    """The sum of a b over the last axis."""
    a, b = lift(a), lift(b)
    a, b = (b, a) if b.is_constant() else (a, b)
    dtype, shape = np.result_type(a.dtype, b.dtype), np.broadcast_shapes(a.shape, b.shape)
    if dtype == BOOL:
        return (a & b).any(-1)
    if not a.is_constant() or math.prod(shape[:-1]) < 2 or min(a.shape[-1], b.shape[-1]) < 2:
        return (a * b).sum(-1)
    # The engine has a loop of its own for a row of constants.
    first = current().call("multiply", a.boxes[..., 0], b.boxes[..., 0])
    totals = current().chain("mul_add", first, a.boxes[..., 1:], b.boxes[..., 1:])
    return wrap(totals[..., -1].copy(), dtype)


@rule("matmul", "linalg.matmul")
def _matmul(a: Any, b: Any) -> Any:
    a, b = lift(a), lift(b)
    if b.ndim == 1:
        return _contract(a, b)
    columns = b.swapaxes(-1, -2)
    if a.ndim == 1:
        return _contract(a, columns)
    return _contract(a[..., None, :], columns[..., None, :, :])


@rule("tensordot")
def _tensordot(a: Any, b: Any, axes: Any = 2) -> Any:
    a, b = lift(a), lift(b)
    ours, theirs = map(np.ravel, (range(-axes, 0), range(axes)) if type(axes) is int else axes)
    last = range(-len(ours), 0)
    a, b = np.moveaxis(a, ours, last), np.moveaxis(b, theirs, last)
    left, right = a.shape[: a.ndim - len(last)], b.shape[: b.ndim - len(last)]
    return _contract(a.reshape(*left, *[1] * len(right), -1), b.reshape(*right, -1))


@rule("dot")
def _dot(a: Any, b: Any) -> Any:
    a, b = lift(a), lift(b)
    return a * b if 0 in (a.ndim, b.ndim) else _tensordot(a, b, (-1, max(b.ndim - 2, 0)))


@rule("linalg.multi_dot")
def _multi_dot(arrays: Any) -> Any:
    return functools.reduce(_dot, arrays)


@rule("inner")
def _inner(a: Any, b: Any) -> Any:
    a, b = lift(a), lift(b)
    return a * b if 0 in (a.ndim, b.ndim) else _tensordot(a, b, (-1, -1))


@rule("vdot")
def _vdot(a: Any, b: Any) -> Any:
    return _contract(lift(a).ravel(), lift(b).ravel())


@rule("outer", "linalg.outer")
def _outer(a: Any, b: Any) -> Any:
    return lift(a).reshape(-1, 1) * lift(b).ravel()


@rule("trace")
def _trace(a: Any, offset: int = 0, axis1: int = 0, axis2: int = 1) -> Any:
    return lift(a).diagonal(offset, axis1, axis2).sum(-1)


@rule("cross")
def _cross(a: Any, b: Any) -> Any:
    a, b, ahead, behind = lift(a), lift(b), [1, 2, 0], [2, 0, 1]
    return a[..., ahead] * b[..., behind] - a[..., behind] * b[..., ahead]


@rule("linalg.solve")
def _solve(a: Any, b: Any) -> Any:
    reason = "np.linalg.solve compiles only for a constant matrix. Write the solution out"
    return _matmul(np.linalg.inv(real(a, reason)), b)


@rule("einsum")
def _einsum(subscripts: str, *given: Any, optimize: Any = None) -> Any:
    operands = [lift(operand) for operand in given]
    inputs, arrow, output = subscripts.replace(" ", "").partition("->")
    if not arrow:
        output = "..." + "".join(sorted(c for c in inputs if c.isalpha() and inputs.count(c) == 1))
    # The axes of `...` get letters of their own, aligned at the right.
    terms = inputs.split(",")
    widths = [x.ndim - len(t.replace("...", "")) for x, t in zip(operands, terms, strict=True)]
    spare = "".join(c for c in string.ascii_letters if c not in subscripts)[: max(widths)]
    terms = [t.replace("...", spare[len(spare) - w :]) for t, w in zip(terms, widths, strict=True)]
    output = output.replace("...", spare)
    labels = output + "".join(sorted(set("".join(terms)) - set(output)))
    *others, last = (_aligned(x, t, labels) for x, t in zip(operands, terms, strict=True))
    summed = tuple(range(len(output), len(labels)))
    if not others:
        return last.sum(summed)
    pair = [functools.reduce(np.multiply, others), last]
    inner = np.broadcast_shapes(*(x.shape[len(output) :] for x in pair))
    pair = [np.broadcast_to(x, x.shape[: len(output)] + inner) for x in pair]
    return _contract(*(x.reshape(*x.shape[: len(output)], -1) for x in pair))


def _aligned(operand: Value, term: str, labels: str) -> Any:
    """A view with one axis for each label."""
    view = np.einsum(f"{term}->{''.join(c for c in labels if c in term)}", operand.boxes)
    absent = [k for k, label in enumerate(labels) if label not in term]
    return lift(wrap(np.expand_dims(view, absent), operand.dtype))
