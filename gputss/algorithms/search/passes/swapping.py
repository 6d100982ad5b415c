"""Exact moves: each seed is judged with all the others in place.

Each thread takes a block of seeds and counts on the others' old ones, so what it finds are proposals. One short pass
over the seeds that moved then keeps every proposal that still holds.
"""

from collections.abc import Iterator

import numpy as np

from ....engine.numbered import NumberedProblem
from ....kernels.arrays import DROPPED, Mask
from ....kernels.cpu.search.forts import LARGEST_FORT
from ....kernels.cpu.search.prune import NO_SWAPS, UNKNOWN, UNLIMITED, Plan
from ....kernels.cpu.search.screen import find_forts
from ....kernels.cpu.search.swap import Swaps
from ..forts import MOSTLY_IGNITION
from ..solution import Solution, joined
from ..team import Searcher, Team

TRIES, ONWARD = 64, 0.7
GREED = (4.0, 13.0)
"""Drawn for each sweep: graphs with hubs do best at the low end, and regular ones at the high end."""
STALL_CLASSES = np.int64(120)
OWNERS_WORK = 0.5
"""A seed that owns a fort can move but never go, so such seeds only get what this share of a step's work allows."""
SHARED_SLICE = 0.15
"""The share of a step's work after which threads commit. The more they propose at once, the more of it clashes."""
SPARE = 1.5
"""A block holds this many times the seeds that its budget is expected to allow, so that threads end together."""


class Swapping:
    """A sweep over the seeds, in slices."""

    def __init__(self, team: Team) -> None:
        self.team, self.problem = team, team.problem
        self.budget = max(int(team.step_work * (SHARED_SLICE if team.size > 1 else 1)), team.least_work)
        self.excerpt = team.problem.goal.needs_everyone
        self.seed_work = team.step_work / 1_000
        """What one seed's turn has lately cost."""

    def __call__(self, solution: Solution, goal: NumberedProblem | None = None) -> Iterator[Solution]:
        """Every step meets `goal`, which by default is to lose nothing that the team's problem asks for."""
        self.problem = goal or self.team.problem.matching(solution.seeds)
        team, owner = self.team, self._fort_owners(solution)
        solution = Solution(solution.seeds, np.where(owner, 1, solution.damage))
        affordable = OWNERS_WORK * team.step_work / self.seed_work - np.sum(~owner)
        waiting = np.flatnonzero(~owner | (team.leader.generator.random(solution.size) * owner.sum() < affordable))
        waiting = waiting[self._order(solution.take(waiting))]
        plan = self._plan(solution.take(waiting))
        while len(waiting) and not team.halt[0]:
            taken, waiting = np.split(waiting, [team.size * int(1 + SPARE * self.budget / self.seed_work)])
            solution, left = self._slice(solution, taken, plan)
            waiting = np.concatenate([left, waiting])
            yield solution.tidy()

    def _plan(self, waiting: Solution) -> Plan:
        swaps = Swaps(TRIES, UNLIMITED, self.team.leader.between(GREED), ONWARD)
        # Where most seeds are untried, a plain prune finds the drops far sooner.
        untried = 2 * np.sum(waiting.damage == UNKNOWN) > waiting.size
        return Plan(NO_SWAPS if untried else swaps, budget=self.budget, forts=self.problem.goal.needs_everyone)

    def _slice(self, solution: Solution, taken: np.ndarray, plan: Plan) -> tuple[Solution, np.ndarray]:
        """The solution after a pass over some of its positions, and those of them that had no turn."""
        team, blocks = self.team, np.array_split(taken, min(self.team.size, len(taken)))

        plan = plan._replace(reached=self._reached(solution))

        def task(searcher: Searcher, index: int) -> tuple[Solution, int, int]:
            others, block = np.delete(solution.seeds, blocks[index]), solution.take(blocks[index])
            return *searcher.sift(
                self.problem, others[others != DROPPED], block, plan, excerpt=self.excerpt
            ), searcher.work

        proposals, turns, works = zip(*team.each(task, len(blocks)), strict=True)
        self.seed_work = np.sqrt(self.seed_work * sum(works) / max(sum(turns), 1))
        left = np.concatenate([block[done:] for block, done in zip(blocks, turns, strict=True)])
        return self._commit(solution, blocks, list(proposals)), left

    def _reached(self, solution: Solution) -> int:
        if self.problem.goal.needs_everyone:
            return 0
        self.team.leader.work += self.problem.cascade_work
        return self.problem.reward(solution.seeds[solution.seeds != DROPPED])

    def _order(self, block: Solution) -> np.ndarray:
        """Seeds that stall the cascade at the same point share their avalanches, and neighbours share their slack."""
        seeds, damage = block
        if not self.problem.goal.needs_everyone:
            # The slack in the reward goes to the seeds that bring least for their cost.
            return np.lexsort(
                (np.maximum(damage, 0) / np.maximum(self.problem.costs_of(seeds), 0.5), damage != UNKNOWN)
            )
        stall = damage * STALL_CLASSES // self.team.problem.size
        # A drop spends slack that others could have used, so untried seeds keep their order: the least useful first.
        return np.lexsort((np.where(damage == UNKNOWN, 0, seeds), stall, damage != UNKNOWN))

    def _fort_owners(self, solution: Solution) -> Mask:
        team = self.team
        team.forts.keep_owned(solution.seeds)
        owner = team.forts.owners(solution.seeds)
        tested = np.flatnonzero(~owner & (solution.damage < LARGEST_FORT))
        if len(tested) and owner.mean() > MOSTLY_IGNITION:
            blocks = [tested[region] for region in team.regions(solution.seeds[tested])]

            def task(searcher: Searcher, index: int) -> None:
                others, seeds = np.delete(solution.seeds, blocks[index]), solution.seeds[blocks[index]]
                forts, work = find_forts(*team.problem.arrays, others, seeds, searcher.generator, searcher.halt)
                searcher.charge(work)
                searcher.forts.append(forts)

            team.each(task)
        return team.forts.owners(solution.seeds)

    def _commit(self, old: Solution, blocks: list[np.ndarray], proposals: list[Solution]) -> Solution:
        team, new = self.team, old.updated(blocks, proposals)
        doubtful = old.seeds != new.seeds
        changes = [np.sum(doubtful[block]) for block in blocks]
        if np.count_nonzero(changes) <= 1:
            return new
        team.leader.charge(team.problem.cascade_work)
        if self.problem.accepts(new.seeds[new.seeds != DROPPED]):
            return new
        # Any one block's proposals hold, so the busiest needs no second look.
        doubtful[blocks[int(np.argmax(changes))]] = False
        moved, sure = np.flatnonzero(doubtful), new.seeds[~doubtful]
        moved = moved[self._order(old.take(moved))]
        block = Solution(old.seeds[moved], new.damage[moved])
        kept, _ = team.leader.sift(
            self.problem,
            sure[sure != DROPPED],
            block,
            Plan(reached=self._reached(joined(Solution.of(sure), block))),
            new.seeds[moved],
            self.excerpt,
        )
        return new.updated([moved], [kept])
