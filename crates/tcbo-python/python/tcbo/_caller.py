"""The code that called this package."""

import os
import sys
import warnings


def _outside() -> tuple[str, int]:
    """Its module's name, and its `stacklevel` as the caller of this function would give it."""
    frame, level = sys._getframe(1), 1
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    return frame.f_globals.get("__name__", ""), level


def module() -> str:
    """The name of its module."""
    return _outside()[0]


def warn(message: str, category: type[Warning] = RuntimeWarning) -> None:
    """Python shows a warning once for each line, so that must be the user's line and not ours."""
    warnings.warn(message, category, stacklevel=_outside()[1])
