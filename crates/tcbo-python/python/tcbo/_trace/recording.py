"""The steps of one trace.

Values travel in *boxes*: arrays of float64 in which a constant stands for itself, and the value of
a step is a NaN that carries the step's number. So NumPy itself can slice, copy and rearrange them.
"""

import itertools
import math
import threading
import traceback
from typing import Any, NoReturn, Self

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array
from .._core import MAX_STEPS

# "number" and the constants, or a function's name and a row of operands for each of its steps.
Record = tuple[str, NDArray[Any]]

# Each costs the interpreter some microseconds, so a long loop meets this limit within seconds.
MAX_RECORDS = 200_000
# The first 16 bits of a box. The next 16 tell one recording from another.
TAG = 0x7FFA

_serials = itertools.count()
_thread = threading.local()


def is_step(boxes: Array) -> NDArray[np.bool_]:
    """Which boxes depend on the point."""
    return np.asarray(boxes.view(np.uint64) >> np.uint64(48) == TAG)


def is_recording() -> bool:
    return getattr(_thread, "recording", None) is not None


def current() -> "Recording":
    if not is_recording():
        refuse("it keeps a value for a later call or another thread. Make it depend on x alone")
    recording: Recording = _thread.recording
    return recording


def refuse(reason: str, kind: type[Exception] = TypeError) -> NoReturn:
    """End the trace, even if the function catches the exception."""
    if not is_recording():
        raise kind(f"the function cannot be compiled: {reason}")
    if current().refusal is None:
        current().refusal = kind(reason), traceback.extract_stack()
    raise kind(reason)


class Recording:
    """While it is entered, this thread's traced arrays write to it."""

    def __init__(self, dim: int) -> None:
        self.records: list[Record] = []
        self.refusal: tuple[Exception, traceback.StackSummary] | None = None
        self._dim = self._length = dim
        self._base = np.uint64(TAG << 48 | next(_serials) % 2**16 << 32)

    def __enter__(self) -> Self:
        self._outer, _thread.recording = getattr(_thread, "recording", None), self
        return self

    def __exit__(self, *_: object) -> None:
        _thread.recording = self._outer

    def coordinates(self) -> Array:
        return self._boxes(np.arange(self._dim))

    def steps(self, boxes: Array) -> NDArray[np.uint64]:
        """The step of each box. Constants get new ones."""
        self.require_room(boxes.size)
        steps = np.asarray(boxes.view(np.uint64) ^ self._base)
        is_other = steps >= self._length
        if is_other.any():
            numbers = boxes[is_other]
            if is_step(numbers).any():
                refuse("it keeps a value from an earlier call. Make it depend on x alone")
            steps[is_other] = self._append("number", numbers)
        return steps

    def call(self, name: str, *operands: Array) -> Array:
        """A function of the tape, element by element."""
        shape = np.broadcast(*operands).shape
        self.require_room(math.prod(shape))
        table = np.empty((*shape, len(operands)), np.uint32)
        for k, operand in enumerate(operands):
            table[..., k] = self.steps(operand)
        return self._boxes(self._append(name, table.reshape(-1, len(operands))).reshape(shape))

    def chain(self, name: str, start: Array, *terms: Array) -> Array:
        """The running totals along the last axis, as name(total, term) or name(a, b, total)."""
        shape = np.broadcast(*terms).shape
        self.require_room(math.prod(shape))
        first, operands = self.steps(start), [self.steps(term) for term in terms]
        totals = self._length - 1 + np.arange(math.prod(shape)).reshape(shape)
        totals[..., :1] = first[..., None]
        columns = [totals, *operands] if len(terms) == 1 else [*operands, totals]
        table = np.stack(np.broadcast_arrays(*columns), -1).reshape(-1, len(columns))
        return self._boxes(self._append(name, table.astype(np.uint32)).reshape(shape))

    def require_room(self, steps: int) -> None:
        if self._length + steps > MAX_STEPS:
            reason = f"it has more than {MAX_STEPS} numbers and operations. Make it smaller"
            refuse(reason, ValueError)
        if len(self.records) >= MAX_RECORDS:
            remedy = "Write whole arrays for its loops, and A @ x for A.dot(x)"
            refuse(f"it has more than {MAX_RECORDS} calls and constants. {remedy}", ValueError)

    def _append(self, name: str, rows: NDArray[Any]) -> NDArray[Any]:
        self.require_room(len(rows))
        self.records.append((name, rows))
        self._length += len(rows)
        return np.arange(self._length - len(rows), self._length)

    def _boxes(self, steps: NDArray[Any]) -> Array:
        return np.asarray(steps.astype(np.uint64) | self._base).view(np.float64)
