"""What an algorithm is handed: the problem, the means to work on it, and the rules for stopping."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

import numpy as np

from ..goals import Standing
from ..kernels.arrays import Halt, Vertices
from .backend import Backend
from .clock import Stopwatch
from .judge import Judge
from .limits import Limits
from .numbered import NumberedProblem
from .reduction import Reduction, reduce
from .workers import Workers

CHECK_SECONDS_PER_ARC = 7e-8
"""Held back from the time limit for the final check."""


class Run:
    """One solve in progress. Algorithms `offer` sets as they find them and loop while `keep_going`."""

    def __init__(
        self,
        problem: NumberedProblem,
        limits: Limits,
        seed: int,
        workers: Workers,
        backend: Backend,
        watch: Stopwatch,
        initial: Vertices | None = None,
    ) -> None:
        self.problem, self.limits, self.seed, self.initial = problem, limits, seed, initial
        self.workers, self.backend, self.watch = workers, backend, watch
        self.halt: Halt = np.zeros(1, np.uint8)
        self.best: Vertices | None = None
        self.standing = Standing(0, 0)
        self.history: list[tuple[float, int]] = []
        self.lower_bound: int | None = None
        self.iterations = 0
        self.evaluations = 0
        self.interrupts = 0
        self.stopped_by = "completed"
        self.reserved_seconds = 0.0
        """Kept back from the search loop for what follows it."""
        self._last_progress = 0.0
        self._iteration_began: float | None = None
        self._phase: tuple[float, Halt] = (math.inf, self.halt)
        self._lock = threading.RLock()

    @cached_property
    def judge(self) -> Judge:
        """For an uncertain problem."""
        return Judge(self.problem, self.limits, self.seed, self.backend, self.workers)

    def suffices(self, seeds: Vertices) -> bool:
        """Whether a set meets a goal that seeks the least cost."""
        return self.judge.suffices(seeds, self.halt) if self.problem.uncertain else self.problem.accepts(seeds)

    @property
    def deadline(self) -> float:
        """It leaves time for the final check, or for the trials that the result reports."""
        check = CHECK_SECONDS_PER_ARC * self.problem.cascade_work
        if "judge" in vars(self):
            check += self.judge.reported_trials * self.judge.trial_seconds
        return self.limits.deadline - check

    @cached_property
    def greedy(self) -> Vertices:
        """MDG's set."""
        return self.problem.mdg_set()

    @cached_property
    def reduction(self) -> Reduction:
        return reduce(self.problem, self.halt)

    @property
    def halted(self) -> bool:
        return bool(self.halt[0])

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
        return min(*ends, elapsed if limits.open_ended or limits.target is not None else math.inf)

    def stop(self, reason: str) -> None:
        """Make all kernels return. Any thread may call this; the first reason stands."""
        with self._lock:
            if not self.halted:
                self.stopped_by = reason
                self.halt[0] = self._phase[1][0] = 1

    @contextmanager
    def phase(self, seconds: float) -> Iterator[Halt]:
        """A flag for one part of the run. It is set after `seconds`, or with the run's own."""
        with self._lock:
            self._phase = self.watch.seconds + seconds, self.halt.copy()
        try:
            yield self._phase[1]
        finally:
            self._phase = (math.inf, self.halt)

    def enforce_deadlines(self) -> float:
        """Halt whatever is overdue, and return the seconds until the next thing is."""
        now, (phase_end, phase_halt) = self.watch.seconds, self._phase
        if now >= phase_end:
            phase_halt[0] = 1
        if now >= self.deadline:
            self.stop("time_limit")
        return min((end - now for end in (phase_end, self.deadline) if end > now), default=math.inf)

    def offer(self, seeds: Vertices) -> None:
        """Put forward a target set. It wins ties, so the last word is never a matter of thread timing."""
        standing = self._standing(seeds)
        value = self.problem.goal.value(standing)
        with self._lock:
            if self.best is None or standing < self.standing:
                if not self.history or self.history[-1][1] != value:
                    self.history.append((round(self.watch.seconds, 6), value))
                self.note_progress()
            if self.best is None or standing <= self.standing:
                self.best, self.standing = seeds, standing
            self._stop_if_good_enough()

    def _standing(self, seeds: Vertices) -> Standing:
        if not self.problem.uncertain:
            return self.problem.standing(seeds)
        if seeds is self.best:
            return self.standing
        to_beat = 0 if self.best is None else -self.standing.forgone
        return self.problem.goal.standing(self.problem.cost(seeds), lambda: self.judge.mean(seeds, to_beat, self.halt))

    def snapshot(self) -> tuple[Vertices, list[tuple[float, int]], int | None]:
        """The best set, the history and the bound, all of one moment."""
        with self._lock:
            assert self.best is not None, "every algorithm offers a set before it returns"
            return self.best, list(self.history), self.lower_bound

    def prove(self, lower_bound: int) -> None:
        with self._lock:
            self.lower_bound = max(lower_bound, self.lower_bound or 0)
            self._stop_if_good_enough()

    def declare_optimal(self) -> None:
        """Stop, as the best set cannot be beaten."""
        with self._lock:
            if self.best is not None:
                self.lower_bound = self.standing.cost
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
            elif self.limits.open_ended and self.iterations and self._stalled():
                self.stopped_by = "stall"
            else:
                self.iterations += 1
                return True
            return False

    def _stalled(self) -> bool:
        # Wait as long again as it took to get here, and at least a few thousand cascades.
        patience = max(self._last_progress, 0.4 + 2e-5 * self.problem.cascade_work)
        return self.watch.seconds > self._last_progress + patience

    def _stop_if_good_enough(self) -> None:
        if self.best is None:
            return
        goal, target = self.problem.goal, self.limits.target
        if self.lower_bound is not None and goal.is_proved(self.standing, self.lower_bound):
            self.stop("optimal")
        if target is not None and goal.loss(self.standing) <= goal.sign * target:
            self.stop("target")
