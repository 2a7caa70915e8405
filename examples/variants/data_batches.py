"""Training without gradients, on batches of data (Riedl's `CBOmachinelearning.m`, in
github.com/KonstantinRiedl/CBOGlobalConvergenceAnalysis). It needs scikit-learn, for its digits.

Each step draws one batch for all particles, evaluates them and any memory anew on it, and takes the
capped anisotropic step with re-inflation. The model is a linear classifier with 650 weights. Of four
settings for memory and re-inflation, these did best on the training data.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.special import log_softmax
from sklearn.datasets import load_digits
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import train_test_split

import tcbo

Array = NDArray[np.float64]


def accuracies(steps: int = 1000, truncation: float = 1, seed: int = 1) -> tuple[float, float]:
    """On held-out digits: of the swarm's classifier, and of logistic regression by L-BFGS."""
    pixels, labels = load_digits(return_X_y=True)
    x, x_held, y, y_held = train_test_split(pixels / 16, labels, random_state=0)
    rng, center = np.random.default_rng(seed), x.mean(axis=0)
    batch = rng.choice(len(x), 128, replace=False)

    def scores(weights: Array, images: Array) -> Array:
        layer = weights.reshape(-1, 10, 65)
        return np.asarray(layer[:, :, :64] @ (images - center).T + layer[:, :, 64:])

    def loss(weights: Array) -> Array:
        log_chances = log_softmax(scores(weights, x[batch]), axis=1)
        return np.asarray(-log_chances[:, y[batch], np.arange(len(batch))].mean(axis=1))

    swarm = tcbo.Swarm(loss, 650, vectorized=True, particles=100, memory=False, seed=seed)
    swarm.noise, swarm.dt, swarm.sigma, swarm.alpha = "anisotropic", 0.1, 0.4**0.5, 50
    swarm.truncation, swarm.kick, swarm.kick_below = truncation, 0.5, 1
    for _ in range(steps):
        batch = rng.choice(len(x), 128, replace=False)
        swarm.evaluate()
        swarm.step()
    ours = np.mean(scores(swarm.consensus, x_held)[0].argmax(axis=0) == y_held)
    return float(ours), LogisticRegression(max_iter=1000).fit(x, y).score(x_held, y_held)


if __name__ == "__main__":
    print("held-out accuracy: {:.3f} by CBO, {:.3f} by logistic regression".format(*accuracies()))
