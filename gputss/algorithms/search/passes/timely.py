"""A pass over all seeds under a limit on rounds, with a region of them for each thread.

Each thread has its own copy of every round, and counts on the other regions' old seeds. A change seldom reaches far, so
nearly all of them hold together. Where a vertex is late after all, the seeds that it counted on are put back.
"""

from collections.abc import Callable
from typing import cast

import numpy as np

from ....engine.timed import TimedProblem
from ....kernels.arrays import Counts, Vertices
from ....kernels.cpu.search.leverage import leverage
from ....kernels.cpu.search.prune import DROPPED
from ....kernels.cpu.spreading.rounds import NEVER
from ....kernels.cpu.timely.greedy import drop_in_turn, mark_causes
from ....kernels.cpu.timely.schedule import LOG_ROOM, WORK, Schedule
from ....kernels.cpu.timely.swap import Sweep, sweep_seeds
from ....kernels.keys import Keys
from ..team import Lane, Team

DEPTHS = (2, 20)
"""The more rounds there are, within these, the further a change reaches. Swaps get more work, heat and tries for it."""
WORK_OF_A_ROUND = 500
SCHEDULE_WORK = 2
"""What a unit of a schedule's work costs in the other kernels' units."""

Edit = Callable[[Lane, Schedule, Vertices, int], None]
"""Changes a schedule and some of its seeds in place, and lets no more than a slack be late."""


def dropping(lane: Lane, schedule: Schedule, seeds: Vertices, slack: int) -> None:
    drop_in_turn(schedule, seeds, slack, LOG_ROOM, lane.halt)


def swapping(problem: TimedProblem, temperature: float, budget: int) -> Edit:
    """At least one sweep, and more while `budget` lasts."""

    depth = int(np.clip(problem.last_round, *DEPTHS))
    heat, onward = temperature * float(problem.stake.mean()) * depth / 2, 1 - 2 / (10 + depth)

    def edit(lane: Lane, schedule: Schedule, seeds: Vertices, slack: int) -> None:
        tried = np.empty(DEPTHS[1] + depth, np.uint32)
        while True:
            sweep = Sweep(len(tried), onward, heat, WORK_OF_A_ROUND * depth, slack, lane.stream())
            sweep_seeds(schedule, seeds, problem.prices, sweep, tried, lane.halt)
            lane.charge(0, len(seeds))
            if lane.halt[0] or lane.work + SCHEDULE_WORK * schedule.totals[WORK] >= budget:
                return

    return edit


def in_regions(team: Team, seeds: Vertices, edit: Edit) -> Vertices:
    """Each thread takes its seeds in the order given."""
    problem = cast(TimedProblem, team.problem)
    rounds, regions = problem.rounds(seeds), [np.sort(region) for region in team.regions(seeds)]
    late, slack = problem.lateness(rounds), problem.slack_of(rounds)

    def task(lane: Lane, index: int) -> Vertices:
        schedule, block = problem.schedule(rounds), seeds[regions[index]]
        edit(lane, schedule, block, late + (slack - late) // team.size)
        lane.charge(SCHEDULE_WORK * int(schedule.totals[WORK]) + 2 * problem.cascade_work)
        return block

    blocks, moved = team.each(task), seeds.copy()
    for region, block in zip(regions, blocks, strict=True):
        moved[region] = block
    merged = _distinct(moved) if team.size == 1 else _reconciled(team, seeds, moved, rounds, slack)
    alone = [_distinct(np.concatenate([np.delete(seeds, each), moved[each]])) for each in regions[: team.size // 2]]
    return min([merged, *alone[:1]], key=problem.cost)


def _distinct(seeds: Vertices) -> Vertices:
    return np.unique(seeds[seeds != DROPPED])


def _reconciled(team: Team, old: Vertices, moved: Vertices, old_rounds: Counts, slack: int) -> Vertices:
    problem, halt = cast(TimedProblem, team.problem), team.halt
    new_rounds = problem.rounds(merged := _distinct(moved))
    team.leader.charge(problem.cascade_work)
    if problem.lateness(new_rounds) <= slack:
        return merged
    marked, stack = (new_rounds == NEVER) & (old_rounds != NEVER), np.empty(problem.size, np.uint32)
    stack[: marked.sum()] = np.flatnonzero(marked)
    before, now = (np.where(each == NEVER, np.int32(problem.last_round + 1), each) for each in (old_rounds, new_rounds))
    mark_causes(problem.sources, before, now, stack, int(marked.sum()), marked)
    returning = marked[old]
    doubtful = _distinct(np.concatenate([old[returning], moved[returning]]))
    # Most of them can go again, and otherwise the seed that took their place can.
    doubtful = doubtful[np.argsort(~marked[doubtful], kind="stable")]
    sure = np.setdiff1d(merged, doubtful, assume_unique=True)
    schedule = problem.schedule(problem.rounds(np.concatenate([sure, doubtful])))
    drop_in_turn(schedule, doubtful, slack, LOG_ROOM, halt)
    team.leader.charge(SCHEDULE_WORK * int(schedule.totals[WORK]) + 2 * problem.cascade_work)
    return _distinct(np.concatenate([sure, doubtful]))


def hastening_value(problem: TimedProblem, seeds: Vertices) -> Keys:
    """For each unit of cost, how much sooner the cascade would end with a seed at each vertex; 0 if it is barred."""
    eager = np.flatnonzero(problem.unlimited.threshold <= 0).astype(np.uint32)
    return problem.per_cost(leverage(*problem.arrays, np.union1d(seeds, eager))) * problem.allowed
