"""CBO with Adam's moments (Chen, Jin and Lyu, in the form that CBXpy 1.0.4 gives it).

    m ← 0.9 m + 0.1 u,   v ← 0.99 v + 0.01 u²,   x ← x − λ m̂ / (√v̂ + 10⁻⁸) + S,      u = x − c

m̂ and v̂ have Adam's bias corrections, and S is the capped noise. λ is a length here, and has no h.
"""

import numpy as np
from numpy.typing import NDArray

import tcbo

Array = NDArray[np.float64]


class Adam:
    """The moments of a swarm that has not stepped yet."""

    def __init__(self, swarm: tcbo.Swarm) -> None:
        self.swarm = swarm
        self.m = self.v = np.zeros_like(swarm.positions)

    def step(self, increments: Array | None = None) -> None:
        swarm = self.swarm
        u, k = swarm.positions - swarm.consensus, swarm.steps + 1
        self.m = 0.9 * self.m + 0.1 * u
        self.v = 0.99 * self.v + 0.01 * u**2
        m_hat, v_hat = self.m / (1 - 0.9**k), self.v / (1 - 0.99**k)
        noise = swarm.noise_term(increments=increments)
        swarm.step(move=-swarm.lambda_ * m_hat / (np.sqrt(v_hat) + 1e-8) + noise)


def minimize(truncation: float = 1, seed: int = 1) -> Array:
    """Ackley's function in 10 dimensions, from a start about (1, …, 1). Its minimiser is 0."""
    swarm = tcbo.Swarm("ackley", 10, particles=200, init_mean=1, init_std=2, seed=seed)
    swarm.noise, swarm.lambda_, swarm.sigma, swarm.truncation = "anisotropic", 0.05, 1, truncation
    adam = Adam(swarm)
    for _ in range(1000):
        adam.step()
    return swarm.consensus


if __name__ == "__main__":
    print(f"distance from the minimiser {np.linalg.norm(minimize()):.1e}")
