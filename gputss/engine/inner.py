"""A run on a related problem, made inside another run."""

from collections.abc import Callable

from ..kernels.arrays import Vertices
from .numbered import NumberedProblem
from .run import Run


class InnerRun(Run):
    """It keeps a best set of its own, and passes each new one to `report`. The problem must be a certain one.

    It ends with the outer run, whose stopper it shares. Solving its own problem ends only itself.
    """

    def __init__(
        self, outer: Run, problem: NumberedProblem, report: Callable[[Vertices], None], initial: Vertices | None = None
    ) -> None:
        super().__init__(problem, outer.limits, outer.seed, outer.workers, outer.backend, outer.watch, initial)
        self.outer, self.report, self.stopper = outer, report, outer.stopper
        self.solved = False
        """Whether its best set is proved optimal."""
        self.stepping = False
        """Set once its start is over. From then on only its better sets are reported."""

    @property
    def halted(self) -> bool:
        return self.solved or self.outer.halted

    def offer(self, seeds: Vertices) -> None:
        # Threads may offer their first sets at once. Which of those are better on arrival is a matter of timing.
        is_better = self.incumbent.consider(seeds, self.problem.standing(seeds))
        if is_better or not self.stepping:
            self.report(seeds)

    def declare_optimal(self) -> None:
        self.solved = True

    def count_evaluations(self, count: int) -> None:
        self.outer.count_evaluations(count)
