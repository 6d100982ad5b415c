"""Many cascades on the CPU: blocks of them go to threads, and each block to SIMD lanes if those pay.

The independent cascade model has a kernel of its own. The other two give the same numbers, so it
does not matter that the choice depends on which block ends first.
"""

from functools import cached_property
from queue import Empty, SimpleQueue

import numpy as np

from ..engine.backend import NO_TALLY, Cascades, add_to, new_tally
from ..engine.numbered import NumberedProblem
from ..engine.workers import Workers
from ..kernels.arrays import NO_HALT, Amounts, Halt
from ..kernels.cpu.bits import lanes_of
from ..kernels.cpu.spreading import lanes, singly, tossing
from ..kernels.cpu.spreading.batch import Tally

LANE_COST = 2.5
"""What an arc costs in lanes, over what it does in a single cascade."""
SETUP_WORK = 10
"""What lanes spend on each vertex of the graph, touched or not; four times this if thresholds are drawn."""
FEWEST_LANES = 8
SMALLEST_LANE_WORK = 400
"""Cascades with less work than this are over before a thread has set up its lanes."""
TASK_WORK = 2_000_000
"""Small cascades go to a thread in several blocks at once, up to this much work."""


class _Desk:
    """What one thread works with. Each kernel's room is made when it is first needed."""

    def __init__(self, problem: NumberedProblem) -> None:
        self.problem, self.tally = problem, NO_TALLY

    @cached_property
    def lane_room(self) -> lanes.Room:
        return lanes.new_room(self.problem.model)

    @cached_property
    def single_room(self) -> singly.Room:
        return singly.new_room(self.problem.model)

    @cached_property
    def tossing_room(self) -> tossing.Room:
        assert self.problem.coins
        return tossing.new_room(self.problem.coins)


class CpuSpreader:
    full_launch = 1

    def __init__(self, problem: NumberedProblem, workers: Workers) -> None:
        self.problem, self.workers = problem, workers
        self.width = lanes_of(np.empty(0, np.int64 if problem.weighted else np.uint8))
        self.setup_work = SETUP_WORK * problem.size * (4 if problem.chance.draws_thresholds else 1)
        self.cascade_work = 0.0
        """What one cascade has lately taken, or would have, singly."""
        self.least_for_lanes = max(2 * self.setup_work / self.width, SMALLEST_LANE_WORK)
        self._most_lanes = 0
        self._free: SimpleQueue[_Desk] = SimpleQueue()
        self._desks: list[_Desk] = []

    def run(self, cascades: Cascades, tally: Tally = NO_TALLY, halt: Halt = NO_HALT) -> Amounts:
        outcomes, counting = np.zeros((cascades.number, 3), np.int64), len(tally.by_round) > 0
        share = -(-cascades.number // self.workers.count)
        blocks = max(int(TASK_WORK / (self.width * (self.cascade_work or TASK_WORK))), 1)
        size = max(min(blocks * self.width, share), 1)

        def task(first: int) -> None:
            desk = self._take_desk()
            if counting and desk.tally is NO_TALLY:
                desk.tally = new_tally(self.problem)
            part, rows = cascades.part(first, first + size), outcomes[first : first + size]
            while part.number:
                done = self._spread_some(desk, part, rows, halt)
                part, rows = part.part(done, part.number), rows[done:]
            self._free.put(desk)

        self.workers.map(task, range(0, cascades.number, size))
        for desk in self._desks:
            if desk.tally is not NO_TALLY:
                add_to(tally, desk.tally)
                desk.tally = NO_TALLY
        return outcomes

    def _take_desk(self) -> _Desk:
        try:
            return self._free.get_nowait()
        except Empty:
            self._desks.append(desk := _Desk(self.problem))
            return desk

    def _spread_some(self, desk: _Desk, cascades: Cascades, outcomes: Amounts, halt: Halt) -> int:
        """Run the first cascades, and return their number."""
        model, count = self.problem.model, cascades.number
        if coins := self.problem.coins:
            room = desk.tossing_room
            work_singly = tossing.spread_by_coins(model, coins, cascades.block(), room, outcomes, desk.tally, halt)
        elif count >= FEWEST_LANES and self.cascade_work >= self.least_for_lanes:
            count = min(count, self.width)
            block, rows = cascades.part(0, count).block(), outcomes[:count]
            work, work_singly = lanes.spread_in_lanes(model, block, desk.lane_room, rows, desk.tally, halt)
            # A remainder of a few cascades says little about full blocks.
            self._most_lanes = max(self._most_lanes, count)
            if count == self._most_lanes and LANE_COST * work + self.setup_work > work_singly:
                # They are out of step, and lanes are tried again only on far larger cascades.
                self.least_for_lanes = 2 * work_singly / count
        else:
            # The very first cascade shows whether they are large enough for lanes.
            count = count if self.cascade_work else 1
            block, rows = cascades.part(0, count).block(), outcomes[:count]
            work_singly = singly.spread_singly(model, block, desk.single_room, rows, desk.tally, halt)
        self.cascade_work = max(work_singly / count, 1)
        return count
