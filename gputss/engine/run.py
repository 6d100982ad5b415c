"""What an algorithm is handed: the problem, the means to work on it, and the rules for stopping."""

import threading
from functools import cached_property

import numpy as np

from ..kernels.arrays import NO_HALT, Halt, Vertices
from .backend import Backend
from .clock import Stopwatch
from .evaluator import Evaluator, ExactEvaluator
from .incumbent import Incumbent
from .limits import Limits
from .numbered import NumberedProblem
from .reduction import Reduction, reduce
from .sampled import SampledEvaluator
from .stopper import Stopper
from .workers import Workers


class Run:
    """One solve in progress. An algorithm loops while `keep_going`, and `offer`s sets as it finds them.

    The `evaluator` says what each set is worth, the `incumbent` keeps the best, and the `stopper` ends the run.
    """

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
        self.evaluator: Evaluator
        if problem.uncertain:
            self.evaluator = SampledEvaluator(problem, limits, seed, backend, workers)
        else:
            self.evaluator = ExactEvaluator(problem, backend, workers)
        self.incumbent = Incumbent(problem.goal, watch)
        self.stopper = Stopper(limits, watch, problem.cascade_work, self.evaluator.final_seconds)
        self.evaluations = 0
        self.fell_back = False
        """Whether the best set is a fallback that the algorithm did not find itself."""
        self.wanted = 1
        self.runners_up: list[Vertices] | None = None
        """If more than one set is `wanted`, an algorithm may leave the next best here, in order."""
        self._counting = threading.Lock()

    @cached_property
    def greedy(self) -> Vertices:
        """MDG's set, which several parts of a run may start from."""
        return self.problem.mdg_set()

    @cached_property
    def reduction(self) -> Reduction:
        """Shared by the lower bound and the search."""
        return reduce(self.problem, self.halt)

    @property
    def best(self) -> Vertices:
        """The best set so far. One must have been offered."""
        assert self.incumbent.seeds is not None
        return self.incumbent.seeds

    @property
    def halt(self) -> Halt:
        """The flag that kernels poll."""
        return self.stopper.halt

    @property
    def halted(self) -> bool:
        return self.stopper.halted

    def keep_going(self) -> bool:
        """Whether to begin another iteration, which is then counted."""
        return self.stopper.keep_going()

    def suffices(self, seeds: Vertices) -> bool:
        return self.evaluator.suffices(seeds, self.halt)

    def offer(self, seeds: Vertices) -> None:
        """Put forward a set that meets the goal. That is taken on trust until the final check."""
        incumbent = self.incumbent
        if self.problem.uncertain and seeds is incumbent.seeds:
            # Its trials would only be repeated.
            return
        rival = None if incumbent.seeds is None else incumbent.standing
        if incumbent.consider(seeds, self.evaluator.standing(seeds, rival, self.halt)):
            self.stopper.note_progress()
        self._stop_if_good_enough()

    def impose(self, seeds: Vertices, proved_share: float | None) -> None:
        """Make a set the best one, whatever its standing, since far more trials than that has have shown its worth."""
        incumbent = self.incumbent
        is_held = incumbent.seeds is not None and np.array_equal(seeds, incumbent.seeds)
        standing = incumbent.standing if is_held else self.evaluator.standing(seeds, None, NO_HALT)
        incumbent.replace(seeds, standing, proved_share)
        self._stop_if_good_enough()

    def prove(self, lower_bound: int) -> None:
        """Record that no set that meets the goal costs less."""
        self.incumbent.raise_bound(lower_bound)
        self._stop_if_good_enough()

    def declare_optimal(self) -> None:
        """Stop, as the best set cannot be beaten."""
        self.incumbent.declare_optimal()
        self.stopper.stop("optimal")

    def count_evaluations(self, count: int) -> None:
        with self._counting:
            self.evaluations += count

    def _stop_if_good_enough(self) -> None:
        if self.incumbent.meets_bound:
            self.stopper.stop("optimal")
        elif self.incumbent.meets(self.limits.target):
            self.stopper.stop("target")
