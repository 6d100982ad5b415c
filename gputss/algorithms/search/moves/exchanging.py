"""Where only some must activate: seeds that bring more take the place of those that bring least."""

from collections.abc import Iterator

import numpy as np

from ....engine.numbered import NumberedProblem
from ....kernels.arrays import NO_VERTICES
from ....kernels.cpu.search.prune import MILLION
from ....kernels.cpu.terms import ANY_COST, FORBIDDEN
from ..passes.fitting import fitted
from ..passes.growing import grow
from ..passes.pruning import rough_prune
from ..passes.swapping import Swapping
from ..scheduler import Prior
from ..solution import Solution, joined
from ..team import Searcher
from .move import Move, Outset

SHARES = (0.005, 0.5)
"""What the new seeds may cost, over what the old ones do. It rises after a success and falls after a failure."""


def next_share(share: float, gained: bool) -> float:
    return float(np.clip(share * (1.3 if gained else 0.5), *SHARES))


class Exchanging(Move):
    prior = Prior(first_turn=0, hope=1.5)
    opens = True

    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        self.sweep, self.share = Swapping(self.team), SHARES[1] / 2
        self.begun = False

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        return not problem.timed and not problem.goal.needs_everyone

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        team, problem, leader = self.team, self.team.problem, self.team.leader
        if not self.begun:
            self.begun = True
            yield self._first_sets(solution)
            return
        # Enough for any one vertex now and then, as a dear one may replace several.
        one = int(problem.costs_of(leader.generator.integers(problem.size, size=1, dtype=np.uint32))[0]) % FORBIDDEN
        money = max(int(self.share * problem.cost(solution.seeds)), min(one, problem.goal.budget))
        noise = leader.generator.random() if self.share <= SHARES[0] else 0.0
        added = grow(leader, problem, solution.seeds, money, noise=noise)
        # The new seeds are tested last.
        rival = joined(solution, Solution(added, np.full(len(added), MILLION, np.int32)))
        for step in self.sweep(rival, problem.matching(solution.seeds)):
            rival = step
            yield solution if problem.goal.has_budget else team.best(solution, rival)
        rival = fitted(team, rival)
        gained = team.standing(rival) < team.standing(solution)
        self.share = next_share(self.share, gained)
        yield team.best(rival, solution)

    def _first_sets(self, solution: Solution) -> Solution:
        """The better of the set at hand and one that is grown from nothing, both roughly pruned."""
        problem = self.team.problem
        wanted = ANY_COST if problem.goal.has_budget else problem.terms.need

        def task(searcher: Searcher, index: int) -> Solution:
            seeds = grow(searcher, problem, NO_VERTICES, problem.goal.budget, wanted) if index else solution.seeds
            return Solution.of(rough_prune(searcher, problem, problem.complete(seeds)).seeds)

        return self.team.best(*self.team.each(task, 2), solution)
