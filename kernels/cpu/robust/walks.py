"""Reverse sampling for the linear threshold model (Borgs et al., SODA 2014; Tang et al., SIGMOD 2018).

There a trial is the same as each vertex following one in-neighbour, drawn by weight. So a vertex activates just if the
walk back from it meets a seed, and the best seeds are those that meet most walks.
"""

import heapq
from typing import NamedTuple

import numpy as np

from ...arrays import Amounts, Csr, Halt, Vertices
from ...chance import accepts
from ...jit import kernel
from ...rng import below, draw
from ..adjacency import arcs, degree, is_weighted, weight
from ..terms import amount


class Walks(NamedTuple):
    """Walk i has ``members[ends[i - 1]:ends[i]]``."""

    members: Vertices
    ends: Amounts


@kernel
def _step(sources: Csr, vertex: np.uint32, word: np.uint64) -> np.uint32:
    if not is_weighted(sources):
        return sources.neighbours[sources.start[vertex] + below(word, degree(sources, vertex))]
    total = 0
    for arc in arcs(sources, vertex):
        total += weight(sources, arc)
    left = np.int64(word % np.uint64(total))
    for arc in arcs(sources, vertex):
        left -= weight(sources, arc)
        if left < 0:
            return sources.neighbours[arc]
    return vertex


@kernel
def walk_back(
    sources: Csr, odds: Amounts, last_round: int, roots: Vertices, room: int, stream: np.uint64, halt: Halt
) -> Walks:
    """A walk from each root, until `room` is used. It lists the vertices that would accept to be seeds.

    A vertex without in-neighbours activates by itself, so a walk that meets one in time lists none.
    """
    size = len(sources.start) - 1
    members, ends, met = np.empty(room + size, np.uint32), np.empty(len(roots), np.int64), np.full(size, -1, np.int32)
    filled, count = 0, 0
    for turn, root in enumerate(roots):
        if filled >= room or halt[0]:
            break
        vertex, first, steps, word = root, filled, 0, draw(stream, turn)
        while met[vertex] != turn and steps <= last_round and (degree(sources, vertex) or steps == last_round):
            met[vertex], word = turn, draw(word, 1)
            members[filled] = vertex
            filled += not len(odds) or accepts(draw(word, 2), odds[vertex])
            vertex = _step(sources, vertex, word) if degree(sources, vertex) else vertex
            steps += 1
        if steps < last_round and not degree(sources, vertex):
            filled = first
        ends[count] = filled
        count += 1
    return Walks(members[:filled], ends[:count])


@kernel
def cover_walks(
    walks: Walks, first: Vertices, allowed: Vertices, cost: Amounts, money: int, size: int, halt: Halt
) -> Vertices:
    """After `first`, the affordable vertices of `allowed` that meet most further walks for their cost, in turn."""
    members, ends = walks
    meets = np.zeros(size + 1, np.int64)
    for member in members:
        meets[member] += 1
    place, through = np.cumsum(meets), np.empty(len(members), np.uint32)
    for walk in range(len(ends)):
        if halt[0]:
            return allowed[:0]
        for member in members[ends[walk - 1] if walk else 0 : ends[walk]]:
            place[member] -= 1
            through[place[member]] = walk
    heap = [(-meets[vertex] / (amount(cost, vertex) + 0.01), vertex) for vertex in allowed]
    heapq.heapify(heap)
    met, chosen, count, taken = np.zeros(len(ends), np.bool_), np.empty(len(allowed), np.uint32), 0, 0
    while (taken < len(first) or heap) and not halt[0]:
        if taken < len(first):
            vertex = first[taken]
            taken += 1
        else:
            stale, vertex = heapq.heappop(heap)
            merit = meets[vertex] / (amount(cost, vertex) + 0.01)
            if amount(cost, vertex) > money or not merit:
                continue
            if merit < -stale:
                heapq.heappush(heap, (-merit, vertex))
                continue
            chosen[count] = vertex
            count += 1
            money -= amount(cost, vertex)
        for walk in through[place[vertex] : place[vertex + 1]]:
            if not met[walk]:
                met[walk] = True
                for member in members[ends[walk - 1] if walk else 0 : ends[walk]]:
                    meets[member] -= 1
    return chosen[:count]
