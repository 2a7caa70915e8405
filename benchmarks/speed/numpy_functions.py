"""Ten objectives, each written in the manner of some other package's users."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import rosen
from workloads import Array

DIM = 15
RNG = np.random.default_rng(1)
ROTATION = np.linalg.qr(RNG.normal(size=(DIM, DIM)))[0]
TIMES = np.linspace(0, 5, 2000)
SIGNAL = 2 * np.exp(-0.7 * TIMES) + 0.5 + RNG.normal(0, 0.1, TIMES.size)
FEATURES = RNG.normal(size=(200, 5))
LABELS = RNG.random(200) < 1 / (1 + np.exp(-FEATURES.sum(axis=1)))


class Function(NamedTuple):
    """An objective, and how it is called."""

    f: Callable[[Array], Array]
    dim: int
    vectorized: bool


def sphere(x: Array) -> Array:
    return np.sum(x**2, axis=1)


def ackley(x: Array) -> Array:
    funnel = -20 * np.exp(-0.2 * np.linalg.norm(x, axis=-1) / np.sqrt(x.shape[-1]))
    return funnel - np.exp(np.cos(2 * np.pi * x).mean(axis=-1)) + 20 + np.e


def rotated_rastrigin(x: Array) -> Array:
    z = (x - 1) @ ROTATION.T
    return 10 * DIM + (z**2 - 10 * np.cos(2 * np.pi * z)).sum(-1)


def schwefel_1_2(x: Array) -> Array:
    return (np.cumsum(x, axis=1) ** 2).sum(axis=1)


def logistic_regression(w: Array) -> Array:
    scores = w @ FEATURES.T
    return np.mean(np.logaddexp(0, scores) - LABELS * scores, axis=1)


def ellipsoid(x: Array) -> Array:
    return sum(1e6 ** (np.arange(len(x)) / (len(x) - 1)) * np.asarray(x) ** 2)


def griewank(x: Array) -> Array:
    total, product = 0, 1
    for i, xi in enumerate(x):
        total += xi**2 / 4000
        product *= np.cos(xi / np.sqrt(i + 1))
    return total - product + 1


def himmelblau(point: Array) -> Array:
    x, y = point
    return (x**2 + y - 11) ** 2 + (x + y**2 - 7) ** 2


def decay_fit(parameters: Array) -> Array:
    height, rate, level = parameters
    residuals = SIGNAL - (height * np.exp(-rate * TIMES) + level)
    return residuals @ residuals


FUNCTIONS = {
    "Sphere, by rows": Function(sphere, DIM, True),
    "Ackley, by rows": Function(ackley, DIM, True),
    "Rotated Rastrigin, by rows": Function(rotated_rastrigin, DIM, True),
    "Schwefel 1.2, by rows": Function(schwefel_1_2, DIM, True),
    "Logistic regression on 200 data, by rows": Function(logistic_regression, 5, True),
    "`scipy.optimize.rosen`": Function(rosen, DIM, False),
    "Ellipsoid, with Python's `sum`": Function(ellipsoid, DIM, False),
    "Griewank, as a loop": Function(griewank, DIM, False),
    "Himmelblau": Function(himmelblau, 2, False),
    "A decay fitted to 2000 data": Function(decay_fit, 3, False),
}
