"""The share of bbob's targets at d = 10 after 300 rounds of W evaluations at once."""

import argparse
from collections.abc import Callable

import cma
import numpy as np
import ours
from suites import SUITES, TARGETS, Problem, Tally

ROUNDS = 300


def planned(problem: Problem, workers: int) -> list[int]:
    return ours.hits(problem, ROUNDS * workers, parallel=workers)


def pycma(problem: Problem, workers: int) -> list[int]:
    """A population of W, restarted whenever it stops."""
    tally, rng = Tally(problem), np.random.default_rng(problem.seed)
    swarm = None
    while tally.evaluations < ROUNDS * workers and not tally.is_complete():
        if swarm is None or swarm.stop():
            options = {"verbose": -9, "popsize": workers, "seed": int(rng.integers(1, 2**31))}
            swarm = cma.CMAEvolutionStrategy(rng.uniform(-4, 4, problem.dim), 2, options)
        points = swarm.ask()
        swarm.tell(points, [tally(x.tolist()) for x in points])
    return tally.hits


OPTIMISERS: dict[str, Callable[[Problem, int], list[int]]] = {"tcbo": planned, "pycma": pycma}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--optimisers", nargs="+", choices=OPTIMISERS, default=list(OPTIMISERS))
    suite = SUITES["bbob"]
    problems = [Problem("bbob", f, 10, i) for f in suite.functions for i in suite.instances]
    for name in parser.parse_args().optimisers:
        for workers in (8, 32):
            reached = [len(OPTIMISERS[name](problem, workers)) for problem in problems]
            print(f"{name}, W = {workers}: {np.mean(reached) / len(TARGETS):.3f}", flush=True)


if __name__ == "__main__":
    main()
