"""Up to 64 cascades in rounds at once, one in each SIMD lane.

A vertex's residuals in all lanes are one row, and a word's bits say in which lanes it still waits. A vertex lowers its
neighbours' rows once for all the lanes in which it activated in the same round. So lanes save work as far as their
cascades move in step. Without weights a residual is one byte, and a *hub*, whose threshold may not fit into that, holds
the rest in reserve.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Amounts, Counts, Halt, Vertices, Words
from ...chance import accepts, draw_for_many, ends_of, fixed_rule, rule_of
from ...jit import inline_kernel, lean_kernel
from ...rng import draw
from ..adjacency import arcs, degree, is_weighted, weight
from ..bits import ONE, lanes_of, lowest_bit, popcount, subtract_lanes
from ..prefetch import prefetch
from ..terms import amount
from .batch import ACTIVATED, REWARD, ROUNDS, Block, Model, Tally
from .tentative import ARCS_PER_VISIT

MOST_LANES = 64
BYTE = 255
PENDING = 256
"""Arcs that are gathered before their rows are touched, so that the cache misses overlap."""
NONE = np.uint64(0)


class Room(NamedTuple):
    """What one thread works with."""

    rows: Counts
    waiting: Words
    """For each vertex, the lanes in which it is inactive. It is still valid once the kernel returns."""
    untold: Words
    """Those lanes, and the ones in which it has activated but is not yet in a frontier."""
    changed: Words
    """A bit for each vertex that has activated in some lane during this round."""
    changed_words: Vertices
    """The positions of the words of `changed` that are not 0."""
    frontier: Vertices
    frontier_lanes: Words
    """The vertices that activated in the last round, and the lanes in which they did."""
    pending_arcs: Vertices
    pending_lanes: Words
    is_hub: Words
    """A bit for each vertex."""
    hub: Counts
    """Each hub's row of `reserve`."""
    reserve: Counts
    lane_values: Amounts
    lane_streams: Words


def new_room(model: Model) -> Room:
    size, weighted = len(model.threshold), is_weighted(model.graph)
    kind = np.dtype(np.int64 if weighted else np.uint8)
    # A row must not straddle cache lines.
    length = size * lanes_of(np.empty(0, kind)) * kind.itemsize
    raw = np.empty(length + 64, np.uint8)
    rows = raw[-raw.ctypes.data % 64 :][:length].view(kind)
    highest = model.chance.most(model.threshold)
    hubs = np.flatnonzero(highest > BYTE) if not weighted else np.empty(0, np.int64)
    hub, is_hub = np.empty(size, np.int32), np.zeros(size // 64 + 1, np.uint64)
    np.bitwise_or.at(is_hub, hubs // 64, ONE << (hubs % 64).astype(np.uint64))
    hub[hubs] = np.arange(len(hubs))
    return Room(
        rows=rows,
        waiting=np.empty(size, np.uint64),
        untold=np.empty(size, np.uint64),
        changed=np.empty(size // 64 + 1, np.uint64),
        changed_words=np.empty(size // 64 + 2, np.uint32),
        frontier=np.empty(size, np.uint32),
        frontier_lanes=np.empty(size, np.uint64),
        pending_arcs=np.empty(PENDING, np.uint32),
        pending_lanes=np.empty(PENDING, np.uint64),
        is_hub=is_hub,
        hub=hub,
        reserve=np.empty((len(hubs), MOST_LANES), np.int32),
        lane_values=np.empty(2 * MOST_LANES, np.int64),
        lane_streams=np.zeros(MOST_LANES, np.uint64),
    )


@inline_kernel
def _activate(room: Room, vertex: np.uint64, lanes: np.uint64, words: int) -> int:
    """Mark a vertex active in `lanes`, which may be none. Returns the new length of `changed_words`."""
    word, any_lane = vertex >> np.uint64(6), np.uint64(lanes != NONE)
    room.waiting[vertex] &= ~lanes
    room.changed_words[np.uint64(words)] = word
    words += np.int64(any_lane & np.uint64(room.changed[word] == NONE))
    room.changed[word] |= any_lane << (vertex & np.uint64(63))
    return words


@lean_kernel
def _set_thresholds(model: Model, room: Room, used: np.uint64) -> None:
    """Fill the rows. `untold` is left with the lanes in which each threshold is 0."""
    rules, values, lanes = model.chance.rules, room.lane_values, np.uint64(lanes_of(room.rows))
    largest = (1 << 62) if is_weighted(model.graph) else BYTE
    for vertex in range(np.uint64(len(model.threshold))):
        rule = rule_of(rules, vertex) if len(rules) else fixed_rule(model.threshold[vertex])
        least, most = ends_of(rule)
        room.waiting[vertex], first = used, vertex * lanes
        if least == most and most <= largest:
            for lane in range(lanes):
                room.rows[first + lane] = most
            room.untold[vertex] = NONE if most else used
            continue
        draw_for_many(room.lane_streams[:lanes], vertex, rule, model.chance.quantiles, values)
        for lane in range(lanes):
            room.rows[first + lane] = min(values[lane], largest)
        room.untold[vertex] = subtract_lanes(room.rows, first, used, 0)
        if most > largest:
            for lane in range(lanes):
                room.reserve[room.hub[vertex], lane] = max(values[lane] - largest, 0)


@lean_kernel
def _plant(model: Model, block: Block, room: Room) -> None:
    """Take the seeds that accept out of `waiting`."""
    odds, count = model.chance.odds, len(block.streams)
    sharing = NONE
    for which in range(count):
        # Lanes in a row that have the same set are planted together, at the last of them.
        sharing |= ONE << np.uint64(which)
        first, last = block.first[which], block.last[which]
        if which + 1 < count and block.first[which + 1] == first and block.last[which + 1] == last:
            continue
        for seed in block.seeds[first:last]:
            lanes = sharing
            if len(odds):
                accepting, own_odds = NONE, odds[seed]
                for lane in range(np.uint64(MOST_LANES)):
                    accepting |= np.uint64(accepts(draw(room.lane_streams[lane], seed), own_odds)) << lane
                lanes &= accepting
            room.waiting[seed] &= ~lanes
        sharing = NONE


@lean_kernel
def _first_frontier(model: Model, room: Room, used: np.uint64) -> tuple[int, int]:
    """The seeds make the frontier, and thresholds of 0 wait for the next. Returns its size and the changed words."""
    count, words = 0, np.int64(0)
    for word in range(len(room.changed)):
        room.changed[word] = NONE
    for vertex in range(np.uint64(len(room.waiting))):
        waiting, eager = room.waiting[vertex], room.untold[vertex]
        room.untold[vertex] = waiting
        room.frontier[np.uint64(count)], room.frontier_lanes[np.uint64(count)] = vertex, used & ~waiting
        count += waiting != used
        if eager and model.last_round > 0:
            words = _activate(room, vertex, eager & waiting, words)
    return count, words


@lean_kernel
def _draw_on_reserve(room: Room, vertex: np.uint64, emptied: np.uint64) -> np.uint64:
    """Refill the bytes that a hub has run down, and return the lanes that have nothing left."""
    met, reserve = NONE, room.reserve[room.hub[vertex]]
    while emptied:
        lane = lowest_bit(emptied)
        emptied &= emptied - ONE
        refill = min(reserve[lane], BYTE)
        reserve[lane] -= refill
        room.rows[np.int64(vertex) * MOST_LANES + lane] = refill
        met |= np.uint64(refill == 0) << np.uint64(lane)
    return met


@lean_kernel
def _deliver(model: Model, room: Room, pending: int, words: int) -> int:
    """Lower the rows at the ends of the pending arcs. Returns the new length of `changed_words`."""
    graph, lanes, kept = model.graph, np.uint64(lanes_of(room.rows)), np.uint64(0)
    # Most arcs lead to a vertex that is already active in their lanes.
    for place in range(np.uint64(pending)):
        arc = room.pending_arcs[place]
        told = room.pending_lanes[place] & room.waiting[graph.neighbours[arc]]
        room.pending_arcs[kept], room.pending_lanes[kept] = arc, told
        kept += np.uint64(told != NONE)
    for place in range(kept):
        prefetch(room.rows, graph.neighbours[room.pending_arcs[place]] * lanes)
    for place in range(kept):
        arc = room.pending_arcs[place]
        target = np.uint64(graph.neighbours[arc])
        told = room.pending_lanes[place] & room.waiting[target]
        met = subtract_lanes(room.rows, target * lanes, told, weight(graph, arc))
        if room.is_hub[target >> np.uint64(6)] >> (target & np.uint64(63)) & ONE:
            met = _draw_on_reserve(room, target, met)
        words = _activate(room, target, met, words)
    return words


@lean_kernel
def _round(model: Model, room: Room, count: int, words: int) -> tuple[int, int, int]:
    """The frontier tells its neighbours. Returns the changed words, the work, and the work if done singly."""
    graph, pending, work, singly = model.graph, np.int64(0), 0, 0
    for place in range(count):
        if place + 24 < count:
            prefetch(graph.start, room.frontier[np.uint64(place + 24)])
            prefetch(graph.neighbours, graph.start[room.frontier[np.uint64(place + 12)]])
        vertex, lanes = room.frontier[np.uint64(place)], room.frontier_lanes[np.uint64(place)]
        work += degree(graph, vertex) + ARCS_PER_VISIT
        singly += (degree(graph, vertex) + ARCS_PER_VISIT) * popcount(lanes)
        for arc in arcs(graph, vertex):
            prefetch(room.waiting, graph.neighbours[arc])
            room.pending_arcs[np.uint64(pending)], room.pending_lanes[np.uint64(pending)] = arc, lanes
            pending += 1
            if pending == PENDING:
                words, pending = _deliver(model, room, pending, words), 0
    return _deliver(model, room, pending, words), work, singly


@lean_kernel
def _next_frontier(room: Room, words: int) -> int:
    count = 0
    for word in room.changed_words[:words]:
        bits, room.changed[word] = room.changed[word], NONE
        while bits:
            room.frontier[np.uint64(count)] = 64 * np.int64(word) + lowest_bit(bits)
            bits &= bits - ONE
            count += 1
    for place, vertex in enumerate(room.frontier[:count]):
        room.frontier_lanes[place] = room.untold[vertex] & ~room.waiting[vertex]
        room.untold[vertex] = room.waiting[vertex]
    return count


@lean_kernel
def _add_up(model: Model, room: Room, used: np.uint64, outcomes: Amounts, tally: Tally) -> None:
    sums = room.lane_values
    for place in range(len(sums)):
        sums[place] = 0
    for vertex in range(len(room.waiting)):
        active = used & ~room.waiting[vertex]
        if len(tally.by_vertex):
            tally.by_vertex[vertex] += popcount(active)
        for first in range(0, lanes_of(room.rows), lanes_of(sums)):
            subtract_lanes(sums, first, active >> np.uint64(first), -1)
            if len(model.rewards):
                subtract_lanes(sums, MOST_LANES + first, active >> np.uint64(first), -amount(model.rewards, vertex))
    for lane in range(len(outcomes)):
        outcomes[lane, ACTIVATED] = sums[lane]
        outcomes[lane, REWARD] = sums[MOST_LANES + lane] if len(model.rewards) else sums[lane]


@lean_kernel
def spread_in_lanes(
    model: Model, block: Block, room: Room, outcomes: Amounts, tally: Tally, halt: Halt
) -> tuple[int, int]:
    """Fill a row of `outcomes` for each cascade. Returns the work, and what it would have been one at a time."""
    used = ~NONE >> np.uint64(MOST_LANES - len(block.streams))
    for lane, stream in enumerate(block.streams):
        room.lane_streams[lane], outcomes[lane, ROUNDS] = stream, 0
    _set_thresholds(model, room, used)
    _plant(model, block, room)
    count, words = _first_frontier(model, room, used)
    now, work, singly = 0, 0, 0
    # The frontier holds the vertices of round `now`.
    while not halt[0]:
        moving, joined = NONE, 0
        for lanes in room.frontier_lanes[:count]:
            moving |= lanes
            joined += popcount(lanes)
        if len(tally.by_round):
            tally.by_round[now] += joined
        while moving:
            outcomes[lowest_bit(moving), ROUNDS] = now
            moving &= moving - ONE
        if now == model.last_round:
            break
        words, spent, spent_singly = _round(model, room, count, words)
        work, singly = work + spent, singly + spent_singly
        if not words:
            break
        count, words = _next_frontier(room, words), 0
        now += 1
    _add_up(model, room, used, outcomes, tally)
    return work, singly
