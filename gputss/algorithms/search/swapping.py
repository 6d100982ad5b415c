"""Exact moves: each seed is judged with all the others in place.

Threads work on one region each and count on the others' old seeds, so what they find are proposals. One short pass
over the seeds that moved then keeps every proposal that still holds.
"""

import numpy as np

from ...kernels.arrays import Mask, Vertices
from ...kernels.cpu.forts import fort_sizes
from ...kernels.cpu.prune import DROPPED, LOCAL_DAMAGE, PRUNE, UNKNOWN, UNLIMITED, Plan
from ...kernels.cpu.swap import Swaps
from .solution import Solution
from .team import Lane, Team

PLAN = Plan(
    local=Swaps(tries=6, limit=UNLIMITED, greed=1.0, onward=0.5, by_pressure=False),
    ignition=Swaps(tries=64, limit=UNLIMITED, greed=5.0, onward=0.7, by_pressure=True),
)
STALL_CLASSES = 30
LOCAL_CHANCE = 0.4
"""How likely a local seed is to be drawn, against an ignition seed. Drifting moves it for less."""
OWNER_TURNS = 0.3
"""How often a seed that was drawn and found to own a fort has its turn all the same. It can move, but never go."""
WORTH_SCREENING = 0.05
"""Forts are looked for only if this share of a block's seeds are local."""
SLACK = 1.5
"""A thread's budget, over what one pass is expected to take. Those that finish early go round again."""


class Swapping:
    """Passes over as large a sample of the seeds as a step's work allows."""

    def __init__(self, team: Team, harvest: bool = False) -> None:
        """A `harvest` only drops seeds, and favours those of low degree, which are the likeliest to go."""
        self.team, self.harvest = team, harvest
        self.seed_work = team.step_work / 3_000
        """What one seed's turn has lately cost."""

    def __call__(self, solution: Solution) -> Solution:
        team = self.team
        count = min(solution.size, team.size * (1 + int(team.step_work / SLACK / self.seed_work)))
        chance = np.where(solution.local, LOCAL_CHANCE, 1) / (team.instance.degree[solution.seeds] + 1) ** self.harvest
        drawn = np.argsort(team.leader.generator.standard_exponential(solution.size) / chance)[:count]
        blocks = [np.sort(drawn[region]) for region in team.regions(solution.seeds[drawn])]
        budget = int(SLACK * self.seed_work * count / team.size)

        def task(lane: Lane, index: int) -> tuple[Solution, int, int]:
            others = np.delete(solution.seeds, blocks[index])
            return *self._propose(lane, others, solution.take(blocks[index]), budget), lane.work

        proposals, turns, works = zip(*team.each(task), strict=True)
        self.seed_work = np.sqrt(self.seed_work * sum(works) / max(sum(turns), 1))
        return self._commit(solution, blocks, list(proposals)).tidy()

    def _order(self, block: Solution) -> np.ndarray:
        """Seeds that stall the cascade at the same point share their avalanches, and neighbours share their slack."""
        seeds, damage = block
        stall = np.where(damage < LOCAL_DAMAGE, -1, damage * (STALL_CLASSES / self.team.instance.size) // 1)
        # A drop spends slack that others could have used, so untried seeds keep their order: the least useful first.
        return np.lexsort((np.where(damage == UNKNOWN, 0, seeds), stall, damage != UNKNOWN))

    def _propose(self, lane: Lane, others: Vertices, block: Solution, budget: int) -> tuple[Solution, int]:
        """The block after as many passes as the budget allows, and the number of turns that its seeds had."""
        owner, turns = self._fort_owners(lane, others, block), 0
        block.damage[owner] = 1
        while block.size and not lane.halt[0]:
            alive = block.seeds != DROPPED
            resting = alive & owner & (lane.generator.random(block.size) >= (0 if self.harvest else OWNER_TURNS))
            moving = np.flatnonzero(alive & ~resting)
            moving = moving[self._order(block.take(moving))]
            plan = (PRUNE if self.harvest else PLAN)._replace(budget=max(budget - lane.work, budget // 2))
            fixed = np.concatenate([others, block.seeds[resting]])
            moved, decided = lane.sift(self.team.instance, fixed, block.take(moving), plan)
            block = block.updated([moving], [moved])
            turns += max(1, int(alive.sum()) * decided // max(len(moving), 1))
            if lane.work > budget // 2 or self.harvest:
                break
        return block, turns

    def _fort_owners(self, lane: Lane, others: Vertices, block: Solution) -> Mask:
        owner, tested = np.zeros(block.size, np.bool_), np.flatnonzero(block.damage < LOCAL_DAMAGE)
        if block.local.sum() > WORTH_SCREENING * block.size:
            fixed = np.concatenate([others, np.delete(block.seeds, tested)])
            tested = tested[np.argsort(block.seeds[tested])]
            sizes, work = fort_sizes(*self.team.instance.arrays, fixed, block.seeds[tested], lane.generator, lane.halt)
            lane.charge(work)
            owner[tested] = sizes != UNKNOWN
        return owner

    def _commit(self, old: Solution, blocks: list[np.ndarray], proposals: list[Solution]) -> Solution:
        new = old.updated(blocks, proposals)
        # The block that gained most needs no second look.
        del blocks[int(np.argmax([np.count_nonzero(block.seeds == DROPPED) for block in proposals]))]
        moved = np.concatenate([np.empty(0, np.intp), *blocks])
        moved = np.sort(moved[new.seeds[moved] != old.seeds[moved]])
        moved = moved[self._order(Solution(old.seeds[moved], new.damage[moved]))]
        sure, block = np.delete(new.seeds, moved), Solution(old.seeds[moved], new.damage[moved])
        kept, _ = self.team.leader.sift(self.team.instance, sure[sure != DROPPED], block, hints=new.seeds[moved])
        return new.updated([moved], [kept])
