"""Keywords as the text of flags, by the engine's table of parameters."""

import difflib
import inspect
import numbers
import reprlib
import secrets
import textwrap
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, TypeVar

import numpy as np

from . import _arrays, _core

Seed = (
    int
    | np.integer[Any]
    | np.random.Generator
    | np.random.RandomState
    | np.random.SeedSequence
    | np.random.BitGenerator
    | None
)
Documented = TypeVar("Documented", bound=Callable[..., Any])


class Row(NamedTuple):
    """One parameter. Its kind is Number, Count, Point, Switch or Text."""

    name: str
    kind: str
    help: str = ""
    default: str | None = None
    is_of_step: bool = False


def table(rows: Iterable[Row]) -> dict[str, Row]:
    """The rows by their keywords."""
    return {"lambda_" if row.name == "lambda" else row.name.replace("-", "_"): row for row in rows}


CELL = table(Row(*row) for row in _core.parameters())
STEP = {keyword: row for keyword, row in CELL.items() if row.is_of_step}

# What SciPy and CBXpy call things.
SYNONYMS = {
    "M": ("runs", "truncation"),
    "N": ("particles",),
    "cooling": ("sigma_decay",),
    "d": ("dim",),
    "max_it": ("steps", "max_evals"),
    "maxfev": ("max_evals",),
    "maxfun": ("max_evals",),
    "maxiter": ("steps", "max_evals"),
    "popsize": ("particles",),
    "rng": ("seed",),
    "tol": ("tolerance", "target"),
    "workers": ("threads",),
    "x": ("positions", "x0"),
    "x0": ("positions", "start"),
}


def require_known(caller: Callable[..., Any], given: Iterable[str], rows: Iterable[str]) -> None:
    """Refuse a keyword that is neither in `rows` nor in the caller's signature."""
    code = inspect.unwrap(caller).__code__
    known = [*code.co_varnames[: code.co_argcount + code.co_kwonlyargcount], *rows]
    for keyword in given:
        if keyword not in known:
            meant = [name for name in SYNONYMS.get(keyword, ()) if name in known]
            meant = meant or difflib.get_close_matches(keyword, known, n=1)
            hint = f"did you mean {' or '.join(meant)}?" if meant else "help() lists them"
            name = caller.__qualname__.removesuffix(".__init__")
            raise TypeError(f"{name}() has no keyword {keyword!r}: {hint}")


def switch(keyword: str, value: Any) -> bool:
    """Refuse what is merely true, as the text "off" would be."""
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{keyword} is {reprlib.repr(value)}, but must be True or False")
    return bool(value)


def number(keyword: str, value: Any) -> str:
    """Text that reads back as exactly this number."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{keyword} is {reprlib.repr(value)}, but must be a number")
    return str(value) if isinstance(value, numbers.Integral) else repr(float(value))


def count(keyword: str, value: Any, low: int = 0, high: int = 2**64 - 1) -> int:
    """A whole number, which may be written as 1e4."""
    number(keyword, value)
    if not (low <= value <= high and value == int(value)):
        raise ValueError(f"{keyword} is {value}, but must be a whole number from {low} to {high}")
    return int(value)


def seed(given: Seed) -> int:
    """None asks for a new seed, and a generator gives one."""
    if isinstance(given, np.random.RandomState):
        return int(given.randint(2**63, dtype=np.uint64))
    if isinstance(given, np.random.Generator | np.random.SeedSequence | np.random.BitGenerator):
        return int(np.random.default_rng(given).integers(2**63))
    return secrets.randbits(63) if given is None else count("seed", given)


def conditions(given: Any) -> str:
    """Constraints that must all hold."""
    if not isinstance(given, list | tuple) or not all(isinstance(text, str) for text in given):
        raise TypeError(
            f"constraint is {reprlib.repr(given)}, "
            'but must be text such as "x1 + x2 <= 1", or a list of such'
        )
    return " and ".join(given) or "none"


def spell(keyword: str, row: Row, value: Any) -> str:
    """The value as one would type it after the flag."""
    if value is None and row.kind != "Switch" and row.default in ("off", "all", "inf", "none"):
        return row.default
    if isinstance(value, str):
        return value
    if row.name == "constraint":
        return conditions(value)
    if row.kind == "Switch":
        return "on" if switch(keyword, value) else "off"
    if row.kind == "Point":
        return ",".join(map(repr, _arrays.point(keyword, value)))
    if row.kind != "Text":
        return number(keyword, value)
    if isinstance(value, tuple | list | np.ndarray):
        return ":".join(x if isinstance(x, str) else number(keyword, x) for x in value)
    raise TypeError(f"{keyword} is {reprlib.repr(value)}, but must be text")


def typed(rows: Mapping[str, Row], given: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Each known keyword's flag and text."""
    return [(rows[key].name, spell(key, rows[key], value)) for key, value in given.items()]


def documents(rows: Mapping[str, Row]) -> Callable[[Documented], Documented]:
    """Append the rows to a docstring."""

    def entry(keyword: str, row: Row) -> str:
        default = "False" if row.kind == "Switch" else row.default
        default = "None" if default in ("off", "all", "none") and keyword != "domain" else default
        heading = keyword if default is None else f"{keyword} : default {default}"
        return f"{heading}\n{textwrap.indent(textwrap.fill(row.help, 88), '    ')}\n"

    def append(documented: Documented) -> Documented:
        # Only the first line of a docstring lacks the indentation of its source.
        first, _, rest = (documented.__doc__ or "").partition("\n")
        entries = "".join(entry(*pair) for pair in rows.items())
        heading = "Other Parameters\n----------------"
        documented.__doc__ = f"{first}\n{textwrap.dedent(rest).rstrip()}\n\n{heading}\n{entries}"
        return documented

    return append
