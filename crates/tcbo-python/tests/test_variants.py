"""The recipes in examples/variants find their known answers."""

import runpy

import numpy as np
import pytest


@pytest.fixture
def recipe(root):
    return lambda name: runpy.run_path(root / f"examples/variants/{name}.py")


def test_a_gradient_drift_recovers_a_sparse_signal(recipe):
    recover = recipe("gradient_drift")["recover"]
    assert recover() < 1e-12 and recover(gamma=0) > 1


def test_a_drift_toward_a_constraint_finds_the_nearest_point(recipe):
    nearest, answer = recipe("constraint_drift")["nearest_point"], np.array([1, 2, 2]) / 3
    assert np.linalg.norm(nearest() - answer) < 0.05
    assert np.linalg.norm(nearest(epsilon=np.inf) - answer) > 1


def test_a_swarm_on_the_sphere_finds_an_eigenvalue(recipe):
    matrix = 2 * np.eye(5) - np.eye(5, k=1) - np.eye(5, k=-1)
    found = recipe("hypersurface")["least_eigenvalue"](matrix)
    assert found == pytest.approx(2 - np.sqrt(3), abs=1e-4)


def test_adam_finds_ackleys_minimum(recipe):
    assert np.linalg.norm(recipe("adam")["minimize"]()) < 0.05


def test_two_swarms_find_a_saddle_point(recipe):
    x, y = recipe("min_max")["saddle_point"]()
    assert [*x, *y] == pytest.approx([1.6, 1.6, -1.2, -1.2], abs=0.05)


def test_each_weight_finds_its_point_of_the_pareto_set(recipe):
    # On the segment (t, t), the two terms are equal where w t² = (1 − w)(1 − t)².
    w = np.linspace(0, 1, 100)[:, None]
    t = np.sqrt(1 - w) / (np.sqrt(w) + np.sqrt(1 - w))
    assert np.abs(recipe("two_objectives")["pareto_set"]() - t).mean() < 0.03


def test_training_on_batches_learns_the_digits(recipe):
    ours, baseline = recipe("data_batches")["accuracies"](steps=100)
    # Guessing would give 0.1.
    assert ours > 0.7 and baseline > 0.95
