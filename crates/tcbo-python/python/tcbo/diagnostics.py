"""Moments, tails, shape and the Laplace principle, on an (N, d) array of two or more finite points.

r is a point's distance to `center`, which is one number for all coordinates or a point. Every
interval has the level 99%, and takes the points to be independent.

>>> points = np.random.default_rng(1).normal(size=(10_000, 4))
>>> round(wasserstein(points, p=2).value, 1)
2.0
"""

from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _core, _table
from ._arrays import Array

__all__ = [
    "Estimate",
    "Laplace",
    "PrincipalAxes",
    "covariance",
    "gaussian_wasserstein",
    "laplace",
    "log_exp_moment",
    "log_moment",
    "mass_within",
    "mean",
    "power_law_exponent",
    "principal_axes",
    "psi2_norm",
    "tail_index",
    "wasserstein",
]

_Value = TypeVar("_Value", float, Array)


class Estimate(NamedTuple, Generic[_Value]):
    """A number or an array, with its interval.

    It is not `reliable` if a few points carry it. The truth may then be far off, or infinite.
    """

    value: _Value
    low: _Value
    high: _Value
    reliable: bool


class Laplace(NamedTuple):
    """Under the weights w = exp(-alpha f): -log(E w) / alpha, (Σ w)² / Σ w², and Σ w x / Σ w."""

    soft_minimum: Estimate[float]
    effective_size: float
    consensus: Array


class PrincipalAxes(NamedTuple):
    """The eigenvectors of the covariance as rows, widest first, and the variances along them.

    The condition number is the largest variance over the least, and inf for a flat sample. The
    sub-Gaussian norms are those of the offsets from the mean along each axis. A Gaussian's is
    √(8/3) standard deviations, and their intervals are too narrow.
    """

    directions: Array
    variances: Array
    condition_number: float
    psi2_norms: list[Estimate[float]]
    worst_psi2_norm: Estimate[float]


def _moments(points: ArrayLike, order: int) -> Estimate[Array]:
    array = _arrays.points("points", points)
    fields = np.transpose(_core.moments(array, order == 2)).reshape(4, *array.shape[1:] * order)
    return Estimate(fields[0], fields[1], fields[2], bool(fields[3].all()))


def _of_distances(
    name: str, points: ArrayLike, center: ArrayLike, argument: float
) -> Estimate[float]:
    array, middle = _arrays.points("points", points), _arrays.point("center", center)
    middle = middle * array.shape[1] if len(middle) == 1 else middle
    return Estimate(*_core.of_distances(array, middle, name, argument))


def _float(keyword: str, value: Any) -> float:
    return float(_table.number(keyword, value))


def mean(points: ArrayLike) -> Estimate[Array]:
    """The mean, coordinate by coordinate."""
    return _moments(points, 1)


def covariance(points: ArrayLike) -> Estimate[Array]:
    """The unbiased covariance matrix, for d up to 1024."""
    return _moments(points, 2)


def principal_axes(points: ArrayLike) -> PrincipalAxes:
    """The sample's shape, for d up to 1024."""
    array = _arrays.points("points", points)
    directions, variances, condition, norms, worst = _core.principal_axes(array)
    each = [Estimate(*norm) for norm in norms]
    return PrincipalAxes(
        np.array(directions), np.array(variances), condition, each, Estimate(*worst)
    )


def gaussian_wasserstein(points: ArrayLike, others: ArrayLike) -> float:
    """W₂ between the Gaussians that have the two samples' means and covariances."""
    first, second = _arrays.points("points", points), _arrays.points("others", others)
    return _core.gaussian_wasserstein(first, second)


def wasserstein(points: ArrayLike, p: float = 2, *, center: ArrayLike = 0) -> Estimate[float]:
    """(E r^p)^(1/p), the Wasserstein distance to a point mass at the centre."""
    return _of_distances("wasserstein", points, center, _float("p", p))


def log_moment(points: ArrayLike, p: float, *, center: ArrayLike = 0) -> Estimate[float]:
    """log E r^p, which does not overflow where E r^p would."""
    return _of_distances("log_moment", points, center, _float("p", p))


def mass_within(points: ArrayLike, radius: float, *, center: ArrayLike = 0) -> Estimate[float]:
    """P(r ≤ radius)."""
    return _of_distances("mass_within", points, center, _float("radius", radius))


def tail_index(points: ArrayLike, largest: int, *, center: ArrayLike = 0) -> Estimate[float]:
    """Hill's estimate of a in P(r > x) ~ x^-a, from the `largest` distances; √N is common."""
    return _of_distances("tail_index", points, center, _table.count("largest", largest))


def log_exp_moment(points: ArrayLike, kappa: float, *, center: ArrayLike = 0) -> Estimate[float]:
    """log E exp(r²/kappa²). The law is sub-Gaussian if this is finite for some kappa."""
    return _of_distances("log_exp_moment", points, center, _float("kappa", kappa))


def psi2_norm(points: ArrayLike, *, center: ArrayLike = 0) -> Estimate[float]:
    """The sub-Gaussian norm: the least kappa with E exp(r²/kappa²) ≤ 2."""
    return _of_distances("psi2_norm", points, center, 0)


def laplace(points: ArrayLike, values: ArrayLike, alpha: float) -> Laplace:
    """The Laplace principle for points at which the objective has these `values`."""
    array = _arrays.points("points", points)
    listed = _arrays.values(values, len(array), "values").tolist()
    soft_minimum, size, consensus = _core.weighted(array, listed, _float("alpha", alpha))
    return Laplace(Estimate(*soft_minimum), size, np.array(consensus))


def power_law_exponent(xs: ArrayLike, runs: ArrayLike) -> Estimate[float]:
    """The b in E y = a x^b. Each row of `runs` is an independent run, with a y for each x."""
    ys = _arrays.points("runs", runs).tolist()
    return Estimate(*_core.power_law_exponent(_arrays.point("xs", xs), ys))
