"""Tables and a plot of finished runs."""

from collections.abc import Container
from pathlib import Path
from typing import TypeAlias

import matplotlib.pyplot as plt
import numpy as np
import scipy.stats
from suites import SUITES, TARGETS, Problem

# The evaluation at which each target was reached, on each problem.
Runs: TypeAlias = dict[Problem, list[int]]
# The runs of each optimiser, by suite and dimension.
Results: TypeAlias = dict[tuple[str, int], dict[str, Runs]]

# Okabe and Ito's colours, with dashes for print.
STYLES = {
    "tcbo": ("#D55E00", "-"),
    "pycma": ("#0072B2", "--"),
    "SciPy DE": ("#009E73", "-."),
    "dual annealing": ("#CC79A7", (0, (5, 1, 1, 1, 1, 1))),
    "CBXpy": ("#E69F00", (0, (1, 1))),
    "pycma + L-BFGS-B": ("#56B4E9", (0, (4, 3))),
}


def share(runs: Runs, functions: Container[int], instances: Container[int]) -> float:
    chosen = [h for p, h in runs.items() if p.function in functions and p.instance in instances]
    return sum(map(len, chosen)) / (len(chosen) * len(TARGETS))


def lead(ours: Runs, theirs: Runs, name: str) -> str:
    """The mean difference of the shares, with Student's 95 % interval over the instances."""
    suite = SUITES[name]
    gaps = [
        share(ours, suite.functions, [i]) - share(theirs, suite.functions, [i])
        for i in suite.instances
    ]
    mean, margin = np.mean(gaps), scipy.stats.t.ppf(0.975, len(gaps) - 1) * scipy.stats.sem(gaps)
    return f"{mean:+.3f} ({mean - margin:+.3f} to {mean + margin:+.3f})".replace("-", "−")


def print_tables(results: Results) -> None:
    for name in dict.fromkeys(name for name, _ in results):
        suite = SUITES[name]
        header = ["d", "optimiser", *suite.groups, "tcbo's lead (95 %)"]
        rows = [header, ["---"] * len(header)]
        for dim in (dim for other, dim in results if other == name):
            ours = results[name, dim].get("tcbo")
            for label, runs in results[name, dim].items():
                shares = (f"{share(runs, g, suite.instances):.2f}" for g in suite.groups.values())
                gap = lead(ours, runs, name) if ours and label != "tcbo" else ""
                rows.append([str(dim), label, *shares, gap])
        print(f"{name}\n", *(f"| {' | '.join(row)} |" for row in rows), "", sep="\n")


def plot(results: Results, file: Path) -> None:
    columns = min(2, len(results))
    rows = -(-len(results) // columns)
    figure, grid = plt.subplots(
        rows, columns, figsize=(4.5 * columns, 3.4 * rows), squeeze=False, layout="constrained"
    )
    for axes in grid.flat[len(results) :]:
        axes.remove()
    for axes, ((name, dim), optimisers) in zip(grid.flat, results.items(), strict=False):
        evaluations = np.geomspace(10, SUITES[name].budgets[dim], 200)
        for label, runs in optimisers.items():
            hits = np.sort([hit for run in runs.values() for hit in run])
            reached = np.searchsorted(hits, evaluations, "right") / (len(runs) * len(TARGETS))
            colour, dashes = STYLES[label]
            axes.plot(evaluations, reached, label=label, color=colour, linestyle=dashes)
        axes.set(title=f"{name}, d = {dim}", xlabel="evaluations", xscale="log")
        axes.set(ylabel="share of targets reached", xlim=evaluations[[0, -1]], ylim=(0, 1))
        axes.grid(color="#e5e5e5")
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=6)
    figure.savefig(file, dpi=130)
