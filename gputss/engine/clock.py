"""A stopwatch that stands still while kernels compile, so that a first run gets its whole time limit."""

import logging
import time
from typing import Any

from numba.core import event

log = logging.getLogger("gputss")


class _Compilations(event.Listener):
    """Numba compiles under one global lock, so these events nest and never interleave."""

    def __init__(self) -> None:
        self.depth = 0
        self.announced = False
        # One tuple, so that other threads read both at once: seconds spent so far, and when the current one began.
        self.spent: tuple[float, float | None] = (0.0, None)

    def on_start(self, compilation: Any) -> None:
        if self.depth == 0 and compilation.data["dispatcher"].py_func.__module__.startswith("gputss."):
            if not self.announced:
                self.announced = True
                log.warning("compiling kernels on first use; this takes some seconds and is cached for later runs")
            self.spent = (self.spent[0], time.perf_counter())
        self.depth += 1

    def on_end(self, compilation: Any) -> None:
        self.depth -= 1
        seconds, began = self.spent
        if self.depth == 0 and began is not None:
            self.spent = (seconds + time.perf_counter() - began, None)


_compilations = _Compilations()
event.register("numba:compile", _compilations)


def _now() -> float:
    seconds, began = _compilations.spent
    return (time.perf_counter() if began is None else began) - seconds


class Stopwatch:
    def __init__(self) -> None:
        self._started = _now()

    @property
    def seconds(self) -> float:
        return max(0.0, _now() - self._started)
