"""The manual's table for people who come from CBXpy, tried on three of CBXpy's examples."""

import cbx
import numpy as np
import pytest

import tcbo

DEFAULTS = {"dt": 0.01, "sigma": 5.1, "alpha": 1, "truncation": np.inf, "vectorized": True}
OPTIMIZE = {"alpha_growth": 1.05, "alpha_max": 1e5}


def wavy(x):
    x = x[..., 0]
    return abs(np.sin(x)) + abs(x) ** 0.75 * (1 + np.sin(x)) - 0.5 * (abs(x) > 1)


def rastrigin(x):
    return (x * x + 10 - 10 * np.cos(2 * np.pi * x)).mean(axis=-1)


def snowflake(x):
    r, angle = np.linalg.norm(x, axis=-1) / 2, np.arctan2(x[..., 1], x[..., 0])
    ridge = np.min([abs(np.cos(angle + k * np.pi / 3)) for k in range(3)], axis=0)
    return np.minimum(0.8, r**8 - r**4 + np.sqrt(ridge) * r**0.3)


def distance(f, dim, dynamic, theirs, ours):
    """How far apart the two swarms are after `optimize()`, on the same random numbers."""
    start = np.random.default_rng(1).uniform(-2, 2, (20, dim))
    peer = dynamic(
        f, f_dim="3D", x=start, max_it=15, verbosity=0, seed=2, check_f_dims=False, **theirs
    )
    peer.optimize()
    swarm, normals = (
        tcbo.Swarm(f, positions=start, **DEFAULTS | OPTIMIZE | ours),
        np.random.default_rng(2),
    )
    for _ in range(15):
        # Its anisotropic noise keeps the sign of x - c, which changes no law.
        signs = np.sign(swarm.positions - swarm.consensus) if swarm.noise == "anisotropic" else 1
        swarm.step(increments=signs * swarm.dt**0.5 * normals.standard_normal(start.shape))
    return abs(swarm.positions - peer.x[0]).max()


SIMPLE = {"alpha": 40.0, "dt": 0.1, "sigma": 1.0}
CBO, POLAR = cbx.dynamics.CBO, cbx.dynamics.PolarCBO


@pytest.mark.parametrize(
    "f, dim, dynamic, theirs, ours",
    [
        (wavy, 1, CBO, {}, {}),
        (rastrigin, 2, CBO, SIMPLE, SIMPLE),
        (rastrigin, 2, CBO, {"noise": "anisotropic"}, {"noise": "anisotropic"}),
        (rastrigin, 2, CBO, {"noise": "constant"}, {"floor": 1, "truncation": 1}),
        (snowflake, 2, POLAR, {"kappa": 1.5}, {"kernel_width": 1.5, "kernel_alpha": True}),
        (snowflake, 2, POLAR, {"kappa": 1.5, "kernel_factor_mode": "const"}, {"kernel_width": 1.5}),
    ],
)
def test_a_row_gives_the_same_steps(f, dim, dynamic, theirs, ours):
    assert distance(f, dim, dynamic, theirs, ours) < 1e-8
    assert distance(f, dim, dynamic, theirs, ours | {"alpha_growth": 1}) > 1e-5


def test_the_example_in_one_dimension():
    swarm = tcbo.Swarm(wavy, 1, particles=20, init_box=(-1, 1), **DEFAULTS | OPTIMIZE)
    swarm.run(1000)
    assert swarm.best.value < 0.05


def test_the_simple_example():
    rule = {"minimizer": 0, "success": "best-distance", "runs": 30, "steps": 50, "dim": 2}
    keywords = {"dt": 0.1, "sigma": 1, "ess": 0.1, "alpha_max": 1e5, "truncation": np.inf}
    assert (
        tcbo.trials(
            rastrigin, vectorized=True, particles=50, init_box=(-2, 1), **rule, **keywords
        ).rate
        > 0.5
    )


def test_the_polarised_example_keeps_six_minima():
    keywords = {"sigma": 2, "alpha_growth": 1.02, "kernel_width": 1.5, "kernel_alpha": True}
    swarm = tcbo.Swarm(
        snowflake, 2, particles=100, init_box=(-2, 2), batch=50, **DEFAULTS | keywords
    )
    swarm.run(1000)
    ring = 2**0.75 * np.exp(1j * np.pi * (1 / 6 + np.arange(6) / 3))
    assert (abs(swarm.positions @ [1, 1j] - ring[:, None]).min(axis=1) < 0.15).all()
