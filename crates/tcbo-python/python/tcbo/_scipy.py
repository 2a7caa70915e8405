"""A method for `scipy.optimize.minimize`."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _habits, _table
from ._minimize import adapted, minimize
from ._result import Result

# The options of SciPy's own methods that have a meaning here, and those that have none.
SYNONYMS = {
    "maxfev": "max_evals",
    "maxfun": "max_evals",
    "rng": "seed",
    "ftol": "tolerance",
    "fatol": "tolerance",
    "catol": "constraint_tolerance",
    "feasibility_tol": "constraint_tolerance",
}
UNUSED = (
    *("xtol", "xatol", "xrtol", "gtol", "eps", "finite_diff_rel_step", "norm"),
    *("adaptive", "initial_simplex", "direc", "rhobeg", "maxcor", "maxls", "c1", "c2"),
    *("iprint", "verbose", "return_all"),
)


@dataclass(frozen=True)
class _ValueAlone:
    """With jac=True, SciPy keeps the last value and gradient in a cache that threads would share."""

    both: Callable[..., Any]

    def __call__(self, *given: Any) -> Any:
        return self.both(*given)[0]


def scipy_method(
    fun: Callable[..., Any],
    x0: ArrayLike,
    args: Any = (),
    *,
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., Any] | None = None,
    jac: Any = None,
    hess: Any = None,
    hessp: Any = None,
    tol: float | None = None,
    maxiter: int | None = None,
    disp: bool = False,
    **options: Any,
) -> Any:
    """Use as `scipy.optimize.minimize(f, x0, method=tcbo.scipy_method)`.

    Its `options` are the keywords of `tcbo.minimize`, and SciPy's `maxfev`, `maxiter` (steps) and
    `disp`. `tol` and `ftol` are our `tolerance`. As with SciPy's own methods, it is a success too
    if the budget ends with x at the bottom of its basin.
    An x0 outside the bounds is moved onto them. Derivatives are not used.
    Under lmfit, the budget is its `max_nfev`.
    The result is an `OptimizeResult` with the fields of `tcbo.Result`.
    """
    from scipy.optimize import OptimizeResult

    options["constraints"] = constraints
    unused = {"jac": jac, "hess": hess, "hessp": hessp}
    unused |= {name: options.pop(name, None) for name in UNUSED}
    for name in (name for name, given in unused.items() if given is not None):
        # The user's line is one above SciPy's, at which `_caller.warn` would stop.
        warnings.warn(f"tcbo does not use {name}", RuntimeWarning, stacklevel=3)
    for theirs, ours in SYNONYMS.items():
        given = options.pop(theirs, None)
        if given is not None and options.setdefault(ours, given) is not given:
            raise TypeError(f"{theirs} and {ours} are the same thing: give one of them")
    # lmfit does not pass its budget on. It aborts there, and keeps the last point, not the best.
    allowed = getattr(getattr(fun, "__self__", None), "max_nfev", None)
    if isinstance(allowed, int) and allowed > 1:
        options.setdefault("max_evals", allowed - 1)
    if options.get("max_evals") is not None:
        # SciPy's callers drop a result without success, so the last evaluations go to finishing.
        budget = _table.count("max_evals", options["max_evals"], 1)
        options.setdefault("polish_after", budget - min(budget // 2, 50 * (np.size(x0) + 1)))
    if tol is not None:
        options.setdefault("tolerance", tol)
    if getattr(jac, "__self__", None) is fun and type(fun).__name__ == "MemoizeJac":
        fun = _ValueAlone(vars(fun)["fun"])
    if bounds is not None:
        bounds, _ = _habits.sides(bounds)
        start = np.array(_arrays.point("x0", x0))
        # `minimize` explains lengths that do not fit.
        x0 = np.clip(start, *np.transpose(bounds)) if len(bounds) in (1, len(start)) else start
    last = None if maxiter is None else _table.count("maxiter", maxiter, 1)
    is_enough = None if callback is None else adapted(callback, lambda now: now)

    def after_step(intermediate_result: Result) -> bool:
        now = OptimizeResult(intermediate_result)
        is_asked = is_enough is not None and is_enough(now)
        return is_asked or (last is not None and now.nit >= last)

    is_watched = callback is not None or last is not None
    best = minimize(
        fun, bounds, x0, args=args, callback=after_step if is_watched else None, **options
    )
    if best.stop == "interrupted" and best.nit == last:
        best.update(status=1, message="The steps that maxiter allows are spent.")
    if best.status in (1, 2) and best.is_local_minimum:
        message = "x is a local minimum. The budget ended the search for a better one."
        best.update(success=True, status=0, message=message)
    if disp:
        print(best)
    return OptimizeResult(best)
