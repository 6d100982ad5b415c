"""Passes that all threads make together, each over its own block of one target set."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from ...instance import NO_VERTICES
from ...kernels.arrays import Mask, Vertices
from ...kernels.cpu.prune import DROPPED
from ...kernels.cpu.swap import Swaps
from ...workers import Workers
from .lane import ALL_SEEDS_DISCOUNT, Lane
from .recipes import Recipe
from .solution import Solution, joined

Outcome = TypeVar("Outcome")

DRIFT_BLOCKS = 8
"""A drift pass has at least this many blocks. With fewer threads, it is made in several steps."""
PRUNE_BLOCKS_PER_THREAD = 4


class Team:
    def __init__(self, leader: Lane, workers: Workers) -> None:
        self.leader, self.workers = leader, workers

    def each(self, task: Callable[[Lane, int], Outcome], count: int) -> list[Outcome]:
        """Do numbered tasks, each with a lane of its own. The leader is charged for the time that passes."""
        lanes = self.leader.fork(count)
        outcomes = self.workers.map(lambda index: task(lanes[index], index), range(count))
        works = [lane.work for lane in lanes]
        self.leader.work += max(*works, sum(works) // self.workers.count)
        self.leader.decisions += sum(lane.decisions for lane in lanes)
        return outcomes

    def improve(self, solution: Solution, recipe: Recipe, budget: int) -> Solution:
        """Like `Lane.improve`, except that blocks can clash, and the set may then come back larger."""
        leader, count = self.leader, self.workers.count
        for _ in range(recipe.drifts):
            solution = self._drift(solution, *leader.drift_settings(recipe))
        solution = leader.ordered(solution)
        if recipe.all_seeds:
            return self._full_pass(NO_VERTICES, self._by_place(solution), count, recipe, budget // ALL_SEEDS_DISCOUNT)
        parts = np.array_split(solution.seeds, count)

        def screen(lane: Lane, index: int) -> Mask:
            return lane.own_a_fort(np.concatenate([NO_VERTICES, *parts[:index], *parts[index + 1 :]]), parts[index])

        needed = np.concatenate(self.each(screen, count))
        blocks = count * PRUNE_BLOCKS_PER_THREAD
        others = self._full_pass(solution.seeds[needed], solution.take(~needed), blocks, recipe, budget)
        return joined(others, solution.take(needed)).tidy()

    def stacked_pass(self, fixed: Vertices, moving: Solution, swaps: Swaps, limit: int) -> Solution:
        """Each block counts only on the blocks after it, so by induction the blocks cannot clash."""

        def task(lane: Lane, before: Vertices, block: Solution, after: Vertices) -> Solution:
            return lane.sift(np.concatenate([fixed, after]), block, swaps, limit)

        return self._in_blocks(moving, self.workers.count, task).tidy()

    def _drift(self, solution: Solution, swaps: Swaps, limit: int) -> Solution:
        # The fewer seeds move at once, the more of the others each block can count on.
        steps = max(1, DRIFT_BLOCKS // self.workers.count)
        for _ in range(steps):
            solution = self.leader.ordered(solution)
            moves = self.leader.generator.random(solution.size) < 1 / steps
            moved = self.stacked_pass(solution.seeds[~moves], solution.take(moves), swaps, limit)
            solution = joined(moved, solution.take(~moves)).tidy()
        return solution

    def _in_blocks(
        self, solution: Solution, count: int, task: Callable[[Lane, Vertices, Solution, Vertices], Solution]
    ) -> Solution:
        cuts = np.arange(count + 1) * solution.size // count

        def one_block(lane: Lane, index: int) -> Solution:
            first, last = cuts[index : index + 2]
            block = solution.take(slice(first, last))
            return task(lane, solution.seeds[:first], block, solution.seeds[last:]) if block.size else block

        return joined(*self.each(one_block, count))

    def _by_place(self, solution: Solution) -> Solution:
        """Regroup so that each thread's block is one region of the graph; the borders move every time."""
        leader = self.leader
        place = (
            leader.core.place[solution.seeds] + leader.generator.integers(leader.instance.size)
        ) % leader.instance.size
        block = np.argsort(np.argsort(place)) * self.workers.count // solution.size
        return solution.take(np.argsort(block, kind="stable"))

    def _full_pass(self, fixed: Vertices, old: Solution, count: int, recipe: Recipe, budget: int) -> Solution:
        """Each block counts on all the others' old seeds. Where two relied on each other, old seeds come back."""

        def task(lane: Lane, before: Vertices, block: Solution, after: Vertices) -> Solution:
            return lane.full_pass(np.concatenate([fixed, before, after]), block, share, lane.full_swaps(recipe))

        share = budget * self.workers.count // count
        new = self._in_blocks(old, count, task)
        back = self._still_needed(fixed, old, new)
        settled = new.take(np.delete(np.arange(new.size), back)).tidy()
        if not len(back):
            return settled
        # Of a seed that came back and its replacement, one can mostly go.
        pairs = Solution(np.stack([new.seeds[back], old.seeds[back]], axis=1).ravel(), np.repeat(new.damage[back], 2))
        decided = self.leader.full_pass(
            np.concatenate([fixed, settled.seeds]), pairs.take(pairs.seeds != DROPPED), budget
        )
        return joined(settled, decided).tidy()

    def _still_needed(self, fixed: Vertices, old: Solution, new: Solution) -> np.ndarray:
        """The positions of old seeds that make the new set valid, by ascending damage."""
        changed = np.flatnonzero(old.seeds != new.seeds)
        # The earliest stall comes first: mending it may set the rest going.
        changed = changed[np.argsort(-new.damage[changed], kind="stable")]
        kept = np.concatenate([fixed, new.seeds[new.seeds != DROPPED]])
        self.leader.work += self.leader.instance.cascade_work
        used = self.leader.instance.decode(np.concatenate([kept, old.seeds[changed]]))
        return changed[np.isin(old.seeds[changed], used[~np.isin(used, kept)])][::-1]
