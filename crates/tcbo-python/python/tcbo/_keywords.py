"""The keywords, for type checkers and editors. A test holds them to the engine's table."""

from collections.abc import Iterable, Sequence
from typing import Any, Generic, TypedDict, TypeVar

from numpy.typing import ArrayLike

# What else a keyword may be: nothing (Never), or in a sweep an axis of values.
Or = TypeVar("Or")
Axis = Iterable[Any]


class StepKeywords(TypedDict, Generic[Or], total=False):
    dt: float | Or
    lambda_: float | Or
    sigma: float | Or
    alpha: float | Or
    noise: str | Or
    amplitude: str | Or
    truncation: float | Or
    radius: float | None | Or
    center: ArrayLike | Or
    alpha_growth: float | Or
    alpha_max: float | Or
    ess: float | None | Or
    memory: bool | Or
    memory_lambda: float | Or
    memory_sigma: float | Or
    batch: int | None | Or
    batch_update: str | Or
    kernel_width: float | None | Or
    heaviside: bool | Or
    domain: str | Sequence[str | float] | None | Or
    confine: str | Or
    kernel_alpha: bool | Or
    sigma_decay: float | Or
    truncation_decay: float | Or
    floor: float | Or
    kick: float | Or
    kick_below: float | Or
    inertia: float | Or
    constraint: str | Sequence[str] | None | Or
    penalty: float | Or
    penalty_growth: float | Or


class SwarmKeywords(StepKeywords[Or], total=False):
    particles: int | Or
    init_mean: ArrayLike | Or
    init_std: float | Or
    init_box: tuple[float, float] | str | None | Or


class CellKeywords(SwarmKeywords[Or], total=False):
    expr: str | Or
    minimizer: ArrayLike | Or
    dim: int | Or
    steps: int | Or
    success: str | Or
    tolerance: float | Or
    stop_spread: float | Or


class SearchKeywords(StepKeywords[Or], total=False):
    dim: int | None
    start: ArrayLike | None
    scale: ArrayLike | None
    log: int | Iterable[int] | None
    integer: int | Iterable[int] | None
    integrality: ArrayLike | None
    maximize: bool
    tolerance: float | None
    constraints: object
    equalities: int | None
    constraint_tolerance: float | None
    noisy: bool
    polish_after: int | None
    parallel: int | None
    max_evals: float | None
    max_restarts: int | None
    target: float | None
    stall: float | None
    time_limit: float | None
    particles: int | None
    paper: bool
