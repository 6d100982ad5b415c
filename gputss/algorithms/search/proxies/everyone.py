"""`ignite`: for a coverage or a budget, the problem of activating everyone.

On a social graph nearly all seeds serve to set off one large cascade. Until it goes off, each brings little reward, so
the moves that follow the reward miss it. A search for everyone has to set it off, and its set is cut down to the goal.
"""

from dataclasses import replace

import numpy as np

from ....engine.numbered import NumberedProblem
from ....goals import Everyone
from ....kernels.arrays import DROPPED, NO_VERTICES, Vertices
from ....kernels.cpu.search.prune import Plan
from ..moves import Outset
from ..solution import Solution
from .proxy import Proxy


class EveryoneProxy(Proxy):
    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        self.whole, everyone = self.run.problem, self.inner.problem
        self.spared = NO_VERTICES
        """The seeds that the coverage could do without, when a set was last adapted."""
        self.most_seeds_are_vital = True
        """Whether the coverage fails without any one of them. If not, its own moves choose better which seeds go."""
        # MDG's set is far from the best, so it gets the benefit of the doubt twice over.
        hopeless = self.parameters.within_reach**2 * self._cost_in_play()
        self.spent = not everyone.accepts(everyone.candidates) or everyone.cost(self.inner.greedy) > hopeless

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        return not problem.timed and not problem.goal.needs_everyone

    @staticmethod
    def related(problem: NumberedProblem) -> NumberedProblem:
        return replace(problem, goal=Everyone())

    def adapted(self, seeds: Vertices, damage: np.ndarray) -> Vertices:
        whole = self.whole
        if whole.goal.has_budget:
            return whole.best_within_budget(seeds, damage)
        # A whole prune would hold up the search, so only the seeds whose damage the coverage could bear are tested.
        spare = damage <= whole.size * (1 - whole.goal.need / whole.total_reward)
        self.most_seeds_are_vital = 2 * int(spare.sum()) < len(seeds)
        tested = seeds[spare][np.argsort(whole.per_cost(damage, seeds)[spare], kind="stable")]
        plan = Plan(work_limit=self.team.step_work)
        kept, _ = self.team.leader.sift(whole, seeds[~spare], Solution.of(tested), plan)
        self.spared = tested[kept.seeds == DROPPED]
        return np.concatenate([seeds[~spare], kept.tidy().seeds])

    def offer_if_valid(self, seeds: Vertices) -> None:
        # What could be spared last time mostly still can.
        fewer = seeds[~np.isin(seeds, self.spared)]
        if len(fewer) < len(seeds) and self.whole.accepts(fewer):
            self.run.offer(fewer)
        else:
            super().offer_if_valid(seeds)

    def review(self) -> None:
        ratio = self.inner.incumbent.standing.cost / max(self._cost_in_play(), 1)
        is_close = ratio <= self.parameters.as_good
        self.spent |= ratio > self.parameters.within_reach
        if self.whole.goal.has_budget:
            # A set that is over the budget may lose its cascade when it is cut down, so the moves go on too.
            self.leads, self.share_when_behind = ratio <= 1, 3 if is_close else 1
        else:
            self.leads = is_close if self.most_seeds_are_vital else ratio <= 1 + self.parameters.negligible

    def _cost_in_play(self) -> int:
        return self.whole.goal.cost_in_play(self.run.incumbent.standing)
