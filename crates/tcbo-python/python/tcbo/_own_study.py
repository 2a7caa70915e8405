"""A study of the user's own runs."""

import copy
import functools
import inspect
import itertools
import numbers
import os
import reprlib
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

import numpy as np

from . import _arrays, _core, _study, _table, _workers
from ._compile import Compiled
from ._study import Path, Rows

Run = Callable[..., Mapping[str, Any]]
Readings = list[tuple[str, bool | float | list[float]]]


def study(
    run: Run,
    *,
    name: str,
    runs: int = 100,
    seed: _table.Seed = 1,
    out: Path | None = None,
    title: str = "",
    shard: tuple[int, int] | str | None = None,
    workers: int = 1,
    progress: bool = True,
    **parameters: Any,
) -> Rows:
    """Repeat a function of your own on every combination of some values, and summarise each.

    >>> def run(seed, size):
    ...     x = np.random.default_rng(seed).normal(size=size)
    ...     return {"error": abs(x.mean()), "success": abs(x.mean()) < 0.1, "sum": x.cumsum()}
    >>> rows = study(run, name="means-1", size=[10, 1000], runs=50)
    >>> rows[1]["error_high"] < rows[0]["error_low"], len(rows[0]["sum_mean"])
    (True, 10)

    A row has the parameters, `seed`, `runs` and `status`, and for each measure `NAME_mean`,
    `NAME_median`, `NAME_low` and `NAME_high`. The last two bound the mean's 95% interval. For a
    curve, each of the four is a list over the steps.

    Parameters
    ----------
    run
        It is called as `run(seed, **parameters)`, and must draw all that is random from that seed,
        an integer below 2**32. It returns a dict of numbers, of True or False, or of curves: flat
        arrays with a number for each step. A curve that ends early keeps its last value.
    name
        It stands for the function in the store, which cannot see its code. A changed function
        needs a new name, or the old one's runs are taken for its own. The seeds stay the same.
    runs
        The number of runs of each cell.
    seed
        With a cell's parameters, it fixes the seeds of the cell's runs.
    out, title, shard, progress
        As in `sweep`. With `out`, an exception or Ctrl-C loses no finished run.
    workers
        The number of processes, or -1 for one for each core. It changes only the speed.
    **parameters
        A list, tuple, range or array is an axis of the grid. A value is a number, text, True,
        False, None, a function or class, which is known by its name, or a list or dict of these.
    """
    if not isinstance(name, str) or not isinstance(title, str):
        raise TypeError(f"name and title are {name!r} and {title!r}, but must be text")
    axes = {key: _study.axis(key, given) for key, given in parameters.items()}
    measure = functools.partial(_measure, run, _takes_seed_by_name(run, axes), axes)
    is_all = isinstance(workers, numbers.Integral) and workers == -1
    workers = _table.count(
        "workers", os.cpu_count() if is_all else workers, 1, _workers.MAX_WORKERS
    )
    settings = {
        "name": name,
        "title": title,
        "axes": [(key, [_value(key, value) for value in axis]) for key, axis in axes.items()],
        "seed": _table.seed(seed),
        "runs": _table.count("runs", runs, 1),
        "out": out,
        "shard": _study.shard_text(shard, out),
        "threads": workers,
        "progress": _table.switch("progress", progress),
    }
    table = _core.study(measure, settings) if workers == 1 else _in_processes(measure, settings)
    rows = _study.warned(table)
    for row, values in zip(rows, itertools.product(*axes.values()), strict=True):
        row.update((key, x) for key, x in zip(axes, values, strict=True) if not callable(x))
    return rows


def _in_processes(
    measure: Callable[[tuple[int, int]], Readings], settings: Mapping[str, Any]
) -> tuple[Rows, str | None]:
    """This thread only waits. On Ctrl-C it ends the processes, and with them the scheduler."""
    with ThreadPoolExecutor(1) as thread, _workers.pool(measure, settings["threads"]) as map_:
        table = thread.submit(_core.study, lambda call: next(iter(map_([call]))), settings)
        # On Windows, a wait without a time-out is deaf to Ctrl-C.
        while not table.done():
            wait([table], timeout=0.1)
    return table.result()


def _takes_seed_by_name(run: Run, axes: Mapping[str, Any]) -> bool:
    """Refuses a function that the parameters do not fit, before anything is stored."""
    if not callable(run):
        raise TypeError(f"run is {reprlib.repr(run)}, but must be a function of a seed")
    signature = inspect.signature(run)
    seed = signature.parameters.get("seed")
    by_name = seed is not None and seed.kind != seed.POSITIONAL_ONLY
    try:
        signature.bind(seed=0, **axes) if by_name else signature.bind(0, **axes)
    except TypeError as error:
        call = ", ".join(["seed", *(f"{key}=…" for key in axes)])
        hint = "; workers= runs it in parallel" if "threads" in axes else ""
        raise TypeError(f"the function cannot be called as run({call}): {error}{hint}") from None
    return by_name


def _value(key: str, value: Any) -> str | float:
    """What stands for a parameter's value in seeds, the store and the report."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, bool) or value is None:
        return str(value).lower()
    if isinstance(value, str | float):
        return value
    if isinstance(value, int):
        return str(value)
    if isinstance(value, list | tuple):
        return f"({', '.join(_part(key, part) for part in value)})"
    if isinstance(value, Mapping):
        pairs = sorted(f"{name}: {_part(key, part)}" for name, part in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, Compiled):
        return value.name
    # A closure or an object's method has data that its name does not show.
    has_data = inspect.ismethod(value) or getattr(value, "__closure__", None)
    is_named = callable(value) and getattr(value, "__name__", "").isidentifier()
    if is_named and not has_data:
        return str(value.__name__)
    raise TypeError(
        f"{key} has the value {reprlib.repr(value)}, which a store could not tell from another: "
        "pass a name for it, and look it up in the function"
    )


def _part(key: str, value: Any) -> str:
    spelled = _value(key, value)
    return repr(spelled + 0.0).removesuffix(".0") if isinstance(spelled, float) else spelled


def _measure(
    run: Run, by_name: bool, axes: Mapping[str, list[Any]], call: tuple[int, int]
) -> Readings:
    """One run, from the number of its cell and its seed."""
    cell, seed = call
    places = np.unravel_index(cell, [1, *map(len, axes.values())])[1:]
    values = {key: axes[key][place] for key, place in zip(axes, places, strict=True)}
    # A run may change its array or list in place, and the next one must not see that.
    values = {key: copy.deepcopy(value) for key, value in values.items()}
    returned = run(seed=seed, **values) if by_name else run(seed, **values)
    if not isinstance(returned, Mapping) or not all(isinstance(key, str) for key in returned):
        raise TypeError(
            f"the run returned {reprlib.repr(returned)}, but must return named numbers, "
            'such as {"error": 0.2, "success": True}'
        )
    return [(key, _reading(key, value)) for key, value in returned.items()]


def _reading(key: str, value: Any) -> bool | float | list[float]:
    array = _arrays.real(f"the measure {key!r}", value)
    if array.ndim > 1:
        raise ValueError(
            f"the measure {key!r} has the shape {array.shape}, but must be a number or a flat array"
        )
    is_flag = array.ndim == 0 and np.asarray(value).dtype == bool
    return bool(array) if is_flag else array.tolist()
