"""Runs optimisers on constrained problems, and prints the share of targets that each reaches.

A rival's finished runs are kept in the cache folder, under the hash of its set-up and versions.
"""

import argparse
import contextlib
import hashlib
import inspect
import json
import sys
import warnings
from pathlib import Path

import numpy as np
import scipy.stats
from problems import SUITES, Finished, Problem, Tally, Vector, load
from rivals import RIVALS

# Evaluations for each coordinate. COBYQA takes milliseconds for one, so it gets only the first.
BUDGETS = [100, 500]


def budgets(optimiser: str) -> list[int]:
    return BUDGETS[:1] if optimiser == "COBYQA" else BUDGETS


def run(optimiser: str, problem: Problem, seed: int) -> list[int]:
    """The evaluations at which it reaches the targets. Restarts begin anywhere in the box."""
    tally = Tally(problem, budgets(optimiser)[-1] * len(problem.bounds))
    rng, start = np.random.default_rng(seed), problem.start
    with contextlib.suppress(Finished):
        if optimiser == "tcbo":
            import tcbo

            tcbo.minimize(
                tally.objective,
                problem.bounds,
                start,
                constraints=tally.constraints,
                seed=seed,
                max_evals=tally.budget,
                progress=False,
            )
        while optimiser in RIVALS:
            with contextlib.suppress(ArithmeticError, np.linalg.LinAlgError):
                anywhere = np.asarray(rng.uniform(*problem.bounds.T))
                RIVALS[optimiser](tally, anywhere if start is None else start, rng)
            start = None
    return tally.hits


def cached_run(optimiser: str, problem: Problem, seed: int, name: str, cache: Path) -> list[int]:
    if optimiser not in RIVALS:
        return run(optimiser, problem, seed)
    source = Path(__file__).with_name("requirements.txt").read_text()
    source += inspect.getsource(RIVALS[optimiser]) + str(budgets(optimiser))
    file = cache / f"{optimiser}-{hashlib.sha256(source.encode()).hexdigest()[:12]}" / name
    if not file.exists():
        print(optimiser, name, file=sys.stderr)
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(run(optimiser, problem, seed)))
    return list(json.loads(file.read_text()))


def shares(optimiser: str, suite: str, cache: Path) -> Vector:
    """A row for each of the optimiser's budgets, with the share of the targets in each run."""
    functions, instances = SUITES[suite]
    columns = []
    for function, instance in ((f, i) for f in functions for i in instances):
        problem, name = load(suite, function, instance), f"{suite}-{function}-{instance}"
        hits = cached_run(optimiser, problem, 1000 * function + instance, name, cache)
        reached = np.searchsorted(hits, np.array(budgets(optimiser)) * len(problem.bounds), "right")
        columns.append(reached / len(problem.targets))
    return np.transpose(columns)


def cell(theirs: Vector, ours: Vector | None) -> str:
    """The mean share, and tcbo's lead with Student's 95 % interval over the runs."""
    if ours is None:
        return f"{theirs.mean():.2f}"
    margin = scipy.stats.t.ppf(0.975, len(ours) - 1) * scipy.stats.sem(ours - theirs)
    return f"{theirs.mean():.2f} ({(ours - theirs).mean():+.2f} ± {margin:.2f})"


def main() -> None:
    everyone = ["tcbo", *RIVALS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cache", type=Path, default=Path("target/constrained/runs"))
    parser.add_argument("--suites", nargs="+", choices=SUITES, default=list(SUITES))
    parser.add_argument("--optimisers", nargs="+", choices=everyone, default=everyone)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")

    print("| suite | optimiser |", *(f"{budget} d evaluations |" for budget in BUDGETS))
    print("| --- " * (2 + len(BUDGETS)) + "|")
    for suite in arguments.suites:
        results = {name: shares(name, suite, arguments.cache) for name in arguments.optimisers}
        for name, rows in results.items():
            ours = None if name == "tcbo" else results.get("tcbo")
            cells = (cell(row, None if ours is None else ours[i]) for i, row in enumerate(rows))
            print(f"| {suite} | {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
