"""What an algorithm is handed: the instance, the means to work on it, and the rules for stopping."""

import math
import threading
from dataclasses import dataclass

import numpy as np

from .backends import Backend
from .clock import Stopwatch
from .instance import Instance
from .kernels.arrays import Halt, Vertices
from .workers import Workers

DEFAULT_SECONDS = 60.0
CHECK_SECONDS_PER_ARC = 4e-8
"""Held back from the time limit for the final check."""


@dataclass(frozen=True)
class Limits:
    seconds: float | None = None
    iterations: int | None = None
    target: int | None = None

    @property
    def open_ended(self) -> bool:
        """No limit that is sure to be reached: the run ends when it stalls, or after DEFAULT_SECONDS."""
        return self.seconds is None and self.iterations is None

    @property
    def deadline(self) -> float:
        if self.seconds is None:
            return DEFAULT_SECONDS if self.open_ended else math.inf
        return self.seconds


class Run:
    """One solve in progress. Algorithms `offer` sets as they find them and loop while `keep_going`."""

    def __init__(
        self,
        instance: Instance,
        limits: Limits,
        seed: int,
        workers: Workers,
        backend: Backend,
        watch: Stopwatch,
        initial: Vertices | None = None,
    ) -> None:
        self.instance, self.limits, self.seed, self.initial = instance, limits, seed, initial
        self.workers, self.backend, self.watch = workers, backend, watch
        self.deadline = limits.deadline - CHECK_SECONDS_PER_ARC * instance.cascade_work
        self.halt: Halt = np.zeros(1, np.uint8)
        self.best: Vertices | None = None
        self.history: list[tuple[float, int]] = []
        self.lower_bound: int | None = None
        self.iterations = 0
        self.evaluations = 0
        self.stopped_by = "completed"
        self.reserved_seconds = 0.0
        """Kept back from the search loop for what follows it."""
        self._last_progress = 0.0
        self._iteration_began: float | None = None
        self._lock = threading.RLock()

    @property
    def halted(self) -> bool:
        return bool(self.halt[0])

    @property
    def seconds_left(self) -> float:
        return self.deadline - self.reserved_seconds - self.watch.seconds

    def stop(self, reason: str) -> None:
        """Make all kernels return. Any thread may call this; the first reason stands."""
        with self._lock:
            if not self.halted:
                self.stopped_by = reason
                self.halt[0] = 1

    def offer(self, seeds: Vertices) -> None:
        """Put forward a target set. It wins ties, so the last word is never a matter of thread timing."""
        with self._lock:
            if self.best is None or len(seeds) < len(self.best):
                self.history.append((round(self.watch.seconds, 6), len(seeds)))
                self.note_progress()
            if self.best is None or len(seeds) <= len(self.best):
                self.best = seeds
            self._stop_if_good_enough()

    def prove(self, lower_bound: int) -> None:
        with self._lock:
            self.lower_bound = max(lower_bound, self.lower_bound or 0)
            self._stop_if_good_enough()

    def declare_optimal(self) -> None:
        """Stop, as the best set cannot be beaten. A run that reports a bound reports this one."""
        with self._lock:
            if self.lower_bound is not None and self.best is not None:
                self.lower_bound = len(self.best)
            self.stop("optimal")

    def count_evaluations(self, count: int) -> None:
        with self._lock:
            self.evaluations += count

    def note_progress(self) -> None:
        self._last_progress = self.watch.seconds

    def keep_going(self) -> bool:
        """Whether to begin another iteration, which is then counted."""
        with self._lock:
            if self.halted:
                return False
            now = self.watch.seconds
            # An iteration that is begun runs to its end, and must not eat into the reserve.
            needed = 2 * (now - (self._iteration_began or now)) if self.reserved_seconds else 0
            self._iteration_began = now
            if self.limits.iterations is not None and self.iterations >= self.limits.iterations:
                self.stopped_by = "iterations"
            elif self.seconds_left <= needed:
                self.stopped_by = "time_limit"
            elif self.limits.open_ended and self._stalled():
                self.stopped_by = "stall"
            else:
                self.iterations += 1
                return True
            return False

    def _stalled(self) -> bool:
        # Wait as long again as it took to get here, and at least a few thousand cascades.
        patience = max(self._last_progress, 0.4 + 2e-5 * self.instance.cascade_work)
        return self.watch.seconds > self._last_progress + patience

    def _stop_if_good_enough(self) -> None:
        if self.best is None:
            return
        if self.lower_bound is not None and len(self.best) <= self.lower_bound:
            self.stop("optimal")
        if self.limits.target is not None and len(self.best) <= self.limits.target:
            self.stop("target")
