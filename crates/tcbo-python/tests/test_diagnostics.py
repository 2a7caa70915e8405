"""Each estimator against its definition in NumPy."""

import numpy as np
import pytest

from tcbo import diagnostics

POINTS = np.random.default_rng(1).normal(size=(6, 500)).astype(np.float32).T[:, ::2]
X = POINTS.astype(float)
CENTER = [0.5, 0, -1]
R = np.sort(np.linalg.norm(X - CENTER, axis=1))


@pytest.mark.parametrize(
    "estimator, argument, expected",
    [
        (diagnostics.wasserstein, 3, np.mean(R**3) ** (1 / 3)),
        (diagnostics.log_moment, 3, np.log(np.mean(R**3))),
        (diagnostics.mass_within, 2, np.mean(R <= 2)),
        (diagnostics.tail_index, 20, 1 / np.mean(np.log(R[-20:] / R[-21]))),
        (diagnostics.log_exp_moment, 5, np.log(np.mean(np.exp(R**2 / 25)))),
    ],
)
def test_of_distances(estimator, argument, expected):
    estimate = estimator(POINTS, argument, center=CENTER)
    assert estimate.low < estimate.value < estimate.high
    assert estimate.value == pytest.approx(expected)


def test_the_sub_gaussian_norm_and_its_flag():
    norm = diagnostics.psi2_norm(POINTS, center=CENTER)
    assert np.mean(np.exp(R**2 / norm.value**2)) == pytest.approx(2)
    assert norm.reliable and norm.high < np.inf
    with_an_outlier = diagnostics.psi2_norm(np.vstack([X, [100, 0, 0]]))
    assert not with_an_outlier.reliable and with_an_outlier.high == np.inf


def test_principal_axes():
    points = X @ [[3, 1, 0], [0, 1, 0], [1, 0, 0.2]] + 5
    axes, covariance = diagnostics.principal_axes(points), np.cov(points.T)
    assert axes.variances == pytest.approx(np.linalg.eigvalsh(covariance)[::-1])
    assert axes.directions.T * axes.variances @ axes.directions == pytest.approx(covariance)
    assert axes.condition_number == pytest.approx(np.linalg.cond(covariance))
    offsets = (points - points.mean(axis=0)) @ axes.directions.T
    norms = [norm.value for norm in axes.psi2_norms]
    assert np.mean(np.exp((offsets / norms) ** 2), axis=0) == pytest.approx(2)
    assert axes.worst_psi2_norm.value == max(norms)


def test_the_distance_between_gaussians():
    others = X[:99, ::-1] @ [[3, 1, 0], [0, 1, 0], [1, 0, 0.2]] + 1
    a, b = np.cov(X.T), np.cov(others.T)
    shift = np.sum((X.mean(axis=0) - others.mean(axis=0)) ** 2)
    square = shift + np.trace(a + b) - 2 * np.sqrt(np.linalg.eigvals(a @ b).real).sum()
    assert diagnostics.gaussian_wasserstein(POINTS, others) == pytest.approx(np.sqrt(square))
    with pytest.raises(ValueError, match="second sample's dimension is 2"):
        diagnostics.gaussian_wasserstein(POINTS, others[:, :2])


def test_moments():
    assert diagnostics.mean(POINTS.tolist()).value == pytest.approx(X.mean(axis=0))
    assert diagnostics.covariance(POINTS).value == pytest.approx(np.cov(X.T))


def test_laplace():
    weights = np.exp(-2 * X[:, 0])
    found = diagnostics.laplace(POINTS, POINTS[:, 0], 2)
    assert found.soft_minimum.value == pytest.approx(-np.log(weights.mean()) / 2)
    assert found.effective_size == pytest.approx(weights.sum() ** 2 / (weights**2).sum())
    assert found.consensus == pytest.approx(weights @ X / weights.sum())


def test_power_law():
    estimate = diagnostics.power_law_exponent([1, 2, 4], [[1, 4, 16], [2, 8, 32]])
    assert estimate.value == pytest.approx(2)
