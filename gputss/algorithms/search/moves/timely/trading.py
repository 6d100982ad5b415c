"""Seeds go in wherever they help most, and those that help least are tested first. Swaps cannot carry them so far."""

from collections.abc import Iterator
from typing import cast

import numpy as np

from .....engine.numbered import NumberedProblem
from .....engine.timed import TimedProblem
from .....kernels.arrays import NEVER, Vertices
from .....kernels.cpu.search.press import rate_pressure
from .....kernels.cpu.timely.greedy import appraise
from .....kernels.cpu.timely.timetable import LOG_ROOM, WORK
from .....kernels.keys import Keys
from ...passes.growing import FORESIGHT
from ...passes.timely import TIMETABLE_WORK, hastening_value, in_regions, swapping
from ...scheduler import Prior
from ...solution import Solution
from ...team import Searcher
from ..exchanging import SHARES, next_share
from ..move import Move, Outset
from .covering import Covering


class Trading(Move):
    prior = Prior(first_turn=0, hope=0.5)

    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        self.problem = cast(TimedProblem, self.team.problem)
        self.share = 2 * SHARES[0] if self.problem.goal.needs_everyone else SHARES[1] / 2

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        return problem.timed and not Covering.supports(problem)

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        team, problem, seeds = self.team, self.problem, solution.seeds
        value = self._values(seeds)
        if self.share <= SHARES[0]:
            value *= team.leader.generator.lognormal(0, team.leader.generator.random(), problem.size)
        others = np.setdiff1d(np.flatnonzero(problem.allowed), seeds, assume_unique=True).astype(np.uint32)
        others = others[problem.costs_of(others) <= problem.goal.budget]
        others = others[np.argsort(-value[others], kind="stable")]
        money = max(
            self.share * problem.cost(seeds), problem.goal.has_budget * (problem.goal.budget - problem.cost(seeds))
        )
        added = others[: max(np.searchsorted(np.cumsum(problem.costs_of(others)), money), 1)]
        both = np.concatenate([seeds[np.argsort(value[seeds], kind="stable")], added])
        rival = Solution.of(in_regions(team, self._fitted(both), swapping(problem, 1.0), team.step_work // 2))
        self.share = next_share(self.share, team.standing(rival) < team.standing(solution))
        yield team.best(rival, solution)

    def _values(self, seeds: Vertices) -> Keys:
        """For each unit of cost. Where some may be late, it is as often the reward at stake as the leverage."""
        team, problem = self.team, self.problem
        team.leader.charge(4 * problem.cascade_work)
        if problem.goal.needs_everyone or team.leader.generator.random() < 0.5:
            return hastening_value(problem, seeds)
        return self._reward_at_stake(seeds, np.flatnonzero(problem.allowed).astype(np.uint32))

    def _reward_at_stake(self, seeds: Vertices, vertices: Vertices) -> Keys:
        team, problem = self.team, self.problem
        rounds, value = problem.rounds(seeds), np.zeros(problem.size, np.float32)
        foresight = team.leader.between(FORESIGHT) * problem.total_reward / problem.size

        def task(searcher: Searcher, index: int) -> None:
            timetable, block = problem.timetable(rounds), np.array_split(vertices, team.size)[index]
            worths, pressures = np.zeros((2, len(block)), np.float32)
            appraise(timetable, block, LOG_ROOM // 8, worths, searcher.halt)
            rate_pressure(problem.graph, np.where(rounds == NEVER, -timetable.counts[::4], 0), block, pressures)
            value[block] = worths + foresight * pressures
            searcher.charge(TIMETABLE_WORK * int(timetable.totals[WORK]) + 2 * problem.cascade_work)

        team.each(task)
        return problem.per_cost(value)

    def _fitted(self, seeds: Vertices) -> Vertices:
        problem = self.problem
        if problem.cost(seeds) <= problem.goal.budget:
            return seeds
        seeds = seeds[np.argsort(-self._reward_at_stake(seeds, seeds)[seeds], kind="stable")]
        return seeds[np.cumsum(problem.costs_of(seeds)) <= problem.goal.budget][::-1].copy()
