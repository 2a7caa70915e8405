"""Calls of a user's function in other threads and processes."""

import contextlib
import contextvars
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor, wait
from types import ModuleType
from typing import Any

import numpy as np

from . import _table

MAX_WORKERS = 1024
# A fork takes any function along, a lambda or one from a notebook too.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"

Function = Callable[[Any], Any]
Map = Callable[[Function, Any], Iterable[Any]]

# In a worker process, what it calls.
_function: Function


def with_callers_context(function: Function) -> Function:
    """A new thread would lose what the caller has set, such as `np.errstate`."""
    context = contextvars.copy_context()
    errors: dict[str, Any] = {"call": np.geterrcall(), **np.geterr()}

    def call(x: Any) -> Any:
        # Before NumPy 2, that state is no part of the context.
        with np.errstate(**errors):
            return function(x)

    return lambda x: context.copy().run(call, x)


@contextlib.contextmanager
def pool(function: Function, workers: int | Map) -> Iterator[Callable[[Any], Iterable[Any]]]:
    """Maps `function` over its argument, in so many processes or through the user's own map."""
    if callable(workers):
        yield lambda items: _gathered(workers(function, items))
        return
    processes = multiprocessing.cpu_count() if workers == -1 else workers
    processes = _table.count("workers", processes, 1, MAX_WORKERS)
    if processes == 1:
        yield lambda items: map(function, items)
        return
    sent = function if START_METHOD == "fork" else _pickled(function)
    context = multiprocessing.get_context(START_METHOD)
    executor = ProcessPoolExecutor(processes, context, _adopt, (sent, np.geterr()))
    try:
        # They start with the first calls, which should come before the caller has more threads.
        with _without_script():
            wait([executor.submit(int) for _ in range(processes)])
        yield lambda items: executor.map(_call, items)
    except BaseException:
        # Otherwise Ctrl-C would wait for the calls that are running.
        for process in list(executor._processes.values()):
            process.kill()
        raise
    finally:
        executor.shutdown(cancel_futures=True)


def _gathered(answers: Iterable[Any]) -> Iterator[Any]:
    """Dask's `client.map` gives futures."""
    for answer in answers:
        yield answer.result() if hasattr(answer, "done") and hasattr(answer, "result") else answer


def _pickled(function: Function) -> bytes:
    """By value, so that a lambda or a notebook's function arrives too."""
    import cloudpickle

    try:
        return bytes(cloudpickle.dumps(function))
    except (pickle.PicklingError, TypeError) as error:
        raise TypeError(
            f"the function cannot be sent to a worker ({error}): let it open its files and "
            "connections itself, or use threads"
        ) from None


@contextlib.contextmanager
def _without_script() -> Iterator[None]:
    """A spawned process would first run the user's script again, which it does not need."""
    script = sys.modules["__main__"]
    sys.modules["__main__"] = script if START_METHOD == "fork" else ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = script


def _adopt(sent: Function | bytes, errors: Any) -> None:
    global _function
    _function = pickle.loads(sent) if isinstance(sent, bytes) else sent
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    np.seterr(**errors)
    # Forked workers would all draw the same numbers from NumPy's global generator.
    np.random.seed()


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)


def _call(item: Any) -> Any:
    return _function(item)
