"""For a coverage: scout anew for just those seeds that set off the large cascade.

A set often has two kinds of seed. A few start a large cascade, and the others each win a small group at its edge. Swaps
and exchanges choose the second kind well, but get stuck on the first. Scouts are the reverse, so a set that they build
from nothing loses. Here the second kind stay, as the owners of forts do where every vertex must activate.
"""

from collections.abc import Iterator

from ....engine.numbered import NumberedProblem
from ....kernels.cpu.search.prune import UNKNOWN
from ..passes.sweeping import Sweeper
from ..solution import Solution
from .move import Outset
from .scouting import Scouting


class Rekindling(Scouting):
    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        # The seeds that stay should be good ones, so the other moves go first.
        self.opens = False

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        return not (problem.timed or problem.goal.needs_everyone or problem.goal.has_budget)

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        if UNKNOWN in solution.damage:
            for swept in Sweeper(self.team)(solution):
                solution = swept
                yield solution
        # If few stay, the race would be that of `Scouting`. If all do, there is no large cascade.
        fewest = self.team.parameters.sweep.few_owners * solution.size
        self.spent = not fewest < self._staying(solution).size < solution.size
        if not self.spent:
            yield from super().__call__(solution)

    def _staying(self, solution: Solution) -> Solution:
        """Those whose loss would cost no more than a small fort of average vertices is worth."""
        problem = self.team.problem
        small = self.team.parameters.screening.largest_fort * problem.total_reward / problem.size
        return solution.take((solution.damage != UNKNOWN) & (solution.damage < small))
