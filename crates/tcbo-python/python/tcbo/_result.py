"""What a search found."""

from typing import Any

from . import _caller, _core
from ._arrays import Array

# The status and message of each reason to stop. Status 0 is a success.
STOPS = {
    "converged": (0, "Swarm after swarm ended at the same minimum."),
    "target": (0, "A value reached the target."),
    "stall": (0, "No better value came for `stall` evaluations."),
    "max-restarts": (0, "The last swarm that max_restarts allows has ended."),
    "max-evals": (1, "The evaluations are spent; a larger max_evals may find a better point."),
    "time-limit": (2, "The time is up; a larger time_limit may find a better point."),
    "unbounded": (3, "The best point ran away on an open side, so there may be no minimum."),
    "constant": (4, "Every finite value was the same, so x is no better than any other point."),
    "infeasible": (5, "No feasible point was found; x violates the constraints least."),
    "interrupted": (99, "The search has not finished."),
}


class Result(dict[str, Any]):
    """The best point of a search. As in SciPy, each field is an attribute and a key.

    Attributes
    ----------
    x, fun
        The best point that was evaluated, and exactly what the objective gave there.
    maxcv, violation
        The most by which x misses a constraint. If any point was within `constraint_tolerance`,
        x is the best of those, and otherwise the one that misses least.
    nfev, nit
        The numbers of evaluations and of steps.
    success, status, message
        Whether the search converged or met your `target`, `stall` or `max_restarts`, the same as a
        number (0 if so), and the reason in words. No method can promise that a minimum is global.
    stop
        The reason as `tcbo minimize` names it, such as "converged" or "max-evals".
    is_local_minimum
        Whether x is known to be the bottom of its basin, whatever ended the search.
    failed_evaluations
        How many values were NaN or infinite.
    improvements
        The best-so-far curve, as pairs of an evaluation's number and its value.
    standard_error
        Only with `noisy`: x is usually a swarm's consensus, fun is a mean of fresh evaluations there,
        and this is the standard error of that mean. It is infinite before the first such mean.
    seed
        The seed that repeats the search.

    A callback gets only x, fun, nfev, nit and maxcv.
    """

    x: Array
    fun: float
    maxcv: float
    violation: float
    nfev: int
    nit: int
    success: bool
    status: int
    message: str
    stop: str
    is_local_minimum: bool
    failed_evaluations: int
    improvements: list[tuple[int, float]]
    seed: int
    standard_error: float

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"a result has no field {name!r}, only {', '.join(self)}")
        return self[name]

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value

    def __dir__(self) -> list[str]:
        return list(self)

    def __repr__(self) -> str:
        shown = ((name, value) for name, value in self.items() if name != "improvements")
        return "\n".join(f"{name:>18}: {value}" for name, value in shown)


def result_of(search: _core.Optimizer, seed: int) -> Result:
    """Raises ValueError if no value was finite."""
    x, fun, nfev, failed, stop = search.minimum()
    status, message = STOPS.get(stop, (98, stop))
    violation, (error, _) = search.violation(), search.noise()
    return Result(
        message=message,
        success=status == 0,
        status=status,
        stop=stop,
        is_local_minimum=search.is_local_minimum(),
        fun=fun,
        x=x,
        maxcv=violation,
        violation=violation,
        nfev=nfev,
        nit=search.steps,
        failed_evaluations=failed,
        seed=seed,
        improvements=search.improvements(),
        **({} if error is None else {"standard_error": error}),
    )


def final_result(search: _core.Optimizer, seed: int) -> Result:
    """The result, with warnings about what may mislead in it."""
    best = result_of(search, seed)
    if best.stop == "infeasible":
        _caller.warn(f"{best.message[:-1]}, by {best.maxcv:.3g}")
    error, is_noisy = search.noise()
    if is_noisy and error is None:
        _caller.warn(
            "one point has given two different values, so fun is only the luckiest draw; "
            "if the objective is random, give noisy=True"
        )
    return best
