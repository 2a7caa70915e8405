import fractions
import gc
import weakref

import numpy as np
import pytest

import tcbo


def bowl(x):
    return (x * x).sum(axis=-1)


def test_a_step_without_noise_is_the_equation():
    start = np.arange(12).reshape(2, 6).T[::2]
    swarm = tcbo.Swarm(bowl, positions=start, sigma=0, alpha=0.01, dt=0.1, lambda_=2)
    weights = np.exp(-0.01 * bowl(start))
    c = weights @ start / weights.sum()
    assert swarm.consensus == pytest.approx(c) and swarm.values.tolist() == bowl(start).tolist()
    swarm.positions[:] = 0
    swarm.step()
    assert swarm.positions == pytest.approx(start - 0.2 * (start - c))
    assert (swarm.particles, swarm.dim, swarm.steps, swarm.time) == (3, 2, 1, 0.1)
    assert swarm.mean == pytest.approx(swarm.positions.mean(axis=0))


@pytest.mark.parametrize(
    "wrap",
    [
        list,
        lambda v: v.astype(np.int32),
        lambda v: v.astype(np.float32),
        lambda v: v.astype(">f8"),
        lambda v: np.repeat(v, 2)[::2],
        lambda v: v[::-1].copy()[::-1],
        lambda v: v[:, None],
        lambda v: np.frombuffer(b"\0" + v.tobytes(), offset=1),
        lambda v: list(map(fractions.Fraction, v)),
    ],
)
def test_values_may_come_in_any_container(wrap):
    start = [[1], [2], [3]]
    together = tcbo.Swarm(lambda x: wrap(bowl(x)), positions=start, vectorized=True)
    singly = tcbo.Swarm(lambda x: wrap(x * x), positions=start)
    assert together.values.tolist() == singly.values.tolist() == [1, 4, 9]


def test_a_masked_value_is_a_failed_one():
    swarm = tcbo.Swarm(lambda x: np.ma.log(x[:, 0]), positions=[-5, 1], vectorized=True)
    assert np.isnan(swarm.values[0]) and swarm.consensus == [1]


@pytest.mark.parametrize("when", range(5, 11))
def test_it_goes_on_after_an_exception_with_the_same_bits(when):
    calls = []

    def fragile(x):
        calls.append(x)
        return 1 / 0 if len(calls) == when else bowl(x)

    members = {"memory": True, "memory_lambda": 1, "batch": 4, "heaviside": True, "ess": 0.5}
    broken, whole = (
        tcbo.Swarm(f, 2, particles=12, vectorized=True, **members) for f in (fragile, bowl)
    )
    with pytest.raises(ZeroDivisionError):
        broken.run(20)
    whole.run(broken.steps)
    assert np.array_equal(broken.consensus_points, whole.consensus_points)
    for swarm in (broken, whole):
        swarm.run(10)
    assert np.array_equal(broken.positions, whole.positions)


def test_the_family_shows_its_state():
    plain = tcbo.Swarm("sphere", 2, particles=6, batch=None)
    assert plain.best_positions is None and plain.batches == [list(range(6))]
    swarm = tcbo.Swarm("sphere", 2, particles=6, memory=True, batch=4, alpha=1, alpha_growth=2)
    swarm.run(3)
    assert swarm.best_values == pytest.approx(bowl(swarm.best_positions))
    assert list(map(len, swarm.batches)) == [4, 2] and swarm.alpha == pytest.approx(8)

    wells = tcbo.Swarm("(x1^2 - 4)^2", 1, particles=50, init_box=(-3, 3), kernel_width=0.5, alpha=5)
    wells.run(500)
    assert sorted(basin.x[0] for basin in wells.minima) == pytest.approx([-2, 2], abs=0.1)


def test_divergence_is_an_exception():
    swarm = tcbo.Swarm(lambda x: np.inf, 2)
    for use in (swarm.step, lambda: swarm.run(0), lambda: swarm.consensus):
        with pytest.raises(tcbo.Diverged, match="no particle is usable"):
            use()


def test_a_swarm_in_a_cycle_is_freed():
    class Model:
        def loss(self, x):
            return 0

    model = Model()
    model.swarm = tcbo.Swarm(model.loss, 1)
    alive = weakref.ref(model)
    del model
    gc.collect()
    assert alive() is None


@pytest.mark.parametrize("kernel_alpha", [False, True])
def test_a_kernel_that_narrows_with_alpha_keeps_six_minima_on_a_ring(kernel_alpha):
    def ring(x):
        r, angle = np.hypot(*x.T) / 2, np.arctan2(x[:, 1], x[:, 0])
        ridge = np.min([abs(np.cos(angle + k * np.pi / 3)) for k in range(3)], axis=0)
        return np.minimum(0.8, r**8 - r**4 + np.sqrt(ridge) * r**0.3)

    minima = 2 * 0.5**0.25 * np.exp(1j * np.pi * (1 / 6 + np.arange(6) / 3))
    step = {"sigma": 2, "dt": 0.01, "truncation": np.inf, "alpha": 1, "alpha_growth": 1.02}
    kernel = {"batch": 50, "kernel_width": 1.5, "kernel_alpha": kernel_alpha}
    swarm = tcbo.Swarm(ring, 2, particles=100, vectorized=True, init_box=(-2, 2), **step, **kernel)
    swarm.run(1000)
    distances = abs((swarm.positions @ [1, 1j])[:, None] - minima).min(axis=0)
    assert (distances < 0.15).sum() == (6 if kernel_alpha else 1)


def test_a_list_of_constraints_holds_together():
    cell = {"minimizer": [1, 0], "particles": 100, "steps": 500, "sigma": 1, "penalty": 10}
    both, formula = ["x1 <= 1", "x2 <= 0"], "(x1-2)^2 + (x2-2)^2"
    assert tcbo.trials(formula, constraint=both, runs=5, **cell).rate == 1
    for constraint, rates in [(both, [1]), ([both, both[:1]], [1, 0])]:
        rows = tcbo.sweep(formula, constraint=constraint, runs=5, **cell)
        assert [row["rate"] for row in rows] == rates
