"""A stopwatch that stands still while code is compiled or loaded, so that a first run gets its whole time limit."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from numba.core import event


class _Pauses(event.Listener):
    """Pauses nest, and those of several threads overlap."""

    def __init__(self) -> None:
        self._depth, self._lock = 0, threading.Lock()
        # One tuple, so that other threads read both at once: seconds spent so far, and when the current one began.
        self.spent: tuple[float, float | None] = (0.0, None)

    def on_start(self, _: Any = None) -> None:
        with self._lock:
            if self._depth == 0:
                self.spent = (self.spent[0], time.perf_counter())
            self._depth += 1

    def on_end(self, _: Any = None) -> None:
        with self._lock:
            self._depth = max(self._depth - 1, 0)
            seconds, began = self.spent
            if self._depth == 0 and began is not None:
                self.spent = (seconds + time.perf_counter() - began, None)


_pauses = _Pauses()
# Numba holds this lock both to compile and to load from its cache.
event.register("numba:compiler_lock", _pauses)


@contextmanager
def paused() -> Iterator[None]:
    """For imports that a run needs."""
    _pauses.on_start()
    try:
        yield
    finally:
        _pauses.on_end()


def _now() -> float:
    seconds, began = _pauses.spent
    return (time.perf_counter() if began is None else began) - seconds


class Stopwatch:
    def __init__(self) -> None:
        # NumPy imports these when they are first used.
        import numpy.ma
        import numpy.random  # noqa: F401

        self._started = _now()

    @property
    def seconds(self) -> float:
        return max(0.0, _now() - self._started)
