"""`minimize`."""

import contextlib
import inspect
from collections.abc import Callable
from typing import Any, Literal, Never, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _evaluation, _habits, _objective, _settings, _table, _workers
from ._arrays import Array
from ._compile import Compiled
from ._keywords import SearchKeywords
from ._result import Result, final_result, result_of

MAX_THREADS = 1024


@_table.documents(_settings.OWN)
@_habits.refuses_start_and_sigma
def minimize(
    fun: _objective.Objective,
    bounds: Any = None,
    x0: ArrayLike | None = None,
    *,
    args: Any = (),
    vectorized: bool = False,
    seed: _table.Seed = 1,
    callback: Callable[..., Any] | None = None,
    threads: int | None = None,
    workers: int | _workers.Map = 1,
    on_failure: Literal["stop", "skip"] = "stop",
    progress: bool = True,
    **options: Unpack[SearchKeywords[Never]],
) -> Result:
    """Look for the global minimum of a function, without derivatives and with nothing to tune.

    >>> best = minimize("(x1 - 3)^2 + abs(x2 - 1)", bounds=[(-5, 5), (0, None)])
    >>> best.x.round(6).tolist()
    [3.0, 1.0]

    An exception from `fun`, or the KeyboardInterrupt of Ctrl-C, comes back as itself, with the
    best point so far in its attribute `result`. If no value is finite, ValueError is raised.

    Parameters
    ----------
    fun
        A callable `fun(x, *args)`, a formula, or a built-in's name. A value that is NaN or
        infinite marks a point as failed.
    bounds
        A pair (low, high) for each coordinate, one pair for all, or a `scipy.optimize.Bounds`.
        None leaves an end open. No point outside is evaluated.
    x0
        The first point, and the centre of the first swarm.
    args
        Further arguments of `fun`.
    vectorized
        Whether `fun` takes an (N, d) array, and gives N values. The result is the same.
    seed
        Fixes the search. None takes a new seed, and NumPy's generators and seed sequences give one.
    callback
        Called after each step with the best x, or with a `Result` if its one parameter is named
        `intermediate_result`. With two parameters it gets x and the share of the budget that is
        spent, and with three x, its value and 0. To end the search it returns True or raises
        StopIteration.
    threads
        Points to evaluate at once. It changes only the speed, and pays if `fun` is slow and
        releases the interpreter's lock. By default it is `parallel`, or 1.
    workers
        The same with processes: their number (-1 for all cores), or a `map` such as that of a
        Dask client or an MPI pool.
    on_failure
        With "skip", an exception from `fun` or a constraint marks a failed point. The first gets a warning.
    progress
        Whether long work shows a bar.
    """
    _table.require_known(minimize, options, _settings.ROWS)
    if isinstance(fun, Compiled) and options.get("dim") is None:
        options["dim"] = fun.dim
    settings, constraints = _settings.settings(bounds, x0, seed, options)
    search = _core.Optimizer(settings, None, 0)
    if threads is None:
        is_spread = vectorized or workers != 1
        threads = 1 if is_spread else min(int(options.get("parallel") or 1), MAX_THREADS)
    threads = _table.count("threads", threads, 1, MAX_THREADS)
    is_enough = None if callback is None else _listener(callback, search.budget)
    try:
        with _evaluation.prepared(
            fun,
            settings["dim"],
            vectorized=vectorized,
            args=args,
            threads=threads,
            workers=workers,
            on_failure=on_failure,
            constraints=constraints,
        ) as function:
            search.run(function, threads, _table.switch("progress", progress), is_enough)
    except BaseException as error:
        # There may be no best point yet, and the exception may take no attributes.
        with contextlib.suppress(ValueError, AttributeError, TypeError):
            _attach(error, result_of(search, settings["seed"]))
        raise
    return final_result(search, settings["seed"])


def _attach(error: BaseException, best: Result) -> None:
    if isinstance(getattr(error, "result", best), Result):
        vars(error)["result"] = best
    if isinstance(error, KeyboardInterrupt):
        error.add_note(
            f"The best point so far is x = {best.x.tolist()}, with the value {best.fun}. "
            "This exception's attribute `result` has it."
        )
    elif isinstance(error, ArithmeticError) or "domain" in str(error):
        error.add_note(
            "The search also tries points on the bounds, and several scales from the start. Give "
            'bounds within which the objective is defined, or on_failure="skip".'
        )


def adapted(
    callback: Callable[..., Any], second: Callable[[Result], Any]
) -> Callable[[Result], bool]:
    """A callback in any of SciPy's forms, as one that takes a result and says whether to end."""
    try:
        parameters = inspect.signature(callback).parameters.values()
    except ValueError:
        parameters = inspect.signature(lambda x: None).parameters.values()
    wants_result = [parameter.name for parameter in parameters] == ["intermediate_result"]
    needed = sum(p.default is p.empty and p.kind <= p.POSITIONAL_OR_KEYWORD for p in parameters)

    def is_enough(now: Result) -> bool:
        more = {2: (second(now),), 3: (now.fun, 0)}.get(needed, ())
        try:
            if wants_result:
                answer = callback(intermediate_result=now)
            else:
                answer = callback(now.x, *more)
        except StopIteration:
            return True
        # What a logging call happens to return, such as a count of characters, ends nothing.
        return isinstance(answer, bool | np.bool_) and bool(answer)

    return is_enough


def _listener(
    callback: Callable[..., Any], budget: int
) -> Callable[[Array, float, int, int, float], bool]:
    is_enough = adapted(callback, lambda now: now.nfev / budget)
    return lambda x, fun, nfev, nit, maxcv: is_enough(
        Result(x=x, fun=fun, nfev=nfev, nit=nit, maxcv=maxcv)
    )
