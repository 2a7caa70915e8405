"""Threads and processes change only the speed, and failures may be skipped."""

import math
import multiprocessing
import os
from concurrent.futures.process import BrokenProcessPool

import jupyter_client.manager
import numpy as np
import pytest
from distributed import Client

import tcbo

BOX = [(-5, 5)] * 2


def curve(fun=lambda x, c: ((x - c) ** 2).sum(), **keywords):
    return tcbo.minimize(fun, BOX, args=1.5, max_evals=150, **keywords).improvements


def test_processes_take_a_lambda_and_then_end():
    assert curve(workers=2) == curve(workers=map) == curve()
    assert not multiprocessing.active_children()


def test_processes_that_are_spawned(monkeypatch):
    expected = curve()
    monkeypatch.setattr(tcbo._workers, "START_METHOD", "spawn")
    assert curve(workers=2) == expected


def test_a_dask_cluster():
    with Client(
        n_workers=2, threads_per_worker=1, dashboard_address=None, host="127.0.0.1"
    ) as dask:
        assert curve(workers=dask.map) == curve(workers=dask.get_executor().map) == curve()


@pytest.mark.parametrize(
    "fun, kind",
    [(lambda x, c: 1 // 0, ZeroDivisionError), (lambda x, c: os._exit(3), BrokenProcessPool)],
)
def test_a_fault_in_a_worker_comes_back(fun, kind):
    with pytest.raises(kind):
        curve(fun, workers=2)
    assert not multiprocessing.active_children()


@pytest.mark.parametrize("how", [{"threads": 2}, {"workers": 2}])
def test_the_callers_errstate_holds(how):
    def f(x, c):
        try:
            return np.nansum(np.sqrt(x)) + (x[0] + c) ** 2
        except FloatingPointError:
            return np.inf

    with np.errstate(invalid="raise"):
        assert curve(f, **how) == curve(f)


@pytest.mark.parametrize("how", [{}, {"threads": 2}, {"workers": 2}, {"vectorized": True}])
def test_an_exception_may_mark_a_failed_point(how):
    def fragile(x, c):
        math.sqrt(x.min())
        return ((x - c) ** 2).sum(axis=-1)

    with pytest.warns(RuntimeWarning, match="ValueError.* count as failed"):
        skipping = curve(fragile, on_failure="skip", **how)
    assert skipping == curve(lambda x, c: fragile(x, c) if x.min() >= 0 else math.nan)


def test_progress_shows_in_a_notebook():
    code = "import time, tcbo; tcbo.minimize(lambda x: time.sleep(0.01) or x[0], dim=9, time_limit=2.5)"
    manager, kernel = jupyter_client.manager.start_new_kernel(startup_timeout=120)
    try:
        shown = []
        kernel.execute_interactive(code, output_hook=shown.append, timeout=120)
    finally:
        kernel.stop_channels()
        manager.shutdown_kernel(now=True)
    assert " left" in "".join(message["content"].get("text", "") for message in shown)
