"""Ctrl-C ends calls that would run for hours. Each runs in a process of its own."""

import subprocess
import sys

import pytest

import tcbo

# The timer's thread gets to send the signal only if the call lets go of the interpreter's lock.
SCRIPT = """
import math, os, signal, threading, tcbo
signal.signal(signal.SIGINT, signal.default_int_handler)
swarm = tcbo.Swarm("ackley", 20)
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {call}
except KeyboardInterrupt as interrupt:
    print({check})
"""
LONG = "bounds=(-5, 5), dim=300, max_evals=1e15"
HAS_BEST = "interrupt.result.stop == 'interrupted' and 'best point' in interrupt.__notes__[0]"


def interrupted(call, check="True"):
    command = [sys.executable, "-c", SCRIPT.format(call=call, check=check)]
    return subprocess.run(command, capture_output=True, text=True, timeout=60, check=True).stdout


@pytest.mark.parametrize(
    "call, check",
    [
        (f"tcbo.minimize('salomon', {LONG})", HAS_BEST),
        (f"tcbo.minimize('salomon', {LONG}, threads=2)", HAS_BEST),
        (f"tcbo.minimize(lambda x: math.sin(1e9 * x[0]), {LONG})", HAS_BEST),
        ("swarm.run(10**12)", "swarm.steps > 0 and len(swarm.consensus) == 20"),
        ("tcbo.trials('ackley', steps=10**11, runs=2)", "True"),
        ("tcbo.trials(lambda x: x[0], minimizer=[0], steps=10**11, runs=2)", "True"),
        ("tcbo.sample('sphere', 2, steps=10**12)", "True"),
    ],
)
def test_ctrl_c(call, check):
    assert interrupted(call, check) == "True\n"


def test_an_interrupted_sweep_leaves_a_store_that_opens(tmp_path):
    grid = "dim=1, particles=[2, 10**5], steps=10**4, runs=500"
    assert interrupted(f"tcbo.sweep('ackley', {grid}, out={str(tmp_path)!r})") == "True\n"
    assert tcbo.load(tmp_path)[1]["status"] == "missing"


def test_an_exception_carries_the_best_point():
    values = []

    def fragile(x):
        values.append(1 / (len(values) - 30) ** 2 + x[0])
        return values[-1]

    with pytest.raises(ZeroDivisionError) as caught:
        tcbo.minimize(fragile, [(0, 1)])
    assert (caught.value.result.fun, caught.value.result.nfev) == (min(values), 30)
