"""CBO for the saddle point of minₓ max_y E(x, y) (Huang, Qiu and Riedl, arXiv:2212.12334).

Two swarms take the capped step in turns. One weighs xⁱ by exp(−α E(xⁱ, ȳ)), and the other weighs
yⁱ by exp(+α E(x̄, yⁱ)), where x̄ and ȳ are the plain means.
"""

import numpy as np
from numpy.typing import NDArray

import tcbo

Array = NDArray[np.float64]


def energy(x: Array, y: Array) -> Array:
    """Its saddle point has x = 1.6 and y = −1.2 in each coordinate."""
    return np.asarray(((x - 1) ** 2 + x * y - (y + 2) ** 2).sum(axis=-1))


def saddle_point(dim: int = 2, truncation: float = 1, seed: int = 1) -> tuple[Array, Array]:
    x_bar, y_bar, rng = np.zeros(dim), np.zeros(dim), np.random.default_rng(seed)
    xs, ys = (
        tcbo.Swarm(f, dim, vectorized=True, dt=0.1, sigma=1, truncation=truncation, seed=rng)
        for f in (lambda x: energy(x, y_bar), lambda y: -energy(x_bar, y))
    )
    for _ in range(300):
        # Each mean changes the other swarm's objective, which must be evaluated anew.
        y_bar = ys.mean
        xs.evaluate()
        xs.step()
        x_bar = xs.mean
        ys.evaluate()
        ys.step()
    return xs.consensus, ys.consensus


if __name__ == "__main__":
    print("found x = {} and y = {} for 1.6 and -1.2".format(*saddle_point()))
