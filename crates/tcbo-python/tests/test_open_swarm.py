"""A swarm that is changed between steps, given parts of a step, copied and pickled."""

import copy
import pickle
import re

import numpy as np
import pytest

import tcbo

EVERY_MEMBER = {
    "alpha": 2,
    "alpha_growth": 1.1,
    "sigma_decay": 0.9,
    "memory": True,
    "memory_sigma": 0.4,
    "batch": 2,
    "heaviside": True,
    "domain": "ball:1",
    "confine": "mirror",
    "kick": 0.3,
    "kick_below": 0.5,
    "inertia": 0.2,
    "constraint": ["x1 >= 3", "x2 == 0"],
    "penalty_growth": 1.2,
}


def ripples(x):
    return (x * x + np.sin(3 * x)).sum(axis=-1)


@pytest.mark.parametrize("vectorized", [False, True])
def test_a_loop_equals_plain_numpy(vectorized):
    rng = np.random.default_rng(1)
    x = rng.normal(size=(20, 3))
    swarm, worst = tcbo.Swarm(ripples, positions=x, vectorized=vectorized), 0
    for step in range(200):
        if step % 7 == 3:
            x = np.concatenate([x[: rng.integers(1, 40)], rng.normal(size=(rng.integers(9), 3))])
            swarm.positions = x
        swarm.dt, swarm.lambda_, swarm.sigma = h, rate, sigma = rng.uniform(0.01, [0.2, 2, 1])
        swarm.alpha, swarm.truncation = alpha, cap = rng.uniform(0, 3), rng.choice([0.5, np.inf])
        swarm.noise = noise = rng.choice(["isotropic", "anisotropic"])
        targets = [None, rng.normal(size=3), rng.normal(size=x.shape)][step % 3]
        drift = [None, -np.cos(x), rng.normal(size=3), None, 0.5][step % 5]
        dw = rng.normal(scale=h**0.5, size=x.shape)
        swarm.step(targets=targets, drift=drift, increments=dw)

        weights = np.exp(-alpha * (ripples(x) - ripples(x).min()))
        u = x - (weights @ x / weights.sum() if targets is None else targets)
        size = np.linalg.norm(u, axis=1, keepdims=True) if noise == "isotropic" else abs(u)
        x = x - rate * h * u + sigma * np.minimum(size, cap) * dw
        x += 0 if drift is None else h * drift
        worst = max(worst, abs(swarm.positions - x).max())
    print(f"the largest difference is {worst:.1e}")
    assert worst < 1e-12 and swarm.steps == 200


def test_a_move_of_ones_own_is_a_step():
    ours, own = (tcbo.Swarm("ackley", 3, particles=9, alpha=1, alpha_growth=2) for _ in range(2))
    for _ in range(5):
        ours.step()
        own.step(move=own.noise_term() - own.dt * (own.positions - own.consensus))
    assert own.positions == pytest.approx(ours.positions, abs=1e-12)
    assert (own.steps, own.alpha, own.evaluations) == (5, 32, 54)


def test_every_parameter_reads_back():
    swarm = tcbo.Swarm("sphere", 2, **EVERY_MEMBER)
    assert (swarm.sigma, swarm.batch, swarm.ess, swarm.memory) == (0.3, 2, None, True)
    assert (swarm.constraint, swarm.center.tolist()) == ("x1 >= 3 and x2 == 0", [0, 0])
    twin = copy.copy(swarm)
    for keyword in tcbo._table.STEP:
        setattr(swarm, keyword, getattr(swarm, keyword))
    for each in (swarm, twin):
        each.run(5)
    assert np.array_equal(swarm.positions, twin.positions)


def test_ess_takes_the_place_of_alpha():
    swarm = tcbo.Swarm("sphere", 2, alpha=30)
    swarm.ess = 0.5
    chosen = swarm.alpha
    with pytest.raises(ValueError, match="left to ess"):
        swarm.alpha = 1e5
    swarm.ess = None
    assert swarm.alpha == chosen != 30


@pytest.mark.parametrize(
    "name, value, error, message",
    [
        ("sigam", 1, AttributeError, "did you mean sigma"),
        ("lamda", 1, AttributeError, "did you mean lambda_"),
        ("x", 1, AttributeError, "did you mean positions"),
        ("init_std", 1, AttributeError, "no attribute"),
        ("particles", 9, AttributeError, "follows the positions"),
        ("consensus", 0, AttributeError, "no setter"),
        ("step", print, AttributeError, "subclass"),
        ("sigma", -1, ValueError, "sigma is -1"),
        ("sigma", [1, 2], TypeError, "must be a number"),
        ("memory_lambda", 1, ValueError, "unless memory is on"),
        ("constraint", len, TypeError, "must be text"),
        ("positions", np.zeros((2, 5)), ValueError, "row of 2"),
        ("positions", [[0, np.nan]], ValueError, "finite"),
    ],
)
def test_no_assignment_is_ignored(name, value, error, message):
    with pytest.raises(error, match=message):
        setattr(tcbo.Swarm("sphere", 2, particles=5), name, value)


@pytest.mark.parametrize("name", ["targets", "drift", "increments", "move"])
def test_a_part_of_the_wrong_shape_is_refused(name):
    swarm = tcbo.Swarm("sphere", 2, particles=5)
    for shape in [(2, 5), (10,), (5,), (5, 1)]:
        with pytest.raises(ValueError, match=f"{name} has the shape"):
            swarm.step(**{name: np.zeros(shape)})


class Counting(tcbo.Swarm):
    count = 0

    def step(self):
        self.count += 1
        self.last = self.consensus
        super().step()


@pytest.mark.parametrize("how", [copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))])
@pytest.mark.parametrize("objective", ["ackley", "sum(abs(x))", ripples])
def test_a_copy_goes_on_to_the_same_bits(how, objective):
    swarm = Counting(objective, 2, particles=5, **EVERY_MEMBER)
    swarm.step()
    twin = how(swarm)
    swarm.run(9)
    assert (twin.steps, twin.count, type(twin)) == (1, 1, Counting)
    twin.run(9)
    assert np.array_equal(swarm.positions, twin.positions) and swarm.best.value == twin.best.value


def test_a_stored_pickle_goes_on(root):
    stored = root / "crates/tcbo-python/tests/fixtures/swarm-format-1.pickle"
    loaded = pickle.loads(stored.read_bytes())
    swarm = tcbo.Swarm("ackley", 2, particles=5, seed=3, **EVERY_MEMBER)
    loaded.run(5)
    swarm.run(12)
    assert np.array_equal(swarm.positions, loaded.positions) and loaded.seed == 3
    with pytest.raises(ValueError, match="format 2"):
        loaded.__setstate__(swarm.__getstate__() | {"_format": 2})


def test_an_objective_may_read_its_swarm_but_not_change_it():
    swarm, seen = None, []

    def objective(x):
        if swarm is not None:
            seen.append((swarm.steps, swarm.time, swarm.alpha, swarm.consensus, swarm.best.value))
            assert np.array_equal(swarm.positions, x)
            for change in (swarm.step, swarm.evaluate, lambda: setattr(swarm, "sigma", 1)):
                with pytest.raises(RuntimeError, match="between steps"):
                    change()
        return ripples(x)

    swarm = tcbo.Swarm(objective, 2, vectorized=True)
    earlier = swarm.consensus
    swarm.run(2)
    assert [steps for steps, *_ in seen] == [1, 2] and np.array_equal(seen[0][3], earlier)


@pytest.mark.parametrize("failing_call", [3, 4])
def test_an_exception_while_all_is_evaluated_anew_loses_no_memory(failing_call):
    calls, shift = [], 0

    def objective(x):
        calls.append(x)
        return 1 / 0 if len(calls) == failing_call else abs(x[:, 0] - shift)

    swarm = tcbo.Swarm(objective, positions=[1, 5], vectorized=True, memory=True)
    swarm.positions = [8, 9]
    shift = -2
    with pytest.raises(ZeroDivisionError):
        swarm.evaluate()
    assert swarm.best_values.tolist() == [3, 7] and (swarm.best.x, swarm.best.value) == ([1], 3)


def test_the_manuals_examples(root):
    blocks = re.findall(r"```python\n(.*?)```", (root / "docs/variants.md").read_text(), re.DOTALL)
    names = {}
    exec(blocks[0], names)
    assert names["swarm"].particles == 10 and names["swarm"].best.value < 1e-4
    exec("\n".join(blocks[1:]), names)
