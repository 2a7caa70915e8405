"""Progress on `sys.stderr`, which in a notebook is not the process's standard error."""

import contextlib
import datetime
import sys
import time

WIDTH = 30
# Seconds between two redrawn bars, and between two lines of a log.
LIVE_INTERVAL = 0.2
LOG_INTERVAL = 60.0


class Bar:
    """It is redrawn in place on a terminal and in a notebook, and is a line a minute in a log."""

    def __init__(self) -> None:
        self._stream = sys.stderr
        is_notebook = hasattr(sys.modules.get("IPython"), "get_ipython") and hasattr(
            sys.modules["IPython"].get_ipython(), "kernel"
        )
        self._is_live = is_notebook or (hasattr(self._stream, "isatty") and self._stream.isatty())
        self._first: tuple[float, int] | None = None
        self._shown = time.monotonic()
        self._length = 0

    def show(self, done: int, total: int) -> None:
        now = time.monotonic()
        since, done_before = self._first = self._first or (now, done)
        if done <= done_before or now - self._shown < (
            LIVE_INTERVAL if self._is_live else LOG_INTERVAL
        ):
            return
        self._shown, share = now, min(done / total, 1)
        seconds = (now - since) * max(total - done, 0) / (done - done_before)
        text = f"{share:4.0%}, {datetime.timedelta(seconds=round(min(seconds, 1e12)))} left"
        if self._is_live:
            text = f"{'#' * int(WIDTH * share):-<{WIDTH}} {text}".ljust(self._length)
            self._length = len(text)
        self._write(f"\r{text}" if self._is_live else f"{text}\n")

    def close(self) -> None:
        if self._length:
            self._write(f"\r{' ' * self._length}\r")

    def _write(self, text: str) -> None:
        # The work goes on without a stream.
        with contextlib.suppress(AttributeError, OSError, ValueError):
            self._stream.write(text)
            self._stream.flush()
