"""Watching Numba compile the kernels on first use, so that it can be shown and cut short."""

import atexit
import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from numba.core import event

LONGEST_PASS_SECONDS = 2.0

log = logging.getLogger("gputss")


class Abandoned(KeyboardInterrupt):
    """Ends a run's thread that was compiling, or had no set yet, when Ctrl-C came."""


def _own_kernel(compilation: Any) -> str | None:
    """Its name, or None for another package's function. Numba reports those too, and they can be odd."""
    function = getattr(compilation.data.get("dispatcher"), "py_func", None)
    is_ours = str(getattr(function, "__module__", None)).startswith("gputss.")
    return getattr(function, "__name__", "").lstrip("_") if is_ours else None


class _Kernels(event.Listener):
    """Keeps track of which of our kernels are being compiled."""

    def __init__(self) -> None:
        self.open: list[str] = []
        self.begun = 0

    def on_start(self, compilation: Any) -> None:
        if (name := _own_kernel(compilation)) is None:
            return
        if not self.begun:
            log.warning("compiling kernels, which takes up to a minute on first use and is cached for later runs")
        self.open.append(name)
        self.begun += 1

    def on_end(self, compilation: Any) -> None:
        if _own_kernel(compilation) is not None:
            self.open.pop()


class _Passes(event.Listener):
    """Python handles Ctrl-C on the main thread only, so the others ask before each of the compiler's passes."""

    def __init__(self) -> None:
        self.abandoning = 0

    def on_start(self, _: Any) -> None:
        if self.abandoning and threading.current_thread().name.startswith("gputss"):
            raise Abandoned

    def on_end(self, _: Any) -> None:
        pass


_kernels, _passes = _Kernels(), _Passes()
event.register("numba:compile", _kernels)
event.register("numba:run_pass", _passes)


def compiling() -> str | None:
    """Words for a progress bar, while a kernel is being compiled."""
    return next((f"kernel {_kernels.begun}, {name}" for name in _kernels.open[-1:]), None)


@contextmanager
def compiling_abandoned() -> Iterator[None]:
    """Meanwhile, a worker thread that compiles raises `Abandoned`."""
    _passes.abandoning += 1
    try:
        yield
    finally:
        _passes.abandoning -= 1


@atexit.register
def _end_compiling() -> None:
    """A background thread that is inside LLVM when the process ends can crash it."""
    _passes.abandoning += 1
    deadline = time.monotonic() + LONGEST_PASS_SECONDS
    while compiling() and time.monotonic() < deadline:
        time.sleep(0.01)
