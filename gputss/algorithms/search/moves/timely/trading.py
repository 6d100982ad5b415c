"""Under a limit on rounds: add the vertices that help most, and then test the seeds that help least.

This carries seeds across the graph, where a swap only moves them to a vertex nearby.
"""

from collections.abc import Iterator
from typing import cast

import numpy as np

from .....engine.numbered import NumberedProblem
from .....engine.timed import TimedProblem
from .....kernels.arrays import NEVER, Vertices
from .....kernels.cpu.search.press import rate_pressure
from .....kernels.cpu.timely.greedy import appraise
from .....kernels.cpu.timely.timetable import LOG_ROOM, ROW, SPARE, WORK
from .....kernels.keys import Keys
from ...passes.timely import TIMETABLE_WORK, hastening_value, in_regions, swapping
from ...scheduler import Prior
from ...solution import Solution
from ...team import Searcher
from ..exchanging import AddingAndRemoving
from ..move import Outset


class Trading(AddingAndRemoving):
    prior = Prior(first_turn=0, hope=0.5)

    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        self.problem = cast(TimedProblem, self.team.problem)
        if self.problem.goal.needs_everyone:
            self.share = 2 * self.parameters.least_added

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        return problem.timed

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        team, problem, seeds = self.team, self.problem, solution.seeds
        value = self._values(seeds)
        if self.is_stuck:
            value *= team.leader.generator.lognormal(0, team.leader.generator.random(), problem.size)
        others = np.setdiff1d(problem.candidates, seeds, assume_unique=True)
        others = others[problem.costs_of(others) <= problem.goal.budget]
        others = others[np.argsort(-value[others], kind="stable")]
        money = max(
            self.share * problem.cost(seeds), problem.goal.has_budget * (problem.goal.budget - problem.cost(seeds))
        )
        added = others[: max(np.searchsorted(np.cumsum(problem.costs_of(others)), money), 1)]
        both = np.concatenate([seeds[np.argsort(value[seeds], kind="stable")], added])
        sweep = swapping(problem, 1.0, team.parameters.timely)
        yield self.settle(solution, Solution.of(in_regions(team, self._fitted(both), sweep, team.step_work // 2)))

    def _values(self, seeds: Vertices) -> Keys:
        """How much each vertex helps for its cost: by leverage, or where some may be late, half the time by reward."""
        team, problem = self.team, self.problem
        team.leader.charge(4 * problem.cascade_work)
        if problem.goal.needs_everyone or team.leader.generator.random() < 0.5:
            return hastening_value(problem, seeds, team.parameters)
        return problem.per_cost(self._reward_at_stake(seeds, problem.candidates))

    def _reward_at_stake(self, seeds: Vertices, vertices: Vertices) -> Keys:
        """The reward that is on time only with each of `vertices` as a seed, plus its pressure."""
        team, problem = self.team, self.problem
        rounds, value = problem.rounds(seeds), np.zeros(problem.size, np.float32)
        foresight = team.leader.between(team.parameters.grow.foresight) * problem.total_reward / problem.size

        def task(searcher: Searcher, index: int) -> None:
            timetable, block = problem.timetable(rounds), np.array_split(vertices, team.size)[index]
            worths, pressures = np.zeros((2, len(block)), np.float32)
            appraise(timetable, block, LOG_ROOM // 8, worths, searcher.halt)
            rate_pressure(problem.graph, np.where(rounds == NEVER, -timetable.counts[SPARE::ROW], 0), block, pressures)
            value[block] = worths + foresight * pressures
            searcher.charge(TIMETABLE_WORK * int(timetable.totals[WORK]) + 2 * problem.cascade_work)

        team.each(task)
        return value

    def _fitted(self, seeds: Vertices) -> Vertices:
        """Cut down to the budget, if they exceed it. Those that bring least come first."""
        problem = self.problem
        if problem.cost(seeds) <= problem.goal.budget:
            return seeds
        return problem.best_within_budget(seeds, self._reward_at_stake(seeds, seeds)[seeds])[::-1].copy()
