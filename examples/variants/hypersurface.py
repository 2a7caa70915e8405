"""CBO on a hypersurface (Fornasier, Huang, Pareschi and Sünnen, arXiv:2001.11994).

    x ← Π(x + T (λh c + S) − (hσ²/2) A² (d − 1) x),      T = I − x xᵀ,   A = min(‖x − c‖, M)

This is the step on the unit sphere, with the capped isotropic noise S. The domain supplies Π.
"""

import numpy as np
from numpy.typing import NDArray

import tcbo

Array = NDArray[np.float64]


def step(swarm: tcbo.Swarm, increments: Array | None = None) -> None:
    x, c, h = swarm.positions, swarm.consensus, swarm.dt
    push = swarm.lambda_ * h * c + swarm.noise_term(increments=increments)
    tangent = push - x * (x * push).sum(axis=1, keepdims=True)
    amplitude = np.minimum(np.linalg.norm(x - c, axis=1, keepdims=True), swarm.truncation)
    swarm.step(move=tangent - h * swarm.sigma**2 / 2 * amplitude**2 * (swarm.dim - 1) * x)


def least_eigenvalue(matrix: Array, truncation: float = 1, seed: int = 1) -> float:
    """The minimum of xᵀ matrix x over the unit sphere."""

    def f(x: Array) -> Array:
        return np.asarray((x @ matrix * x).sum(axis=1))

    swarm = tcbo.Swarm(f, len(matrix), vectorized=True, domain="sphere:1", seed=seed)
    swarm.dt, swarm.sigma, swarm.truncation = 0.1, 0.6, truncation
    for _ in range(300):
        step(swarm)
    return swarm.best.value


if __name__ == "__main__":
    second_difference = 2 * np.eye(5) - np.eye(5, k=1) - np.eye(5, k=-1)
    print("found", least_eigenvalue(second_difference), "for", 2 - np.sqrt(3))
