"""Cascades in rounds, one after another. Each costs only what it touches, and draws only for those vertices."""

from typing import NamedTuple

import numpy as np

from ...arrays import Amounts, Counts, Halt, Vertices
from ...chance import accepts, drawn_threshold, rule_of
from ...jit import inline_kernel, lean_kernel
from ...rng import draw
from ..adjacency import arcs, around, degree, just_met, weight
from ..prefetch import prefetch
from ..terms import amount
from .batch import ACTIVATED, REWARD, ROUNDS, Block, Model, Tally
from .cascade import seeded
from .tentative import ARCS_PER_VISIT, COPY_RATIO, copy


class Room(NamedTuple):
    """What one thread works with. Between cascades, `residual` equals `fresh`."""

    fresh: Counts
    """The thresholds. Those that each trial draws are marked by a huge value, and drawn when they are first touched."""
    eager: Vertices
    """The vertices whose threshold can be 0."""
    residual: Counts
    queue: Vertices


def new_room(model: Model) -> Room:
    least, most = model.chance.least(model.threshold), model.chance.most(model.threshold)
    fresh = np.where(least < most, seeded(least), least).astype(least.dtype)
    # `_round` writes a vertex past the tail before it knows whether it activates, hence the spare slot.
    return Room(fresh, np.flatnonzero(least <= 0).astype(np.uint32), fresh.copy(), np.empty(len(fresh) + 1, np.uint32))


@inline_kernel
def _residual(model: Model, room: Room, stream: np.uint64, vertex: np.uint32) -> int:
    if room.residual[vertex] == seeded(room.residual):
        return drawn_threshold(draw(stream, vertex), rule_of(model.chance.rules, vertex), model.chance.quantiles)
    return np.int64(room.residual[vertex])


@lean_kernel
def _start(model: Model, room: Room, seeds: Vertices, stream: np.uint64) -> tuple[int, int]:
    """Queue the seeds that accept, and then the vertices of threshold 0. Returns where each group ends."""
    tail, odds = 0, model.chance.odds
    for seed in seeds:
        if not len(odds) or accepts(draw(stream, seed), odds[seed]):
            room.residual[seed] = -1
            room.queue[tail] = seed
            tail += 1
    accepted = tail
    if model.last_round > 0:
        for vertex in room.eager:
            if _residual(model, room, stream, vertex) == 0:
                room.residual[vertex] = -1
                room.queue[tail] = vertex
                tail += 1
    return accepted, tail


@lean_kernel
def _round(model: Model, room: Room, stream: np.uint64, head: int, end: int, tail: int) -> tuple[int, int]:
    """The vertices from `head` to `end` tell their neighbours. Returns the new tail and the work."""
    graph, queue, work = model.graph, room.queue, 0
    for position in range(head, end):
        if position + 8 < tail:
            prefetch(graph.start, queue[np.uint64(position + 8)])
            prefetch(graph.neighbours, graph.start[queue[np.uint64(position + 4)]])
        vertex = queue[np.uint64(position)]
        work += degree(graph, vertex) + ARCS_PER_VISIT
        for arc in arcs(graph, vertex):
            neighbour = graph.neighbours[arc]
            left = _residual(model, room, stream, neighbour) - weight(graph, arc)
            room.residual[neighbour] = left
            queue[np.uint64(tail)] = neighbour
            tail += just_met(graph, left, weight(graph, arc))
    return tail, work


@lean_kernel
def _tidy(model: Model, room: Room, active: Vertices, work: int) -> None:
    """Make the residuals fresh again: all by copying, or just those that were touched if that is quicker."""
    if work * COPY_RATIO > len(room.fresh):
        copy(room.fresh, room.residual)
        return
    for vertex in active:
        room.residual[vertex] = room.fresh[vertex]
        for neighbour in around(model.graph, vertex):
            room.residual[neighbour] = room.fresh[neighbour]


@lean_kernel
def spread_singly(model: Model, block: Block, room: Room, outcomes: Amounts, tally: Tally, halt: Halt) -> int:
    """Fill a row of `outcomes` for each cascade, and return the work."""
    total, counting = 0, len(tally.by_round) > 0
    for which, stream in enumerate(block.streams):
        if halt[0]:
            break
        end, tail = _start(model, room, block.seeds[block.first[which] : block.last[which]], stream)
        head, now, work = np.int64(0), 0, 0
        # The vertices of round `now` lie from `head` to `end`.
        while True:
            if counting:
                tally.by_round[now] += end - head
            if now == model.last_round:
                break
            tail, spent = _round(model, room, stream, head, end, tail)
            work += spent
            if tail == end:
                break
            head, end = end, tail
            now += 1
        reward = 0
        for vertex in room.queue[:tail]:
            reward += amount(model.rewards, vertex)
            if counting:
                tally.by_vertex[vertex] += 1
        outcomes[which, ACTIVATED], outcomes[which, ROUNDS], outcomes[which, REWARD] = tail, now, reward
        _tidy(model, room, room.queue[:tail], work)
        total += work
    return total
