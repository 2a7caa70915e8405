"""CBO for a Pareto front (Borghi, Herty and Pareschi, arXiv:2208.01362, with fixed weights).

Particle i has its own wⁱ, and takes the capped step toward its own consensus point:

    cⁱ = Σⱼ ωᵢⱼ xʲ / Σⱼ ωᵢⱼ,      ωᵢⱼ = exp(−α max(wⁱ g₁(xʲ), (1 − wⁱ) g₂(xʲ)))
"""

import numpy as np
from numpy.typing import NDArray

import tcbo

Array = NDArray[np.float64]


def objectives(x: Array) -> tuple[Array, Array]:
    """The squared distances from (0, 0) and (1, 1). The segment between them is the Pareto set."""
    return (x**2).sum(axis=1), ((x - 1) ** 2).sum(axis=1)


def step(swarm: tcbo.Swarm) -> None:
    x, w = swarm.positions, np.linspace(0, 1, swarm.particles)[:, None]
    g1, g2 = objectives(x)
    cost = np.maximum(w * g1, (1 - w) * g2)
    omega = np.exp(-swarm.alpha * (cost - cost.min(axis=1, keepdims=True)))
    swarm.step(targets=omega @ x / omega.sum(axis=1, keepdims=True))


def pareto_set(truncation: float = 1, seed: int = 1) -> Array:
    """One point for each weight, from (1, 1) to (0, 0)."""
    # The targets take the place of the swarm's own weights, so its objective can be a constant.
    swarm = tcbo.Swarm("0", 2, particles=100, dt=0.1, sigma=1, truncation=truncation, seed=seed)
    for _ in range(300):
        step(swarm)
    return swarm.positions


if __name__ == "__main__":
    print("every eleventh point of the Pareto set:", pareto_set()[::11].round(2), sep="\n")
