"""For a coverage or a budget: add the vertices that bring most, and then give up the seeds that bring least."""

from collections.abc import Iterator

import numpy as np

from ....engine.numbered import NumberedProblem
from ....kernels.arrays import NO_VERTICES
from ....kernels.cpu.terms import FORBIDDEN
from ..passes.fitting import fitted
from ..passes.growing import grow
from ..passes.pruning import rough_prune
from ..passes.sweeping import Sweeper
from ..scheduler import Prior
from ..solution import Solution, joined
from ..team import Searcher
from .move import Move, Outset


class AddingAndRemoving(Move):
    """A move that adds seeds for some share of the set's cost, and then removes as many as it can.

    It keeps the outcome unless that is worse. The share rises after a gain, and falls otherwise.
    """

    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        self.parameters = self.team.parameters.exchange
        self.share = self.parameters.most_added / 2

    @property
    def is_stuck(self) -> bool:
        """Whether the greedy choice has failed so often that it needs noise."""
        return self.share <= self.parameters.least_added

    def settle(self, solution: Solution, rival: Solution) -> Solution:
        parameters, gained = self.parameters, self.team.standing(rival) < self.team.standing(solution)
        share = self.share * (parameters.after_gain if gained else parameters.after_failure)
        self.share = float(np.clip(share, parameters.least_added, parameters.most_added))
        return self.team.best(rival, solution)


class Exchanging(AddingAndRemoving):
    prior = Prior(first_turn=0, hope=1.5)
    opens = True

    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        self.sweeper, self.begun = Sweeper(self.team), False
        if outset.has_large_budget:
            self.prior = self.prior._replace(first_turn=1)

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        return not problem.timed and not problem.goal.needs_everyone

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        team, problem, leader = self.team, self.team.problem, self.team.leader
        if not self.begun:
            self.begun = True
            yield self._first_set(solution)
            return
        # Now and then there is enough for any one vertex, as a dear one may replace several.
        any_cost = (
            int(problem.costs_of(leader.generator.integers(problem.size, size=1, dtype=np.uint32))[0]) % FORBIDDEN
        )
        money = max(int(self.share * problem.cost(solution.seeds)), min(any_cost, problem.goal.budget))
        added = grow(leader, problem, solution.seeds, money, noise=leader.generator.random() if self.is_stuck else 0.0)
        rival = joined(solution, Solution.of(added))
        for step in self.sweeper(rival, problem.for_pruning(solution.seeds), len(added)):
            rival = step
            yield solution if problem.goal.has_budget else team.best(solution, rival)
        yield self.settle(solution, fitted(team, rival))

    def _first_set(self, solution: Solution) -> Solution:
        """The better of the set at hand and one that is grown from nothing, both roughly pruned."""
        problem = self.team.problem

        def task(searcher: Searcher, index: int) -> Solution:
            seeds = solution.seeds
            if index == 1:
                seeds = grow(searcher, problem, NO_VERTICES, problem.goal.budget, problem.goal.enough)
            return Solution.of(rough_prune(searcher, problem, problem.complete(seeds)).seeds)

        return self.team.best(*self.team.each(task, 2), solution)
