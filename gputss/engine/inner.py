"""A run on a related problem, made inside another run."""

import threading
from collections.abc import Callable

from ..kernels.arrays import Vertices
from .numbered import NumberedProblem
from .run import Run


class InnerRun(Run):
    """It keeps a best set of its own, and passes each better one to `report`. The problem must be a certain one.

    It ends with the outer run, whose stopper it shares. Solving its own problem ends only itself.
    """

    def __init__(
        self, outer: Run, problem: NumberedProblem, report: Callable[[Vertices], None], initial: Vertices | None = None
    ) -> None:
        super().__init__(problem, outer.limits, outer.seed, outer.workers, outer.backend, outer.watch, initial)
        self.outer, self.report, self.stopper = outer, report, outer.stopper
        self.solved = False
        """Whether its best set is proved optimal."""
        self._reporting = threading.Lock()

    @property
    def halted(self) -> bool:
        return self.solved or self.outer.halted

    def offer(self, seeds: Vertices) -> None:
        with self._reporting:
            if self.incumbent.consider(seeds, self.problem.standing(seeds)):
                self.report(seeds)

    def declare_optimal(self) -> None:
        self.solved = True

    def count_evaluations(self, count: int) -> None:
        self.outer.count_evaluations(count)
