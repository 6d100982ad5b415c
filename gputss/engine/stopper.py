"""Deciding when a run ends."""

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from ..kernels.arrays import Halt
from .clock import Stopwatch
from .limits import Limits

LEAST_PATIENCE_SECONDS = 0.4
PATIENCE_SECONDS_PER_ARC = 2e-5
"""A run without limits waits at least this long for an improvement: the time of a few thousand cascades."""


class Stopper:
    """Counts a run's iterations, and ends the run at its limits.

    A run ends in one of two ways. `keep_going` refuses the next iteration, and the algorithm finishes in its own time.
    Or `stop` sets `halt`, which makes every kernel return early.
    """

    def __init__(self, limits: Limits, watch: Stopwatch, cascade_work: int, final_seconds: Callable[[], float]) -> None:
        """`final_seconds` says how long it will take to check and report the best set."""
        self.limits, self.watch, self._final_seconds = limits, watch, final_seconds
        self.halt: Halt = np.zeros(1, np.uint8)
        self.reason = "completed"
        self.iterations = 0
        self.interrupts = 0
        self.reserved_seconds = 0.0
        """Kept back from the iterations for what the algorithm does after them, such as a last prune."""
        self._least_patience = LEAST_PATIENCE_SECONDS + PATIENCE_SECONDS_PER_ARC * cascade_work
        self._last_progress = 0.0
        self._iteration_began: float | None = None
        self._phase: tuple[float, Halt] = (math.inf, self.halt)
        self._lock = threading.Lock()

    @property
    def halted(self) -> bool:
        return bool(self.halt[0])

    @property
    def deadline(self) -> float:
        """When the algorithm is halted, so that the result is ready within the time limit."""
        return self.limits.deadline - self._final_seconds()

    @property
    def seconds_left(self) -> float:
        return self.deadline - self.reserved_seconds - self.watch.seconds

    @property
    def expected_seconds(self) -> float:
        """How much longer the run is likely to last. One that may stall or meet a target gets as long again."""
        elapsed, limits = self.watch.seconds, self.limits
        ends = [self.seconds_left]
        if limits.iterations is not None:
            ends.append(elapsed * (limits.iterations - self.iterations) / (self.iterations + 1))
        if limits.open_ended or limits.target is not None:
            ends.append(elapsed)
        return min(ends)

    def stop(self, reason: str) -> None:
        """Make all kernels return. Any thread may call this; the first reason stands."""
        with self._lock:
            if not self.halted:
                self.reason = reason
                self.halt[0] = self._phase[1][0] = 1

    @contextmanager
    def phase(self, seconds: float) -> Iterator[Halt]:
        """A halt flag for one part of the run. It is set after `seconds`, or when the whole run is halted."""
        with self._lock:
            self._phase = self.watch.seconds + seconds, self.halt.copy()
        try:
            yield self._phase[1]
        finally:
            self._phase = (math.inf, self.halt)

    def enforce_deadlines(self) -> float:
        """Halt the phase or the run if it is overdue, and return the seconds until the next of them is due."""
        now, deadline = self.watch.seconds, self.deadline
        phase_end, phase_halt = self._phase
        if now >= phase_end:
            phase_halt[0] = 1
        if now >= deadline:
            self.stop("time_limit")
        return min((end - now for end in (phase_end, deadline) if end > now), default=math.inf)

    def note_progress(self) -> None:
        """Something has improved, so a run without limits has not stalled."""
        self._last_progress = self.watch.seconds

    def keep_going(self, sparing: float = 0) -> bool:
        """Whether to begin another iteration, which is then counted. It is refused in the last `sparing` seconds."""
        with self._lock:
            if self.halted:
                return False
            now = self.watch.seconds
            last_iteration = now - (self._iteration_began or now)
            self._iteration_began = now
            # An iteration runs to its end, so one that might eat into the reserve is not begun.
            needed = 2 * last_iteration if self.reserved_seconds else sparing
            if self.limits.iterations is not None and self.iterations >= self.limits.iterations:
                self.reason = "iterations"
            elif self.seconds_left <= needed:
                self.reason = "time_limit"
            elif self.limits.open_ended and self.iterations and self._stalled():
                self.reason = "stall"
            else:
                self.iterations += 1
                return True
            return False

    def _stalled(self) -> bool:
        """Whether nothing has improved for as long as it took to reach the last improvement."""
        return self.watch.seconds > self._last_progress + max(self._last_progress, self._least_patience)
