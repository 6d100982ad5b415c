"""The main move under a limit on rounds: swaps that make vertices activate earlier, until a seed can go."""

from collections.abc import Iterator
from typing import cast

import numpy as np

from .....engine.numbered import NumberedProblem
from .....engine.timed import TimedProblem
from .....kernels.arrays import Vertices
from ....paper.reverse import least_useful_first
from ...passes.timely import DROPPING, in_regions, swapping
from ...solution import Solution
from ..move import Move, Outset


class Hastening(Move):
    """The first turn only drops seeds."""

    opens = True

    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        self.run, self.reduction, self.turns = outset.run, outset.reduction, 0

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        return problem.timed

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        team, problem = self.team, cast(TimedProblem, self.team.problem)
        if not self.turns:
            seeds = in_regions(team, least_useful_first(problem, solution.seeds), DROPPING)
        else:
            # Cold swaps gain soonest, and hot ones get further in the end.
            temperature = team.leader.between((1, 2 * self.turns))
            # The last sweep is cut short, so each turn begins elsewhere.
            seeds = np.roll(solution.seeds, team.leader.generator.integers(solution.size + 1))
            seeds = in_regions(
                team, seeds, swapping(problem, temperature, team.parameters.timely), team.step_work, self._offer
            )
        self.turns += 1
        yield Solution.of(seeds)

    def _offer(self, seeds: Vertices) -> None:
        # Under a budget each offer would cost a cascade, so there the set waits for the end of the turn.
        if not self.team.problem.goal.has_budget:
            self.run.offer(self.reduction.lift(seeds))
