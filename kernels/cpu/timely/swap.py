"""Dropping and swapping seeds under a limit on rounds.

A swap must leave no more reward late than before, or if it saves cost, no more than the goal allows. Among such swaps,
Metropolis's rule favours those that make the rounds earlier, until some seed can be dropped.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import DROPPED, Amounts, Halt, Vertices
from ...jit import inline_kernel, lean_kernel
from ...rng import below, draw, unit
from ..adjacency import degree
from ..search.prune import NO_WORK_LIMIT
from ..search.swap import STEP_TRIES, WALK_WORK
from ..terms import amount
from .timetable import ENERGY, FRESH, LATE, WORK, Timetable, commit, flip, mark, take_back


class TimedPlan(NamedTuple):
    tries: int
    """Candidates for a seed whose removal leaves one vertex late. The more it leaves, the fewer are worth trying."""
    onward: float
    """A candidate is the end of a walk from a late vertex. This is the probability that it takes another step."""
    temperature: float
    limit: int
    """A change gets this much work, divided by a uniform draw. So large changes are tried too, but more rarely."""
    late_allowed: int = 0
    """How much reward may be late after a drop."""
    stream: np.uint64 = np.uint64(0)


@inline_kernel
def _walk(timetable: Timetable, vertex: np.uint32, sweep: TimedPlan, word: np.uint64) -> np.uint32:
    """A random walk against the arcs. It goes to in-neighbours so late that they would help more as seeds."""
    sources, rounds = timetable.sources, timetable.rounds
    while degree(sources, vertex) and unit(word) < sweep.onward:
        for _ in range(STEP_TRIES):
            word = draw(word, 1)
            step = sources.neighbours[sources.start[vertex] + below(word, degree(sources, vertex))]
            if rounds[step] >= max(rounds[vertex] - 1, 1):
                vertex = step
                break
    return vertex


@lean_kernel
def move_seed(timetable: Timetable, seed: np.uint32, cost: Amounts, sweep: TimedPlan, tried: Vertices) -> np.uint32:
    """Try to drop a seed, or else to swap it. Returns what takes its place: itself, another vertex, or DROPPED."""
    before, totals = mark(timetable), timetable.totals
    word = draw(sweep.stream, seed)
    limit = np.int64(sweep.limit / (unit(word) + 1e-6))
    if not flip(timetable, seed, limit):
        take_back(timetable, before)
        return seed
    if totals[LATE] <= max(sweep.late_allowed, before.late):
        commit(timetable)
        return DROPPED
    without = mark(timetable)
    tries = np.int64(sweep.tries / totals[FRESH] + unit(draw(word, 4)))
    for attempt in range(tries):
        word = draw(word, 2)
        tried[attempt] = _walk(timetable, timetable.fresh[below(word, totals[FRESH])], sweep, draw(word, 3))
    totals[WORK] += tries * WALK_WORK
    for attempt in range(tries):
        candidate = tried[attempt]
        repeated = candidate == seed or timetable.rounds[candidate] == 0
        for earlier in tried[:attempt]:
            repeated |= earlier == candidate
        saved = amount(cost, seed) - amount(cost, candidate)
        if repeated or saved < 0:
            continue
        if flip(timetable, candidate, limit) and totals[LATE] <= (
            max(sweep.late_allowed, before.late) if saved else before.late
        ):
            rise = timetable.totals[ENERGY] - before.energy
            if saved or totals[LATE] < before.late or unit(draw(word, candidate)) < np.exp(-rise / sweep.temperature):
                commit(timetable)
                return candidate
        take_back(timetable, without)
    take_back(timetable, before)
    return seed


@lean_kernel
def sweep_seeds(
    timetable: Timetable, seeds: Vertices, cost: Amounts, sweep: TimedPlan, work: int, tried: Vertices, halt: Halt
) -> int:
    """`move_seed` on each of `seeds`, in place, until the timetable has done `work`. Returns how many had a turn."""
    for place, seed in enumerate(seeds):
        if halt[0] or timetable.totals[WORK] > work:
            return place
        if seed != DROPPED:
            seeds[place] = move_seed(timetable, seed, cost, sweep, tried)
    return len(seeds)


@lean_kernel
def replay(
    timetable: Timetable,
    seeds: Vertices,
    places: Amounts,
    moved: Vertices,
    cost: Amounts,
    late_allowed: int,
    halt: Halt,
) -> None:
    """Repeat another thread's changes: put ``moved[i]`` at ``seeds[places[i]]``, wherever the set stays as good."""
    for turn, place in enumerate(places):
        seed, other, before = seeds[place], moved[turn], mark(timetable)
        if halt[0] or seed == DROPPED or seed == other:
            continue
        if other != DROPPED and timetable.rounds[other] == 0:
            other = np.uint32(DROPPED)
        saved = 1 if other == DROPPED else amount(cost, seed) - amount(cost, other)
        # With the new seed in first, fewer rounds move.
        if (
            saved >= 0
            and (other == DROPPED or flip(timetable, other, np.int64(NO_WORK_LIMIT)))
            and flip(timetable, seed, np.int64(NO_WORK_LIMIT))
            and timetable.totals[LATE] <= (max(late_allowed, before.late) if saved else before.late)
        ):
            commit(timetable)
            seeds[place] = other
        else:
            take_back(timetable, before)
