"""Many cascades on the CPU: blocks of them go to threads, and each block to SIMD lanes if those pay.

Both kernels give the same numbers, so it does not matter that the choice depends on which block ends first.
"""

from functools import cached_property
from queue import Empty, SimpleQueue

import numpy as np

from ..engine.backend import NO_TALLY, Cascades, add_to, new_tally, rows_of
from ..engine.numbered import NumberedProblem
from ..engine.workers import Workers
from ..kernels.arrays import NO_HALT, Amounts, Halt
from ..kernels.cpu.bits import lanes_of
from ..kernels.cpu.spreading import lanes, singly
from ..kernels.cpu.spreading.batch import Tally

LANE_COST = 2.5
"""What an arc costs in lanes, over what it does in a single cascade."""
SETUP_WORK = 10
"""What lanes spend on each vertex of the graph, touched or not; four times this with noise."""
FEWEST_LANES = 8
SMALLEST_LANE_WORK = 1_000
"""Cascades with less work than this are over before a thread has set up its lanes."""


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


class CpuSpreader:
    def __init__(self, problem: NumberedProblem, workers: Workers) -> None:
        self.problem, self.workers = problem, workers
        self.width = lanes_of(np.empty(0, np.int64 if problem.weighted else np.uint8))
        self.setup_work = SETUP_WORK * problem.size * (4 if len(problem.chance.noise) else 1)
        self.cascade_work = 0.0
        """What one cascade has lately taken, or would have, singly."""
        self.least_for_lanes = max(2 * self.setup_work / self.width, SMALLEST_LANE_WORK)
        self._free: SimpleQueue[_Desk] = SimpleQueue()
        self._desks: list[_Desk] = []

    def run(self, cascades: Cascades, tally: Tally = NO_TALLY, halt: Halt = NO_HALT) -> Amounts:
        outcomes, counting = np.zeros((cascades.number, 3), np.int64), len(tally.by_round) > 0
        size = max(min(self.width, -(-cascades.number // self.workers.count)), 1)

        def task(first: int) -> None:
            desk = self._take_desk()
            if counting and desk.tally is NO_TALLY:
                desk.tally = new_tally(self.problem)
            own = desk.tally._replace(states=tally.states[first : first + size])
            self._spread(desk, cascades.part(first, first + size), outcomes[first : first + size], own, halt)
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

    def _spread(self, desk: _Desk, cascades: Cascades, outcomes: Amounts, tally: Tally, halt: Halt) -> None:
        model, done = self.problem.model, 0
        if not self.cascade_work and cascades.number >= FEWEST_LANES:
            # One cascade shows whether they are large enough for lanes.
            first = cascades.part(0, 1).block()
            self.cascade_work = singly.spread_singly(model, first, desk.single_room, outcomes[:1], tally, halt)
            done = 1
        tally = rows_of(tally, done, cascades.number)
        block, rows = cascades.part(done, cascades.number).block(), outcomes[done:]
        if len(rows) >= FEWEST_LANES and self.cascade_work >= self.least_for_lanes:
            work, work_singly = lanes.spread_in_lanes(model, block, desk.lane_room, rows, tally, halt)
            if LANE_COST * work + self.setup_work > work_singly:
                # They are out of step, and lanes are tried again only on far larger cascades.
                self.least_for_lanes = 2 * work_singly / len(rows)
        else:
            work_singly = singly.spread_singly(model, block, desk.single_room, rows, tally, halt)
        self.cascade_work = work_singly / len(rows)
