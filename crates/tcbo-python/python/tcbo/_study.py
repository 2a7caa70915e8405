"""Success rates, of one cell or of a grid."""

import json
import math
import numbers
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any, Never, Unpack

import numpy as np

from . import _caller, _core, _objective, _table
from ._compile import Compiled, suggested
from ._keywords import Axis, CellKeywords
from ._table import Row

Path = str | os.PathLike[str]
Rows = list[dict[str, Any]]

KEYS = _table.CELL | _table.table([Row("seed", "Count"), Row("runs", "Count")])
LISTED = {keyword: row for keyword, row in _table.CELL.items() if keyword != "objective"}
# A callable's cells have this formula in its place, and take their seeds from it.
STAND_IN = "0"


@dataclass(frozen=True)
class Trials:
    """How the runs of one cell ended: the fields of `tcbo trials --json`.

    Diverged runs count as failures. `interval` is Wilson's 95% interval of the rate, and
    `median_error` is the median of what the success rule holds against the tolerance.
    `mean_error` is its mean, and `mean_steps` and `mean_evaluations` are the cost of a run.
    """

    runs: int
    successes: int
    diverged: int
    rate: float
    interval: tuple[float, float]
    median_error: float
    mean_error: float = math.nan
    mean_steps: float = math.nan
    mean_evaluations: float = math.nan


@_table.documents(LISTED)
def trials(
    objective: _objective.Objective | None = None,
    *,
    runs: int = 1000,
    seed: _table.Seed = 1,
    args: Any = (),
    vectorized: bool = False,
    threads: int | None = None,
    progress: bool = True,
    **parameters: Unpack[CellKeywords[Never]],
) -> Trials:
    """Measure how often independent runs of a swarm find the minimiser.

    >>> trials("ackley", dim=2, particles=50, steps=400, runs=10).runs
    10

    Parameters
    ----------
    objective
        A built-in's name, or a formula or callable together with its `minimizer`. Names,
        formulas and what `compile` gives run on all cores, and other callables on this thread.
    runs
        The number of runs.
    seed
        Fixes every run.
    args, vectorized
        As in `minimize`.
    threads
        Changes only the speed. By default there is one for each core.
    progress
        Whether long work shows a bar on standard error.
    """
    _table.require_known(trials, parameters, KEYS)
    given: dict[str, Any] = {**parameters, "runs": runs, "seed": _table.seed(seed)}
    axes = {keyword: [value] for keyword, value in given.items()}
    objectives = [] if objective is None else [objective]
    (row,) = _run(objectives, axes, args, vectorized, threads, progress)
    row["interval"] = row["low"], row["high"]
    return Trials(*(row[field.name] for field in fields(Trials)))


@_table.documents(LISTED)
def sweep(
    objective: _objective.Objective | Iterable[str | Compiled] | None = None,
    *,
    study: Path | None = None,
    out: Path | None = None,
    title: str | None = None,
    runs: int | Axis | None = None,
    seed: int | Axis | None = None,
    shard: tuple[int, int] | str | None = None,
    args: Any = (),
    vectorized: bool = False,
    threads: int | None = None,
    progress: bool = True,
    **parameters: Unpack[CellKeywords[Axis]],
) -> Rows:
    """Run `trials` on every combination of some values, and give the rows of results.csv.

    >>> rows = sweep("ackley", dim=2, particles=20, sigma=[0.3, 0.6], runs=5)
    >>> [row["sigma"] for row in rows]
    [0.3, 0.6]

    A list, range or array is an axis of the grid. As in a study file, a point for `center` or
    `init_mean` is a list within a list, while a flat list for `minimizer` is one point, and one for
    `constraint` is one set of constraints.
    `pandas.DataFrame` takes the rows as they are.

    Parameters
    ----------
    objective
        As in `trials`, or several names, or several formulas.
    study
        A study file, in place of the keywords that describe the grid.
    out
        A folder that keeps the runs as they finish, for this function, `load` and `tcbo report`.
        Only what it lacks is computed. To store a callable's runs, `compile` it.
    title
        The title of the report.
    runs, seed
        By default 1000 and 1. They may be axes too.
    shard
        A pair (i, n): compute only part i of n, with i from 0. Other cells may stay "missing".
    args, vectorized, threads, progress
        As in `trials`.
    """
    _table.require_known(sweep, parameters, KEYS)
    repeats = {key: value for key, value in (("runs", runs), ("seed", seed)) if value is not None}
    given: dict[str, Any] = {**parameters, **repeats}
    part = shard_text(shard, out)
    if study is not None:
        if objective is not None or title is not None or given:
            raise TypeError("a study file describes the whole grid: give no parameters beside it")
        grid = _warned(_core.Study.read(study))
        return warned(grid.run(out, part, _threads(threads), _table.switch("progress", progress)))
    objectives = [] if objective is None else _axis("objective", objective)
    axes = {keyword: _axis(keyword, value) for keyword, value in given.items()}
    return _run(objectives, axes, args, vectorized, threads, progress, out, part, title)


def load(out: Path, study: str | None = None) -> Rows:
    """The rows of a study that `sweep`, `study` or `tcbo sweep` has stored in `out`.

    Nothing is computed. `study` is an id from `tcbo report --list`, by default that of the study
    which was run last. A measure that an earlier release did not store is None.
    """
    return warned(_core.load(out, study))


def warned(table: tuple[Rows, str | None]) -> Rows:
    """The rows. Their caveat becomes a warning."""
    rows, caveat = table
    if caveat is not None:
        _caller.warn(caveat)
    return rows


def shard_text(shard: tuple[int, int] | str | None, out: Path | None) -> str | None:
    """As `--shard` takes it."""
    if shard is not None and out is None:
        raise TypeError("a shard keeps its runs in a store: give out= too")
    return "/".join(map(str, shard)) if isinstance(shard, tuple | list) else shard


def axis(keyword: str, given: Any) -> list[Any]:
    """The values that a keyword takes."""
    is_scalar = isinstance(given, str | Mapping) or getattr(given, "ndim", None) == 0
    if is_scalar or callable(given) or not isinstance(given, Iterable):
        return [given]
    values = list(given)
    if not values:
        raise ValueError(f"the list for {keyword} is empty: add a value, or leave it out")
    return values


def _axis(keyword: str, given: Any) -> list[Any]:
    values = axis(keyword, given)
    if keyword == "constraint" and all(isinstance(value, str) for value in values):
        return [values]
    # Where a list of numbers makes no sense as an axis, it is one point, interval or set.
    has_numbers = any(
        isinstance(value, numbers.Real) or getattr(value, "shape", None) == () for value in values
    )
    is_one = keyword == "minimizer" or KEYS[keyword].kind == "Text"
    return [values] if is_one and has_numbers and values[0] is not given else values


def _is_one_number(point: Any) -> bool:
    return "," not in point if isinstance(point, str) else np.ndim(point) == 0


def _threads(threads: int | None) -> int | None:
    return None if threads is None else _table.count("threads", threads, 1, 2**32 - 1)


def _warned(grid: _core.Study) -> _core.Study:
    if grid.caveat is not None:
        _caller.warn(grid.caveat)
    return grid


def _grid(
    axes: Mapping[str, list[Any]], title: str | None, *compiled: _core.Compiled
) -> _core.Study:
    """By way of a study file, so that the ids and checks are those of `tcbo sweep`."""
    keys: dict[str, Any] = {} if title is None else {"title": title}
    for keyword, values in axes.items():
        keys[KEYS[keyword].name] = [_table.spell(keyword, KEYS[keyword], x) for x in values]
    if "constraint" in keys:
        keys["constraint"] = [[conditions] for conditions in keys["constraint"]]
    lines = (f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in keys.items())
    return _warned(_core.Study.parse("\n".join(lines), compiled))


def _run(
    objectives: list[Any],
    axes: dict[str, list[Any]],
    args: Any,
    vectorized: bool,
    threads: int | None,
    progress: bool,
    out: Path | None = None,
    shard: str | None = None,
    title: str | None = None,
) -> Rows:
    progress = _table.switch("progress", progress)
    if bool(objectives) == ("expr" in axes):
        raise TypeError("give either objective= or expr=")
    are_names = [isinstance(one, str) and _objective.is_name(one) for one in objectives]
    if not (objectives and all(are_names)) and "minimizer" not in axes:
        raise TypeError("success is measured against the minimiser: give minimizer=, as [1, -2]")
    if all(isinstance(one, str | Compiled) for one in objectives):
        compiled = [one for one in objectives if isinstance(one, Compiled)]
        functions = [_objective.of_compiled(one, one.dim, args) for one in compiled]
        _objective.require_no_args(args)
        objectives = [one.name if isinstance(one, Compiled) else one for one in objectives]
        axes = {"dim": [compiled[0].dim]} | axes if compiled else axes
        if any(are_names) and not all(are_names):
            raise ValueError("names and formulas cannot share an axis: make a sweep for each")
        named = {"objective" if any(are_names) else "expr": objectives} if objectives else {}
        return _grid(named | axes, title, *functions).run(out, shard, _threads(threads), progress)[
            0
        ]

    if len(objectives) > 1:
        raise TypeError("only names or formulas can be an axis: make a sweep for each callable")
    function = _objective.bind(objectives[0], vectorized, args)
    if out is not None:
        raise TypeError("a store cannot tell callables apart: give tcbo.compile(f, dim), or no out")
    if _threads(threads) not in (None, 1):
        raise ValueError("a callable runs on this thread: give tcbo.compile(f, dim), or no threads")
    if "dim" not in axes and any(_is_one_number(point) for point in axes["minimizer"]):
        raise TypeError(
            "a callable and a single number for minimizer fit every dimension: give dim=, "
            "or the minimiser as a list of all its coordinates"
        )
    grid = _grid({"expr": [STAND_IN]} | axes, title)
    with suggested(progress):
        rows, _ = grid.run_with(function, progress)
    label = getattr(objectives[0], "__name__", type(objectives[0]).__name__)
    return [{"objective": label} | {k: v for k, v in row.items() if k != "expr"} for row in rows]
