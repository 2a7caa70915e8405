"""The true error of each optimiser's answer, on bbob at d = 5 with unit Gaussian noise."""

import argparse
from collections.abc import Callable
from functools import partial
from typing import Any

import cma
import numpy as np
from suites import SUITES, Problem, load

import tcbo

DIM, BUDGET = 5, 10_000
Noisy = Callable[[Any], float]
# A point, the value that is claimed for it, and the standard error of that.
Answer = tuple[Any, float, float]


def search(f: Noisy, seed: int, noisy: bool) -> Answer:
    best = tcbo.minimize(f, [(-5, 5)] * DIM, noisy=noisy, max_evals=BUDGET, seed=seed)
    return best.x, best.fun, best.get("standard_error", np.nan)


def pycma(f: Noisy, seed: int) -> Answer:
    """60 points a step for the whole budget. Its answer is its mean, which has no value."""
    start = np.random.default_rng(seed).uniform(-4, 4, DIM)
    swarm = cma.CMAEvolutionStrategy(start, 2, {"verbose": -9, "popsize": 60, "seed": seed})
    for _ in range(BUDGET // 60):
        points = swarm.ask()
        swarm.tell(points, [f(x) for x in points])
    return swarm.result.xfavorite, np.nan, np.nan


OPTIMISERS: dict[str, Callable[[Noisy, int], Answer]] = {
    "noisy": partial(search, noisy=True),
    "plain": partial(search, noisy=False),
    "pycma": pycma,
}


def run(name: str, problem: Problem) -> tuple[float, float, float]:
    """The true error, the claimed value less the true one, and the standard error."""
    (f, minimum), rng = load(problem), np.random.default_rng([problem.seed, 1])
    x, value, error = OPTIMISERS[name](lambda x: f(x) + rng.normal(), problem.seed)
    return f(x) - minimum, value - f(x), error


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--optimisers", nargs="+", choices=OPTIMISERS, default=list(OPTIMISERS))
    suite = SUITES["bbob"]
    problems = [Problem("bbob", f, DIM, i) for f in suite.functions for i in suite.instances]
    is_unimodal = np.array([p.function not in (3, 4) and p.function < 15 for p in problems])
    for name in parser.parse_args().optimisers:
        errors, biases, standard = np.transpose([run(name, problem) for problem in problems])
        print(
            f"{name}: median error {np.median(errors[is_unimodal]):.3f} on the unimodal functions "
            f"and {np.median(errors[~is_unimodal]):.3f} on the others; the value is off by "
            f"{np.mean(biases):.2f} on average, and within two standard errors in "
            f"{np.sum(abs(biases) <= 2 * standard)} of {len(problems)} runs",
            flush=True,
        )


if __name__ == "__main__":
    main()
