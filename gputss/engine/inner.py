"""A search on a related problem, made inside a run."""

from collections.abc import Callable

from ..kernels.arrays import Vertices
from .limits import Limits
from .numbered import NumberedProblem
from .run import Run


class InnerRun(Run):
    """It shares the outer run's clock, threads and halt, and reports each better set. Its own end stops nothing."""

    def __init__(
        self, outer: Run, problem: NumberedProblem, report: Callable[[Vertices], None], initial: Vertices | None = None
    ) -> None:
        limits = Limits(outer.limits.seconds, outer.limits.iterations)
        super().__init__(problem, limits, outer.seed, outer.workers, outer.backend, outer.watch, initial)
        self.outer, self.report, self.halt = outer, report, outer.halt
        self.solved = False
        """Whether its best set is proved optimal."""

    @property
    def halted(self) -> bool:
        return self.solved or self.outer.halted

    def stop(self, reason: str) -> None:
        self.solved = True

    def offer(self, seeds: Vertices) -> None:
        with self._lock:
            before = None if self.best is None else self.standing
            super().offer(seeds)
            if before is None or self.standing < before:
                self.report(seeds)

    def count_evaluations(self, count: int) -> None:
        self.outer.count_evaluations(count)
