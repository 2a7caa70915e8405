"""Runs optimisers on COCO's bbob suite, and prints the share of targets that each reaches.

Finished runs are kept in the cache folder, so an interrupted benchmark goes on where it stopped.
The peers' runs are kept under their pinned versions, and tcbo's under the hash of its binary.
"""

import argparse
import hashlib
import json
import subprocess
import sys
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import cocoex
from peers import PEERS, least_value

HERE = Path(__file__).parent
TARGETS = [10 ** (2 - k / 5) for k in range(51)]
BUDGETS = {2: 10_000, 5: 50_000, 20: 20_000}
# The defaults of tcbo were tuned on instances 1 and 2.
INSTANCES = {2: (3, 4), 5: (3, 4), 20: (3,)}
GROUPS = {
    "all 24": range(1, 25),
    "separable": range(1, 6),
    "moderate": range(6, 10),
    "ill-conditioned": range(10, 15),
    "multimodal": range(15, 20),
    "weak structure": range(20, 25),
}


class Problem(NamedTuple):
    function: int
    dim: int
    instance: int


def run_tcbo(binary: Path, problem: Problem, target: float, seed: int) -> float:
    options = {"dim": problem.dim, "bounds": "-5:5", "max-evals": BUDGETS[problem.dim]}
    options |= {"target": target, "seed": seed}
    command = [str(binary), "minimize", "--json", *(f"--{k}={v}" for k, v in options.items())]
    command += ["--", sys.executable, str(HERE / "serve.py"), *map(str, problem)]
    result = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return float(result["value"])


def error(optimiser: str, binary: Path, problem: Problem) -> float:
    """How far above the minimum one run ends."""
    f = cocoex.BareProblem("bbob", *problem)
    minimum = float(f.best_value())
    target = minimum + 0.99 * TARGETS[-1]  # A little lower, so that rounding cannot lose it.
    seed = 100 * problem.function + problem.instance
    if optimiser == "tcbo":
        return run_tcbo(binary, problem, target, seed) - minimum
    return least_value(optimiser, f, problem.dim, BUDGETS[problem.dim], target, seed) - minimum


def shares(optimiser: str, binary: Path, cache: Path, dim: int) -> dict[Problem, float]:
    """The share of the targets that is reached on each problem."""
    sources = [binary] if optimiser == "tcbo" else [HERE / "peers.py", HERE / "requirements.txt"]
    version = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]
    folder = cache / f"{optimiser}-{version}"
    folder.mkdir(parents=True, exist_ok=True)
    reached = {}
    for problem in (Problem(f, dim, i) for i in INSTANCES[dim] for f in GROUPS["all 24"]):
        file = folder / f"f{problem.function}-d{dim}-i{problem.instance}-{BUDGETS[dim]}"
        if not file.exists():
            print(optimiser, problem, file=sys.stderr)
            file.with_suffix(".new").write_text(repr(error(optimiser, binary, problem)))
            file.with_suffix(".new").replace(file)
        found = float(file.read_text())
        reached[problem] = mean(found <= target for target in TARGETS)
    return reached


def main() -> None:
    everyone = ["tcbo", *PEERS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tcbo", type=Path, default=Path("target/release/tcbo"))
    parser.add_argument("--cache", type=Path, default=Path("target/bbob/runs"))
    parser.add_argument("--dims", type=int, nargs="+", choices=BUDGETS, default=list(BUDGETS))
    parser.add_argument("--optimisers", nargs="+", choices=everyone, default=everyone)
    arguments = parser.parse_args()

    rows = [["d", "optimiser", *GROUPS], ["---"] * (2 + len(GROUPS))]
    for dim in arguments.dims:
        for optimiser in arguments.optimisers:
            reached = shares(optimiser, arguments.tcbo, arguments.cache, dim).items()
            means = (mean(s for p, s in reached if p.function in g) for g in GROUPS.values())
            rows.append([str(dim), optimiser, *(f"{share:.2f}" for share in means)])
    for row in rows:
        print("|", " | ".join(row), "|")


if __name__ == "__main__":
    main()
