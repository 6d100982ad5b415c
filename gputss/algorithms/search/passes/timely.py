"""Sweeps over all seeds under a limit on rounds, with a region of them for each thread.

The first thread holds the true set and its timetable. The others change copies, which are renewed whenever the threads
meet. After a meeting, the first thread replays the others' last changes on the true set, and leaves out the few that
clash; meanwhile the others go on. So the true set is valid throughout.
"""

from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np

from ....engine.timed import TimedProblem
from ....kernels.arrays import DROPPED, Vertices
from ....kernels.cpu.search.leverage import leverage
from ....kernels.cpu.timely.swap import TimedPlan, replay, sweep_seeds
from ....kernels.cpu.timely.timetable import LATE, LOG_ROOM, WORK, Timetable, catch_up, duplicate
from ....kernels.keys import Keys
from ..parameters import Parameters, Timely
from ..team import Searcher, Team

TIMETABLE_WORK = 2
"""What a unit of a timetable's work costs in the other kernels' units."""

DROPPING = TimedPlan(tries=0, onward=0.0, temperature=1.0, limit=LOG_ROOM)
"""A sweep without swaps."""


def swapping(problem: TimedProblem, temperature: float, parameters: Timely) -> TimedPlan:
    """A sweep with swaps. A `temperature` of 1 is about what one swap changes the sum of the rounds by."""
    depth = int(np.clip(problem.last_round, *parameters.depths))
    return TimedPlan(
        tries=parameters.depths[1] + depth,
        onward=1 - 2 / (10 + depth),
        temperature=temperature * float(problem.stake.mean()) * depth / 2,
        limit=parameters.round_work * depth,
    )


def in_regions(
    team: Team, seeds: Vertices, sweep: TimedPlan, work: int = 0, offer: Callable[[Vertices], None] | None = None
) -> Vertices:
    """Every seed gets a turn, and more while `work` lasts. Each thread takes its seeds in the order given.

    `offer` is called with the set whenever the threads meet.
    """
    regions, end = _Regions(team, seeds, sweep), team.leader.work + work
    while not team.halt[0] and (team.leader.work < end or regions.unvisited):
        regions.advance(may_repeat=team.leader.work < end)
        if offer:
            offer(regions.seeds)
    return regions.finish()


class _Changes(NamedTuple):
    """Places in a block, and what a thread put there."""

    places: np.ndarray
    seeds: Vertices


class _Regions:
    def __init__(self, team: Team, seeds: Vertices, sweep: TimedPlan) -> None:
        self.team, self.problem = team, cast(TimedProblem, team.problem)
        self.count = int(np.clip(len(seeds) // team.parameters.timely.fewest_for_a_thread, 1, team.size))
        self.blocks = [seeds[np.sort(region)] for region in team.regions(seeds, self.count)]
        self.turns = [0] * self.count
        """For each block, how many turns its seeds have had."""
        self.pending: dict[int, _Changes] = {}
        """By thread, the changes that the true set does not have yet."""
        rounds = self.problem.rounds(seeds)
        self.first = self.problem.timetable(rounds)
        self.timetables = [self.first, *(duplicate(self.first) for _ in range(1, self.count))]
        self.sweep = sweep._replace(late_allowed=self.problem.late_allowed_after(rounds))
        self.work_apart = team.step_work // (TIMETABLE_WORK * team.parameters.timely.meetings)
        team.leader.charge(2 * self.problem.cascade_work)

    @property
    def seeds(self) -> Vertices:
        seeds = np.concatenate(self.blocks)
        return seeds[seeds != DROPPED]

    @property
    def unvisited(self) -> bool:
        return any(turns < len(block) for turns, block in zip(self.turns, self.blocks, strict=True))

    def advance(self, may_repeat: bool) -> None:
        """From one meeting to the next. With `may_repeat`, a thread goes on past the end of its block."""
        self.first.totals[WORK] = 0
        if self.count > 1:
            self.team.each(lambda _, index: catch_up(self.timetables[index + 1], self.first), self.count - 1)
        own_blocks = [self.blocks[0], *(block.copy() for block in self.blocks[1:])]

        def task(searcher: Searcher, index: int) -> _Changes:
            if index == 0:
                self._adopt_pending()
            elif index in self.pending:
                self._replay(self.timetables[index], own_blocks[index], self.pending[index])
            return self._sweep(searcher, index, own_blocks[index], may_repeat)

        self.pending = dict(enumerate(self.team.each(task, self.count)[1:], start=1))
        if may_repeat and self.count > 1:
            # Otherwise threads that have been round their whole region would wait for the others.
            self.work_apart = min(self.work_apart, int(np.median([each.totals[WORK] for each in self.timetables])))

    def finish(self) -> Vertices:
        self._adopt_pending()
        return np.sort(self.seeds)

    def _sweep(self, searcher: Searcher, index: int, block: Vertices, may_repeat: bool) -> _Changes:
        timetable, turns = self.timetables[index], self.turns[index]
        places = np.arange(turns, len(block) + turns * may_repeat) % max(len(block), 1)
        late, moved, tried = int(timetable.totals[LATE]), block[places], np.empty(self.sweep.tries + 1, np.uint32)
        sweep = self.sweep._replace(
            late_allowed=late + (self.sweep.late_allowed - late) // self.count, stream=searcher.stream()
        )
        done = sweep_seeds(timetable, moved, self.problem.costs, sweep, self.work_apart, tried, searcher.halt)
        searcher.charge(TIMETABLE_WORK * int(timetable.totals[WORK]), done)
        self.turns[index] += done
        changed = moved != block[places]
        block[places] = moved
        return _Changes(places[changed], moved[changed])

    def _adopt_pending(self) -> None:
        for index, changes in self.pending.items():
            self._replay(self.first, self.blocks[index], changes)

    def _replay(self, timetable: Timetable, block: Vertices, changes: _Changes) -> None:
        replay(timetable, block, *changes, self.problem.costs, self.sweep.late_allowed, self.team.halt)


def hastening_value(problem: TimedProblem, seeds: Vertices, parameters: Parameters) -> Keys:
    """Each vertex's leverage for its cost; 0 if it must not be a seed."""
    return problem.per_cost(leverage(problem.graph, problem.threshold, seeds, parameters.leverage)) * problem.allowed
