"""Runs optimisers on COCO's bbob suite or CEC 2022, and prints the share of targets each reaches.

Finished runs are kept in the cache folder, so an interrupted benchmark goes on where it stopped.
A peer's runs are kept under the hash of its set-up and versions, and tcbo's under its library's.
"""

import argparse
import hashlib
import inspect
import json
import sys
from pathlib import Path

import ours
import peers
import report
from suites import SUITES, Problem

HERE = Path(__file__).parent


def runs(name: str, problems: list[Problem], cache: Path) -> report.Runs:
    """The hits of tcbo or a peer on each problem."""
    if name == "tcbo":
        source = ours.library()
    else:
        source = (HERE / "requirements.txt").read_bytes()
        source += inspect.getsource(peers.PEERS[name]).encode()
    folder = cache / f"{name}-{hashlib.sha256(source).hexdigest()[:12]}"
    folder.mkdir(parents=True, exist_ok=True)
    found = {}
    for problem in problems:
        file = folder / "-".join(map(str, (*problem, SUITES[problem.suite].budgets[problem.dim])))
        if not file.exists():
            print(name, problem, file=sys.stderr)
            hits = ours.hits(problem) if name == "tcbo" else peers.hits(name, problem, problem.seed)
            new = file.with_suffix(".new")
            new.write_text(json.dumps(hits))
            new.replace(file)
        found[problem] = json.loads(file.read_text())
    return found


def main() -> None:
    everyone = ["tcbo", *peers.PEERS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cache", type=Path, default=Path("target/bbob/runs"))
    parser.add_argument("--suites", nargs="+", choices=SUITES, default=list(SUITES))
    parser.add_argument("--dims", type=int, nargs="+", help="default: all of each suite")
    parser.add_argument("--optimisers", nargs="+", choices=everyone, default=everyone)
    parser.add_argument("--plot", type=Path, help="a file for targets against evaluations")
    arguments = parser.parse_args()

    results: report.Results = {}
    for name in arguments.suites:
        suite = SUITES[name]
        for dim in (d for d in suite.budgets if d in (arguments.dims or suite.budgets)):
            problems = [Problem(name, f, dim, i) for i in suite.instances for f in suite.functions]
            results[name, dim] = {
                label: runs(label, problems, arguments.cache) for label in arguments.optimisers
            }
    report.print_tables(results)
    if arguments.plot:
        report.plot(results, arguments.plot)


if __name__ == "__main__":
    main()
