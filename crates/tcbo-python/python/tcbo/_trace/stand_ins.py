"""NumPy hands a call over only if an argument is itself traced. That misses `np.asarray(x)`,
`np.sum([x[0], x[1]])`, and `np.zeros(n)` followed by an assignment. So for the length of a trace,
Python's names for NumPy and its functions refer to stand-ins, which other threads pass through.

NumPy's own module stays as it is, since compiled libraries rely on the types that it returns.
"""

import builtins
import contextlib
import functools
import sys
import threading
from collections.abc import Callable, Iterator
from types import CellType, FunctionType, ModuleType
from typing import Any

import numpy as np

from .array import adopt, dispatch, lift, values_in, wrap
from .recording import is_recording

MAKERS = """array copy zeros ones empty full eye identity diag tile zeros_like ones_like empty_like
full_like""".split()  # noqa: SIM905

_lock = threading.RLock()


class Function:
    """A function of NumPy. If it `adopts`, the arrays that it makes can take traced values."""

    def __init__(self, real: Any, adopts: bool) -> None:
        self._real, self._adopts = real, adopts

    def __call__(self, *args: Any, **keywords: Any) -> Any:
        if not is_recording():
            return self._real(*args, **keywords)
        if values_in([args, list(keywords.values())]):
            return dispatch(self._real, args, keywords, self._adopts)
        result, name = self._real(*args, **keywords), self._real.__name__
        if self._adopts and name.startswith("empty"):
            # Freed memory may hold old boxes.
            result.fill(0)
        return adopt(result) if self._adopts and name in MAKERS else result

    def __getattr__(self, name: str) -> Any:
        found = getattr(self._real, name)
        return Function(found, self._adopts) if name in ("reduce", "accumulate", "outer") else found


class Joiner:
    """`np.r_` or `np.c_`."""

    def __init__(self, real: Any) -> None:
        self._real = real

    def __getitem__(self, key: Any) -> Any:
        if not values_in(key):
            return self._real[key]
        parts = key if isinstance(key, tuple) else (key,)
        return wrap(self._real[tuple(lift(x).boxes if values_in(x) else x for x in parts)])


class Normal:
    """`scipy.stats.norm`, whose own code picks out the valid arguments by a mask."""

    def __init__(self, real: Any) -> None:
        self._real = real

    def __call__(self, *args: Any, **keywords: Any) -> Any:
        return self._real(*args, **keywords)

    def __getattr__(self, name: str) -> Any:
        if name in ("logpdf", "pdf", "cdf") and is_recording():
            return functools.partial(self._at, name)
        return getattr(self._real, name)

    def _at(self, name: str, x: Any, loc: Any = 0, scale: Any = 1) -> Any:
        if not values_in([x, loc, scale]):
            return getattr(self._real, name)(x, loc, scale)
        scale = np.where(lift(scale) > 0, scale, np.nan)
        z = (lift(x) - lift(loc)) / scale
        if name == "cdf":
            return sys.modules["scipy.special"].ndtr(z)
        logpdf = -(z**2) / 2 - np.log(scale * np.sqrt(2 * np.pi))
        return logpdf if name == "logpdf" else np.exp(logpdf)


class Module(ModuleType):
    """`numpy` or `numpy.linalg`."""

    def __init__(self, real: ModuleType, adopts: bool) -> None:
        self._real, self._adopts = real, adopts

    def __getattr__(self, name: str) -> Any:
        found = getattr(self._real, name)
        return _stand_ins(self._adopts).get(id(found), found)


@functools.cache
def _stand_ins(adopts: bool) -> dict[int, Any]:
    """By the identity of what they stand for."""
    table: dict[int, Any] = {id(joiner): Joiner(joiner) for joiner in (np.r_, np.c_)}
    for module in (np, np.linalg):
        table[id(module)] = Module(module, adopts)
        for name, value in vars(module).items():
            if (
                callable(value)
                and not isinstance(value, type)
                and not name.startswith(("_", "test"))
            ):
                table[id(value)] = Function(value, adopts)
    return table


def _namespaces(function: Any) -> Iterator[tuple[dict[str, Any], bool]]:
    """The modules written in Python, and whether each may get traced arrays of constants."""
    modules = {
        name: vars(module)
        for name, module in sys.modules.copy().items()
        # A lazy module is of another type, and would load if we looked at it.
        if type(module) is ModuleType and name.partition(".")[0] not in ("numpy", "tcbo")
    }
    binary = {k for k, v in modules.items() if str(v.get("__file__")).endswith((".so", ".pyd"))}
    with_binaries = {name.partition(".")[0] for name in binary}
    for inner in _functions(function):
        if inner.__globals__ is not vars(sys.modules.get(inner.__module__, builtins)):
            yield inner.__globals__, True
    for name in modules.keys() - binary:
        yield modules[name], name.partition(".")[0] not in with_binaries


def _functions(function: Any) -> list[FunctionType]:
    """The function, and those that it holds."""
    found, waiting = [], [function]
    while waiting:
        inner = waiting.pop()
        if isinstance(inner, functools.partial):
            waiting.append(inner.func)
        elif not isinstance(inner, FunctionType):
            method = getattr(inner, "__func__", type(inner).__call__)
            waiting += [method] if isinstance(method, FunctionType) else []
        elif inner not in found:
            found.append(inner)
            waiting += filter(callable, map(_content, inner.__closure__ or ()))
    return found


def _content(cell: CellType) -> Any:
    with contextlib.suppress(ValueError):
        return cell.cell_contents


def _importer(real: Callable[..., Any]) -> Callable[..., Any]:
    """For an `import` inside a function. A module that is being loaded would keep the stand-in."""

    def stand_in(
        name: str, globals: Any = None, locals: Any = None, *args: Any, **more: Any
    ) -> Any:
        module = real(name, globals, locals, *args, **more)
        is_ours = is_recording() and globals is not None and locals is None
        if is_ours and not str(globals.get("__name__")).startswith(("numpy", "scipy")):
            return _stand_ins(True).get(id(module), module)
        return module

    return stand_in


@contextlib.contextmanager
def in_place(function: Any) -> Iterator[None]:
    """Put the stand-ins wherever `function` may look, and take them out again."""
    others: dict[int, Any] = {id(builtins.__import__): _importer(builtins.__import__)}
    if logsumexp := getattr(sys.modules.get("scipy.special"), "logsumexp", None):
        others[id(logsumexp)] = Function(logsumexp, False)
    if normal := getattr(sys.modules.get("scipy.stats"), "norm", None):
        others[id(normal)] = Normal(normal)
    tables = {adopts: _stand_ins(adopts) | others for adopts in (False, True)}
    with _lock, contextlib.ExitStack() as undo:
        for names, adopts in _namespaces(function):
            table = tables[adopts]
            for name, value in [item for item in names.copy().items() if id(item[1]) in table]:
                undo.callback(names.__setitem__, name, value)
                names[name] = table[id(value)]
        for cell in (cell for inner in _functions(function) for cell in inner.__closure__ or ()):
            if id(value := _content(cell)) in tables[True]:
                undo.callback(setattr, cell, "cell_contents", value)
                cell.cell_contents = tables[True][id(value)]
        yield
