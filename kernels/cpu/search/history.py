"""A cascade in rounds that can take further seeds when it stalls, and notes who tipped each vertex.

A vertex's *helpers* are the last in-neighbours to activate before it did. Having them in a row of fixed length spares
leverage a search through all arcs.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import NEVER, Counts, Csr, Vertices
from ...jit import inline_kernel, lean_kernel
from ...keys import Keys
from ..adjacency import arcs, is_weighted, just_met, weight
from ..prefetch import prefetch
from ..spreading.cascade import Cascade, plant, seeded

HELPERS = 8


class History(NamedTuple):
    state: Cascade
    round: Counts
    """The round in which each vertex activated, or NEVER. A seed has that of the last vertex before it, or 0."""
    unseeded: Counts
    """The round in which each vertex has enough active in-neighbours, be it a seed or not; or NEVER."""
    helpers: Vertices
    """HELPERS entries for each vertex, in no order and with itself for none. The very last entry is scrap."""
    heard: Counts
    """With weights: how many of each vertex's in-neighbours are active."""
    shares: Keys
    """Room for leverage: each helper's share of a vertex's blame, in the order of the trail."""


def new_history(threshold: Counts) -> History:
    size = len(threshold)
    # A seed passes through the end of the trail once more, when its in-neighbours would have activated it.
    state = Cascade(np.empty_like(threshold), np.empty(2 * size + 1, np.uint32))
    rounds, unseeded, heard = np.empty((3, size), np.int32)
    helpers, shares = np.empty(size * HELPERS + 1, np.uint32), np.empty(size * HELPERS, np.float32)
    return History(state, rounds, unseeded, helpers, heard, shares)


@inline_kernel
def is_seed(history: History, vertex: np.uint32) -> bool:
    return history.state.residual[vertex] < -(seeded(history.state.residual) >> 1)


@inline_kernel
def _note_helper(graph: Csr, history: History, vertex: np.uint32, helper: np.uint32, left: int, given: int) -> None:
    """`left` is the vertex's residual after the helper has given its weight."""
    if is_weighted(graph):
        history.heard[vertex] += 1
        slot, counts = np.uint64(history.heard[vertex] & (HELPERS - 1)), left + given > 0
    else:
        slot, counts = np.uint64(left), np.uint64(left) < np.uint64(HELPERS)
    # Writing to the scrap entry is quicker than a branch.
    scrap = np.uint64(len(history.helpers) - 1)
    history.helpers[np.uint64(vertex) * np.uint64(HELPERS) + slot if counts else scrap] = helper


@lean_kernel
def _spread(graph: Csr, history: History, head: int, tail: int) -> int:
    (residual, trail), rounds = history.state, history.round
    while head < tail:
        if head + 8 < tail:
            prefetch(graph.start, trail[np.uint64(head + 8)])
            prefetch(graph.neighbours, graph.start[trail[np.uint64(head + 4)]])
        vertex, end = trail[np.uint64(head)], tail
        head += 1
        for arc in arcs(graph, vertex):
            target, given = graph.neighbours[arc], weight(graph, arc)
            left = residual[target] - given
            residual[target], trail[np.uint64(end)] = left, target
            end += just_met(graph, left, given) | just_met(graph, left + seeded(residual), given)
            _note_helper(graph, history, target, vertex, left, given)
        for met in trail[tail:end]:
            history.unseeded[met] = rounds[vertex] + 1
            if rounds[met] == NEVER:
                trail[np.uint64(tail)], rounds[met] = met, rounds[vertex] + 1
                tail += 1
    return tail


@lean_kernel
def begin(graph: Csr, threshold: Counts, seeds: Vertices, history: History) -> int:
    """Spread from `seeds` and the vertices of threshold 0, which count as seeds. Returns the tail of the trail."""
    state, tail = history.state, 0
    for place in range(np.uint64(len(history.helpers))):
        history.helpers[place] = place // np.uint64(HELPERS)
    for vertex in range(len(threshold)):
        state.residual[vertex], history.heard[vertex] = max(threshold[vertex], 1), 0
        history.round[vertex] = history.unseeded[vertex] = NEVER
    for seed in seeds:
        tail = plant(state, seed, tail)
    for vertex in range(len(threshold)):
        if threshold[vertex] <= 0:
            tail = plant(state, vertex, tail)
    for seed in state.trail[:tail]:
        history.round[seed] = 0
    return _spread(graph, history, np.int64(0), tail)


@lean_kernel
def resume(graph: Csr, seed: np.uint32, history: History, tail: int) -> int:
    """Go on from an inactive seed, in the round in which the cascade stalled. Returns the new tail."""
    history.round[seed] = history.round[history.state.trail[tail - 1]] if tail else 0
    return _spread(graph, history, tail, plant(history.state, seed, tail))
