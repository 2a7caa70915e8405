"""Constraints in each of the forms that users hold them in, as numbers that must be 0 or less."""

import contextlib
import reprlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import Any

import numpy as np

from . import _arrays, _caller, _table
from ._arrays import Array

FORMS = (
    'a formula such as "x1 + x2 <= 1", a dict {"type": "ineq", "fun": g} for g(x) >= 0, '
    "a NonlinearConstraint or LinearConstraint of SciPy, or a list of these"
)


@dataclass(frozen=True, eq=False)
class _Function:
    """low <= function(x, *args) <= high."""

    name: str
    function: Callable[..., Any]
    args: tuple[Any, ...]
    # The low and the high limit of each number, or of all until it is known how many there are.
    limits: Array

    def numbers(self, x: Array) -> Array:
        answer = self.function(x.copy(), *self.args)
        numbers = _arrays.real(f"the result of {self.name}", answer)
        # False would count as 0, which meets the constraint.
        if np.asarray(answer).dtype == bool:
            raise TypeError(
                f"{self.name} gives {reprlib.repr(answer)}, but must give by how much it holds: "
                "for x[0] >= 2, that is x[0] - 2"
            )
        return numbers

    def counted(self, points: Iterable[Array]) -> "_Function":
        """With limits for each number. A point that fails says nothing of how many there are."""
        if len(self.limits) == 1:
            for x in points:
                with contextlib.suppress(Exception):
                    numbers = self.numbers(x)
                    if numbers.size != 1 or np.isfinite(numbers).all():
                        return replace(self, limits=np.repeat(self.limits, numbers.size, axis=0))
        return self

    def sides(self, x: Array) -> list[float]:
        """The two sides of an equality come one after the other."""
        numbers, count = self.numbers(x).reshape(-1, 1), len(self.limits)
        if len(numbers) != count and not _is_failure(numbers):
            raise ValueError(
                f"{self.name} gives {len(numbers)} numbers at x = {reprlib.repr(x.tolist())}, "
                f"but must give {count} at every point, one for each pair of limits"
            )
        is_limit = np.isfinite(self.limits)
        sides = (numbers - np.where(is_limit, self.limits, 0)) * [-1, 1]
        return list(sides[is_limit].tolist())


@dataclass(frozen=True)
class Constraints:
    """A point's row is its value, the sides of the functions, and what the objective gave besides."""

    formulas: list[str] = field(default_factory=list)
    functions: list[_Function] = field(default_factory=list)
    # How many inequalities and equalities the objective gives after its value.
    inequalities: int = 0
    equalities: int = 0

    @property
    def given(self) -> int:
        """The numbers that come with the value."""
        return self.inequalities + self.equalities

    @property
    def computed(self) -> int:
        """The numbers that come from the functions."""
        return sum(int(np.isfinite(function.limits).sum()) for function in self.functions)

    def counted(self, points: Array) -> "Constraints":
        """After a call of each function, which shows how many numbers it gives."""
        return replace(self, functions=[function.counted(points) for function in self.functions])

    def sides(self, x: Array) -> list[float]:
        """The numbers that come from the functions."""
        return [side for function in self.functions for side in function.sides(x)]

    def row(self, answer: Any, sides: list[float] | float) -> list[float]:
        """From the objective's answer and the `sides`. A lone NaN stands for all of either."""
        sides = sides if isinstance(sides, list) else [np.nan] * self.computed
        if not self.given:
            return [_arrays.value(answer), *sides]
        parts = answer if isinstance(answer, tuple | list) else [answer]
        flat = [_arrays.real("the objective's result", part).ravel() for part in parts]
        numbers = np.concatenate([[], *flat])
        if numbers.size != 1 + self.given and not _is_failure(numbers):
            raise ValueError(
                f"the objective's result is {reprlib.repr(answer)}, but must be {1 + self.given} "
                "numbers: the value, and then each constraint"
            )
        value, *given = np.broadcast_to(numbers, 1 + self.given).tolist()
        return [value, *sides, *given]

    def rows(self, points: Array, answers: Array) -> list[list[float]]:
        """For each point, from what the objective gave there."""
        if not self.functions:
            return list(answers.reshape(len(points), -1).tolist())
        return [self.row(answer, self.sides(x)) for x, answer in zip(points, answers, strict=True)]

    def plain(self) -> dict[str, Any]:
        """For a pickle, which should not depend on the names of these classes."""
        return vars(self) | {"functions": [vars(function) for function in self.functions]}

    @classmethod
    def from_plain(cls, plain: dict[str, Any]) -> "Constraints":
        functions = [_Function(**function) for function in plain.get("functions", ())]
        return replace(cls(**plain), functions=functions)

    def answers(self, given: Any, count: int, what: str) -> Array:
        """What the objective gave for each of `count` points."""
        if not self.given:
            return _arrays.values(given, count, what)
        rows = _arrays.real(what, given if hasattr(given, "__len__") else list(given))
        if rows.shape != (count, 1 + self.given):
            raise ValueError(
                f"{what} has the shape {rows.shape}, but must have the shape "
                f"{count, 1 + self.given}: for each point its value, and then each constraint"
            )
        return rows


def _is_failure(numbers: Array) -> bool:
    return numbers.size == 1 and not np.isfinite(numbers).all()


def read(given: Any, equalities: Any, dim: int) -> Constraints:
    """From the keywords `constraints` and `equalities`."""
    is_many = isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping)
    items = list(given) if is_many else [] if given is None else [given]
    formulas, functions, inequalities = [], [], 0
    for number, item in enumerate(items):
        name = f"constraints[{number}]" if is_many else "the constraint"
        if isinstance(item, str):
            formulas.append(item)
        elif isinstance(item, Integral):
            inequalities += _table.count("constraints", item, 0)
        elif isinstance(item, Mapping):
            functions.append(_from_dict(name, item))
        elif hasattr(item, "lb") and hasattr(item, "ub"):
            functions.append(_from_class(name, item, dim))
        else:
            raise TypeError(f"{name} is {reprlib.repr(item)}, but must be {FORMS}")
    equalities = _table.count("equalities", equalities or 0, 0)
    return Constraints(formulas, functions, inequalities, equalities)


def _from_dict(name: str, given: Mapping[str, Any]) -> _Function:
    high = {"ineq": np.inf, "eq": 0.0}.get(str(given.get("type")).lower())
    if (
        high is None
        or not callable(given.get("fun"))
        or set(given) - {"type", "fun", "args", "jac"}
    ):
        raise ValueError(
            f'{name} is {reprlib.repr(given)}, but must have the "type" "ineq" or "eq", '
            'a callable "fun", and besides these only "args" and "jac"'
        )
    _warn_of_derivatives(given.get("jac"))
    args = given.get("args", ())
    args = tuple(args) if isinstance(args, tuple | list) else (args,)
    return _Function(name, given["fun"], args, np.array([[0.0, high]]))


def _from_class(name: str, given: Any, dim: int) -> _Function:
    if np.any(getattr(given, "keep_feasible", False)):
        raise ValueError(
            f"{name} has keep_feasible, but the search also evaluates points that break a "
            "constraint; leave it out, and let the objective give NaN at those"
        )
    _warn_of_derivatives(getattr(given, "jac", None))
    ends = [_arrays.real(f"a limit of {name}", end).ravel() for end in (given.lb, given.ub)]
    if len({end.size for end in ends} - {1}) > 1:
        raise ValueError(f"{name} has {ends[0].size} low limits, but {ends[1].size} high ones")
    low, high = np.broadcast_arrays(*ends)
    if not np.all((low <= high) & (low < np.inf) & (high > -np.inf)):
        raise ValueError(
            f"{name} has the limits {reprlib.repr(low.tolist())} and "
            f"{reprlib.repr(high.tolist())}, but each pair must have a number between them"
        )
    limits = np.column_stack([low, high])
    if not hasattr(given, "A"):
        # SciPy's Bounds limit x itself.
        return _Function(name, getattr(given, "fun", np.array), (), limits)
    matrix = given.A.toarray() if hasattr(given.A, "toarray") else given.A
    matrix = np.atleast_2d(_arrays.real(f"the matrix of {name}", matrix))
    if matrix.shape[1:] != (dim,):
        raise ValueError(
            f"the matrix of {name} has the shape {matrix.shape}, but x has {dim} coordinates"
        )
    return _Function(name, _product, (matrix,), limits)


def _product(x: Array, matrix: Array) -> Array:
    """A linear algebra library would order the sums by processor."""
    return np.asarray((matrix * x).sum(axis=1))


def _warn_of_derivatives(jac: Any) -> None:
    if callable(jac):
        _caller.warn("tcbo does not use a constraint's jac")
