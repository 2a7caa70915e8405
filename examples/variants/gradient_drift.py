"""CBO with a gradient drift (Riedl, arXiv:2211.12184), which here recovers a sparse signal.

    x ← x − λh (x − c) + S,   then   x ← x − γh ∇f(x)

S is the capped noise, and the memory is updated after both moves.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

import tcbo

Array = NDArray[np.float64]


def step(swarm: tcbo.Swarm, gradient: Callable[[Array], Array], gamma: float) -> None:
    x, h = swarm.positions, swarm.dt
    usual = -swarm.lambda_ * h * (x - swarm.consensus) + swarm.noise_term()
    swarm.step(move=usual - gamma * h * gradient(x + usual))


def recover(gamma: float = 1, truncation: float = 1, seed: int = 1) -> float:
    """The error of a signal with 8 of 200 entries, recovered from 80 measurements."""
    rng = np.random.default_rng(seed)
    a, signal = rng.normal(0, 80**-0.5, (80, 200)), np.zeros(200)
    signal[rng.choice(200, 8, replace=False)] = rng.choice([-1, 1], 8) * rng.uniform(0.5, 1.5, 8)
    b = a @ signal

    def f(x: Array) -> Array:
        return np.asarray(((x @ a.T - b) ** 2).sum(axis=1) + 0.25 * abs(x).sum(axis=1))

    swarm = tcbo.Swarm(f, 200, vectorized=True, particles=10, memory=True, seed=seed)
    swarm.noise, swarm.sigma, swarm.alpha, swarm.truncation = "anisotropic", 1.26, 100, truncation
    for _ in range(1000):
        step(swarm, lambda x: 2 * (x @ a.T - b) @ a + 0.25 * np.sign(x), gamma)
    # Least squares on the largest entries takes out the bias of the 1-norm.
    support, found = np.argsort(abs(swarm.consensus))[-20:], np.zeros(200)
    found[support] = np.linalg.lstsq(a[:, support], b, rcond=None)[0]
    return float(np.linalg.norm(found - signal))


if __name__ == "__main__":
    print(f"error with the gradient {recover():.1e}, and without it {recover(gamma=0):.1e}")
