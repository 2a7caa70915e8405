"""`tcbo.study`: runs of the user's own."""

import csv
import functools
import importlib
import os
import re
import signal
import subprocess
import sys
import time

import numpy as np
import pytest
from scipy import stats

import tcbo

GRID = {"name": "walk-1", "scale": [0.5, 2], "steps": 5, "runs": 6}


def walk(seed, scale, steps):
    path = scale * np.random.default_rng(seed).normal(size=steps).cumsum()
    return {"end": path[-1], "above": path[-1] > 0, "path": path}


def noting(seeds, fail_after=None):
    def run(seed, **parameters):
        if len(seeds) == fail_after:
            raise ZeroDivisionError(seed)
        seeds.append(seed)
        return walk(seed, **parameters)

    return run


def test_a_row_summarises_its_runs():
    seeds = []
    row = tcbo.study(noting(seeds), **GRID)[1]
    paths = np.array([walk(seed, 2, 5)["path"] for seed in seeds[6:]])
    low, high = stats.t.interval(0.95, 5, paths.mean(axis=0), stats.sem(paths))
    curves = {"mean": paths.mean(axis=0), "median": np.median(paths, axis=0), "low": low}
    for field, curve in (curves | {"high": high}).items():
        assert row[f"path_{field}"] == pytest.approx(curve, abs=1e-7)
        assert row[f"end_{field}"] == row[f"path_{field}"][-1]
    wilson = stats.binomtest(int((paths[:, -1] > 0).sum()), 6).proportion_ci(method="wilson")
    assert (row["above_low"], row["above_high"]) == pytest.approx(wilson)
    assert row.items() >= {"scale": 2, "steps": 5, "runs": 6, "status": "complete"}.items()


def test_shards_and_processes_give_the_same_rows(tmp_path):
    whole = tcbo.study(walk, **GRID)
    assert tcbo.study(lambda seed, **given: walk(seed, **given), workers=3, **GRID) == whole
    assert None in [
        row.get("end_mean") for row in tcbo.study(walk, out=tmp_path, shard=(1, 2), **GRID)
    ]
    assert tcbo.study(walk, out=tmp_path, shard=(0, 2), workers=2, **GRID) == whole
    assert tcbo.load(tmp_path) == whole


def test_an_exception_names_its_run_and_loses_no_other(tmp_path):
    with pytest.raises(ZeroDivisionError) as caught:
        tcbo.study(noting([], fail_after=8), out=tmp_path, **GRID)
    assert caught.value.__notes__ == [f"in the run with seed={caught.value}, scale=2, steps=5"]
    rest = []
    assert tcbo.study(noting(rest), out=tmp_path, **GRID) == tcbo.study(walk, **GRID)
    assert len(rest) == 4 and rest[0] == caught.value.args[0]
    with pytest.raises(ZeroDivisionError, match=r"in the run with seed=\d+, scale=0.5"):
        tcbo.study(noting([], fail_after=1), workers=2, **GRID)


# Its second cell takes for ever while the file `slow` exists.
SCRIPT = """
import os, signal, sys, time, numpy as np, tcbo
signal.signal(signal.SIGINT, signal.default_int_handler)
tcbo._workers.START_METHOD = sys.argv[2]
def run(seed, scale):
    open(f"began-{scale}", "w").close()
    while scale == 2 and os.path.exists("slow"):
        time.sleep(0.01)
    return {"x": scale * np.random.default_rng(seed).random()}
print(tcbo.study(run, name="a", scale=[1, 2], runs=3, out="out", workers=int(sys.argv[1])))
"""


@pytest.mark.parametrize(
    "workers, method, sent",
    [(1, "fork", signal.SIGINT), (2, "spawn", signal.SIGINT), (2, "fork", signal.SIGKILL)],
)
def test_a_script_that_is_stopped_resumes(workers, method, sent, tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    (tmp_path / "slow").touch()
    command = [sys.executable, "script.py", str(workers), method]
    script = subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True)
    while (
        not (tmp_path / "began-2").exists() or tcbo.load(tmp_path / "out")[0]["status"] == "missing"
    ):
        assert script.poll() is None, script.stderr.read()
        time.sleep(0.01)
    os.kill(script.pid, sent)
    # The pipe closes only once the workers have ended too.
    errors = script.communicate(timeout=60)[1]
    assert script.returncode == -sent, errors

    for name in ("slow", "began-1"):
        (tmp_path / name).unlink()
    resumed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    unbroken = tcbo.study(
        lambda seed, scale: {"x": scale * np.random.default_rng(seed).random()},
        name="a",
        scale=[1, 2],
        runs=3,
    )
    assert resumed.stdout == f"{unbroken}\n" and not (tmp_path / "began-1").exists()


def test_values_arrive_as_they_were_given(program, tmp_path):
    calls = []

    def run(rule, point, n, option, *, seed):
        calls.append((rule, point[:], n, option))
        point.append(0)
        return {"value": rule(point)}

    grid = {"rule": [min, max], "point": [[1, 2.5]], "n": 10**6, "option": None}
    rows = tcbo.study(run, name="a", runs=2, out=tmp_path, **grid)
    assert calls[1] == (min, [1, 2.5], 10**6, None) and isinstance(calls[1][2], int)
    assert [(row["rule"], row["value_mean"]) for row in rows] == [("min", 0), ("max", 2.5)]
    # The same numbers in other types are the same cells.
    tcbo.study(run, name="a", runs=2, out=tmp_path, **grid | {"n": 1e6, "point": [(1.0, 2.5)]})
    assert len(calls) == 4
    program("report", tmp_path)
    with open(tmp_path / "results.csv") as file:
        assert [row["point"] for row in csv.DictReader(file)] == ["(1, 2.5)"] * 2


@pytest.mark.parametrize(
    "run, given, error, message",
    [
        (walk, {"scale": 1, "step": 1}, TypeError, r"run\(seed, scale=…, step=…\)"),
        (walk, {"scale": 1, "steps": 1, "threads": 2}, TypeError, "workers="),
        (walk, {"scale": [1, 1.0], "steps": 1}, ValueError, "only once for scale"),
        (walk, {"scale": functools.partial(abs), "steps": 1}, TypeError, "pass a name for it"),
        (walk, {"scale": 1, "steps": 1, "shard": (0, 2)}, TypeError, "give out="),
        (lambda seed: 0.5, {}, TypeError, "must return named numbers"),
        (lambda seed: {"x": None}, {}, TypeError, "the measure 'x' is None"),
        (lambda seed: {"x": np.eye(2)}, {}, ValueError, "flat array"),
        (lambda seed: {"a/b": 1}, {}, ValueError, "a letter first"),
    ],
)
def test_a_mistake_is_named(run, given, error, message):
    with pytest.raises(error, match=message):
        tcbo.study(run, name="a", **given)


def python_block(page):
    (block,) = re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL)
    return block


def test_the_manuals_study(root, program, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(python_block(root / "docs/studies.md"), {})
    assert "| mean error |" in program("report results")


def test_the_tutorial_goes_from_an_idea_to_a_figure(root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    block, names = python_block(root / "docs/tutorial.md"), {}
    assert len(block.splitlines()) <= 25
    importlib.import_module("matplotlib.pyplot").close("all")
    exec(block.replace("runs=100", "runs=3"), names)
    assert (tmp_path / "variant.png").read_bytes().startswith(b"\x89PNG")
    assert len(names["plt"].gca().lines) == 3 and tcbo.load("results")[0]["runs"] == 3
    names["plt"].close()


def test_a_parameter_that_is_a_function_must_be_known_by_its_name():
    def times(k):
        def scaled(x):
            return k * x[0]

        return scaled

    def run(seed, f):
        return {"v": f([2.0])}

    with pytest.raises(TypeError, match="could not tell"):
        tcbo.study(run, name="a", f=times(1), runs=1)
    rows = tcbo.study(run, name="a", f=[tcbo.compile(times(k), 1) for k in (1, 5)], runs=1)
    assert [row["v_mean"] for row in rows] == [2, 10]
