"""What each part of the optimiser is worth: the share of bbob's targets that is reached without it.

It installs the Python package from a copy of the source in which a variable switches parts off.
It runs on instances that tuning may see, so that its results may guide changes.
"""

import importlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

from suites import SUITES, TARGETS, Problem

ROOT = Path(__file__).resolve().parents[2]
COPY = ROOT / "target/bbob/ablation"
INSTANCES = range(1, 6)

LAUNCH = "self.lanes.resize_with("
# For each part: a file, a piece of its text, and what goes before that when the part is off.
PARTS = {
    "learning from the worst": ("swarm", "let distances = ", "lesson.blame.fill(0.0);"),
    "mirrored, orthogonal draws": ("draws", "let particles = draws.len() / dim;", "return;"),
    **{
        f"{kind.lower()} attempts": (
            "portfolio",
            LAUNCH,
            f"if index == Kind::{kind} as usize {{ return None; }}",
        )
        for kind in ("Axial", "Scout", "Local")
    },
}


def install() -> None:
    for name in ("crates", "docs"):
        shutil.copytree(ROOT / name, COPY / name, dirs_exist_ok=True)
    for name in ("Cargo.lock", "LICENSE", "pyproject.toml"):
        shutil.copy(ROOT / name, COPY)
    manifest = (ROOT / "Cargo.toml").read_text()
    (COPY / "Cargo.toml").write_text(manifest.replace(', "experiments"]', "]"))
    for part, (module, place, action) in PARTS.items():
        file = COPY / f"crates/tcbo-search/src/{module}.rs"
        text = file.read_text()
        if text.count(place) != 1:
            sys.exit(f"{module}.rs no longer has {place!r} once; update PARTS")
        switch = f'if std::env::var("WITHOUT").is_ok_and(|part| part == "{part}") {{ {action} }}'
        file.write_text(text.replace(place, f"{switch}\n{place}"))
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", COPY], check=True)


def row(part: str, noise: str | None = None) -> str:
    """The shares at the end, and after 100 d evaluations. With a `noise`, only swarms search."""
    os.environ["WITHOUT"] = part
    # The package can be imported only once it is installed.
    hits, options = importlib.import_module("ours").hits, {"noise": noise} if noise else {}
    suite, cells = SUITES["bbob"], [f"{part}, swarms alone" if noise else part]
    for dim in suite.budgets:
        problems = [Problem("bbob", f, dim, i) for f in suite.functions for i in INSTANCES]
        reached = [hit for problem in problems for hit in hits(problem, **options)]
        early, targets = sum(hit <= 100 * dim for hit in reached), len(problems) * len(TARGETS)
        cells.append(f"{len(reached) / targets:.3f} ({early / targets:.3f})")
    return f"| {' | '.join(cells)} |"


def main() -> None:
    install()
    print("| without |", " | ".join(f"d = {dim}" for dim in SUITES["bbob"].budgets), "|")
    parts = ["nothing", *PARTS]
    for part in parts:
        print(row(part), flush=True)
    for part in parts[:3]:
        print(row(part, "covariance"), flush=True)


if __name__ == "__main__":
    main()
