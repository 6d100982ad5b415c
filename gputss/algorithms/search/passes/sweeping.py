"""A sweep: each seed is dropped or swapped if it can be, with all the others in place.

The owners of forts cannot be dropped, so only a sample of them is tested.

A sweep goes in *slices* of at most a step's work. In a slice each thread takes a block of seeds, and counts on the
other blocks as they were. So what it finds are only proposals: two threads may both have used the same slack. One short
pass over the seeds that changed then keeps every proposal that still holds.
"""

from collections.abc import Iterator

import numpy as np

from ....engine.numbered import NumberedProblem
from ....kernels.arrays import DROPPED, Mask, Vertices
from ....kernels.cpu.search.prune import UNKNOWN, Plan
from ....kernels.cpu.search.swap import NO_SWAPS
from ...screening import find_forts
from ..solution import Solution
from ..team import Searcher, Team

FIRST_GUESS = 1_000
"""How many seeds a step is expected to manage, before any has been tested."""


class Sweeper:
    def __init__(self, team: Team) -> None:
        self.team, self.parameters = team, team.parameters.sweep
        self.problem = team.problem
        """The one whose goal the present sweep keeps to."""
        self.owner = self.newcomer = np.empty(0, np.bool_)
        """For each seed of the present sweep, whether it owns a fort, and whether it is to be tested last."""
        share = self.parameters.shared_slice if team.size > 1 else 1
        self.slice_work = max(int(team.step_work * share), team.least_work)
        self.seed_work = team.step_work / FIRST_GUESS
        """What one seed's test has lately cost."""

    def __call__(
        self, solution: Solution, problem: NumberedProblem | None = None, newcomers: int = 0
    ) -> Iterator[Solution]:
        """Yields the set after each slice. It keeps to the goal of `problem`, by default the team's `for_pruning`.

        The last `newcomers` seeds are tested last, so that they can take the place of others.
        """
        team = self.team
        self.problem = problem or team.problem.for_pruning(solution.seeds)
        self.owner = owner = self._fort_owners(solution)
        self.newcomer = np.arange(solution.size) >= solution.size - newcomers
        # All other seeds are tested, and as many random owners as there is work left for.
        affordable = self.parameters.owners_work * team.step_work / self.seed_work - np.sum(~owner)
        waiting = np.flatnonzero(~owner | (team.leader.generator.random(solution.size) * owner.sum() < affordable))
        waiting = self._in_order(solution, waiting)
        plan = self._plan(solution, waiting)
        while len(waiting) and not team.halt[0]:
            block_size = int(1 + self.parameters.spare * self.slice_work / self.seed_work)
            taken, waiting = np.split(waiting, [team.size * block_size])
            solution, left = self._slice(solution, taken, plan)
            waiting = np.concatenate([left, waiting])
            yield solution.tidy()

    def _plan(self, solution: Solution, waiting: np.ndarray) -> Plan:
        parameters = self.team.parameters
        swaps = self.parameters.swaps._replace(greed=self.team.leader.between(self.parameters.greed))
        # Where most seeds are untested, a plain prune finds the drops far sooner.
        if 2 * np.sum(self._is_untested(solution)[waiting]) > len(waiting) or "swap" in parameters.without:
            swaps = NO_SWAPS
        return Plan(swaps, work_limit=self.slice_work, largest_fort=parameters.screening.largest_fort)

    def _slice(self, solution: Solution, taken: np.ndarray, plan: Plan) -> tuple[Solution, np.ndarray]:
        """The set after a pass over its positions `taken`, and those of them that it did not get to."""
        team, blocks = self.team, np.array_split(taken, min(self.team.size, len(taken)))
        plan = plan._replace(reached=self._reached(solution.seeds))

        def task(searcher: Searcher, index: int) -> tuple[Solution, int, int]:
            others, block = np.delete(solution.seeds, blocks[index]), solution.take(blocks[index])
            proposal, turns = searcher.sift(self.problem, others[others != DROPPED], block, plan, on_excerpt=True)
            return proposal, turns, searcher.work

        proposals, turns, works = zip(*team.each(task, len(blocks)), strict=True)
        self.seed_work = np.sqrt(self.seed_work * sum(works) / max(sum(turns), 1))
        left = np.concatenate([block[done:] for block, done in zip(blocks, turns, strict=True)])
        return self._merged(solution, blocks, list(proposals)), left

    def _merged(self, old: Solution, blocks: list[np.ndarray], proposals: list[Solution]) -> Solution:
        """The set with all of the threads' proposals that hold together."""
        team, new = self.team, old.updated(blocks, proposals)
        doubtful = old.seeds != new.seeds
        changes = [np.sum(doubtful[block]) for block in blocks]
        if np.count_nonzero(changes) <= 1:
            return new
        team.leader.charge(team.problem.cascade_work)
        if self.problem.accepts(new.seeds[new.seeds != DROPPED]):
            return new
        # Any one block's proposals hold by themselves, so the busiest block needs no second look.
        doubtful[blocks[int(np.argmax(changes))]] = False
        moved, sure = np.flatnonzero(doubtful), new.seeds[~doubtful]
        moved, sure = self._in_order(old, moved), sure[sure != DROPPED]
        # The other old seeds are put back and tested again, each with its proposed replacement as a hint.
        block = Solution(old.seeds[moved], new.damage[moved])
        plan = Plan(reached=self._reached(np.concatenate([sure, block.seeds])))
        kept, _ = team.leader.sift(self.problem, sure, block, plan, hints=new.seeds[moved], on_excerpt=True)
        return new.updated([moved], [kept])

    def _reached(self, seeds: Vertices) -> int:
        """Their reward, if a pass needs to know it."""
        return 0 if self.problem.goal.needs_everyone else self.team.reward(seeds[seeds != DROPPED])

    def _is_untested(self, solution: Solution) -> Mask:
        return (solution.damage == UNKNOWN) & ~self.owner & ~self.newcomer

    def _in_order(self, solution: Solution, positions: np.ndarray) -> np.ndarray:
        """In the order in which to test their seeds. The earlier a seed comes, the likelier it is dropped.

        Untested seeds go first, in the order in which they came: the least useful first.
        """
        seeds, damage = solution.take(positions)
        is_tested = ~self._is_untested(solution)[positions]
        if self.problem.goal.needs_everyone:
            # Seeds of like damage stall the cascade at the same point, so the recursion shares their avalanches.
            damage_class = np.where(
                self.owner[positions], 0, damage * self.parameters.damage_classes // self.problem.size
            )
            keys = np.where(is_tested, seeds, 0), damage_class
        else:
            # The slack in the reward goes to dropping the seeds that bring least for their cost.
            keys = self.problem.per_cost(np.maximum(damage, 0), seeds), self.newcomer[positions]
        return positions[np.lexsort((*keys, is_tested))]

    def _fort_owners(self, solution: Solution) -> Mask:
        """Which seeds are known to own a fort. Where many do, forts are first looked for around the others."""
        team, screening = self.team, self.team.parameters.screening
        team.forts.keep_owned(solution.seeds)
        owner = team.forts.owners(solution.seeds)
        tested = np.flatnonzero(~owner & (solution.damage < screening.largest_fort))
        if len(tested) and owner.mean() > self.parameters.few_owners:
            blocks = [tested[region] for region in team.regions(solution.seeds[tested])]

            def task(searcher: Searcher, index: int) -> None:
                others, seeds = np.delete(solution.seeds, blocks[index]), solution.seeds[blocks[index]]
                forts, work = find_forts(team.problem, others, seeds, searcher.generator, searcher.halt, screening)
                searcher.charge(work)
                searcher.forts.append(forts)

            team.each(task)
        return team.forts.owners(solution.seeds)
