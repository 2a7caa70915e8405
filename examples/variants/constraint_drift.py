"""CBO with a drift toward g = 0 (Carrillo, Jin, Zhang and Zhu, arXiv:2405.00891).

    x ← x − [I + (h/ε) ∇²G]⁻¹ (λh (x − c) + (h/ε) ∇G − S),      G = g²

S is the capped noise. The matrix makes the step semi-implicit, so that ε can be small.
"""

import numpy as np
from numpy.typing import NDArray

import tcbo

Array = NDArray[np.float64]


def derivatives(x: Array) -> tuple[Array, Array]:
    """∇G and ∇²G at each row of x, for g = ‖x‖² − 1. Put your own constraint here."""
    g = (x * x).sum(axis=1, keepdims=True) - 1
    outer = x[:, :, None] * x[:, None, :]
    return 4 * g * x, 8 * outer + 4 * g[:, :, None] * np.eye(x.shape[1])


def step(swarm: tcbo.Swarm, epsilon: float = 0.01, increments: Array | None = None) -> None:
    x, h = swarm.positions, swarm.dt
    gradient, hessian = derivatives(x)
    noise = swarm.noise_term(increments=increments)
    explicit = swarm.lambda_ * h * (x - swarm.consensus) + h / epsilon * gradient - noise
    matrix = np.eye(swarm.dim) + h / epsilon * hessian
    swarm.step(move=-np.linalg.solve(matrix, explicit[:, :, None])[:, :, 0])


def nearest_point(epsilon: float = 0.01, truncation: float = 1, seed: int = 1) -> Array:
    """The point of the unit sphere that is nearest to (1, 2, 2), which is a third of it."""
    distance = "(x1-1)^2 + (x2-2)^2 + (x3-2)^2"
    swarm = tcbo.Swarm(distance, 3, particles=100, init_box=(-3, 3), seed=seed)
    swarm.dt, swarm.sigma, swarm.alpha, swarm.truncation = 0.1, 0.7, 50, truncation
    for _ in range(400):
        step(swarm, epsilon)
    return swarm.consensus


if __name__ == "__main__":
    print("found", nearest_point(), "for", np.array([1, 2, 2]) / 3)
