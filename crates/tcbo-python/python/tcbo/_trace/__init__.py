"""Calls a NumPy function on arrays that record what is done with them.

`recording` keeps the steps, and `array` has the arrays. `elementwise`, `reductions`, `products`
and `shapes` give NumPy's functions their meaning. `stand_ins` catches those that NumPy does not
hand over by itself.
"""

import os
import sysconfig
import traceback
from collections.abc import Callable
from typing import Any

import numpy as np

from . import elementwise, products, reductions, shapes, stand_ins  # noqa: F401
from .array import Traced, lift
from .recording import Record, Recording

INNER = tuple(os.path.dirname(file) + os.sep for file in (os.path.dirname(__file__), np.__file__))
LIBRARIES = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))


def trace(
    function: Callable[..., Any], args: tuple[Any, ...], shape: tuple[int, ...]
) -> tuple[list[Record], int]:
    """What `function` does with one point in an array of this shape, and the step of its value."""
    with Recording(shape[-1]) as recording, stand_ins.in_place(function), np.errstate(all="ignore"):
        try:
            answer = function(Traced(recording.coordinates().reshape(shape)), *args)
            result = recording.steps(lift(answer).boxes).item()
        except Exception as error:
            # NumPy, or the function itself, may have turned a refusal into something else.
            if recording.refusal is None:
                reason = f"it needs real numbers here, and raised {error!r}. Rewrite the line"
                frames = traceback.extract_tb(error.__traceback__)
                raise TypeError(_message(reason, frames)) from error
    if recording.refusal is not None:
        refusal, frames = recording.refusal
        raise type(refusal)(_message(str(refusal), frames))
    return recording.records, result


def _message(reason: str, frames: list[traceback.FrameSummary]) -> str:
    """It names the user's last line, and the library's if the fault lies deeper."""
    start = max(k for k, frame in enumerate(frames) if frame.filename == __file__)
    in_python = [frame for frame in frames[start:] if not frame.filename.endswith(".pyx")]
    outer = [frame for frame in in_python if not frame.filename.startswith(INNER)]
    own = [frame for frame in outer if not frame.filename.startswith(LIBRARIES)]
    places = own[-1:] if own[-1:] == outer[-1:] else own[-1:] + outer[-1:]
    lines = "".join(traceback.format_list(places))
    return f"the function cannot be compiled: {reason}, or use it uncompiled.\n{lines}".rstrip()
