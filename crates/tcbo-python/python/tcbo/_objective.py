"""The kinds of objective."""

import re
import reprlib
from collections.abc import Callable
from typing import Any

from . import _core, _table
from ._arrays import Array
from ._compile import Compiled

Objective = str | Callable[..., Any]
Function = _core.Compiled | tuple[Callable[[Array], Any], bool]


def is_name(text: str) -> bool:
    """Whether the text is meant as a built-in's name, perhaps misspelt. No formula is one word."""
    return re.fullmatch(r"[A-Za-z]{4,}([-_][\w.+-]*)?", text.strip()) is not None


def bind(objective: Any, vectorized: bool, args: Any) -> tuple[Callable[[Array], Any], bool]:
    """A callable of x alone. As in SciPy, `args` that are no tuple are one argument."""
    if not callable(objective):
        raise TypeError(
            f"the objective is {reprlib.repr(objective)}, "
            "but must be a callable, a formula or a built-in's name"
        )
    args = args if isinstance(args, tuple) else (args,)
    function = (lambda x: objective(x, *args)) if args else objective
    return function, _table.switch("vectorized", vectorized)


def require_no_args(args: Any) -> None:
    """Names and formulas have nowhere to put them."""
    if not isinstance(args, tuple) or args:
        raise TypeError("args go with a callable; write the numbers into the formula")


def of_compiled(objective: Compiled, dim: int, args: Any) -> _core.Compiled:
    """A function from `compile` has its arguments and its dimension already."""
    if not isinstance(args, tuple) or args:
        raise TypeError("the objective is compiled: give args to tcbo.compile instead")
    if dim != objective.dim:
        raise ValueError(f"dim is {dim}, but the objective was compiled for dim={objective.dim}")
    return objective._function


def prepare(objective: Objective, dim: int, vectorized: bool, args: Any) -> Function:
    """The objective as the extension module takes it."""
    if isinstance(objective, Compiled):
        return of_compiled(objective, dim, args)
    if not isinstance(objective, str):
        return bind(objective, vectorized, args)
    require_no_args(args)
    if is_name(objective):
        return _core.Compiled.builtin(objective)
    return _core.Compiled.formula(objective, dim)
