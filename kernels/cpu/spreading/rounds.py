"""One cascade in rounds, for the parts of the search that need to know when each vertex activates."""

from typing import NamedTuple

import numpy as np

from ...arrays import NEVER, Counts, Csr, Vertices
from ...jit import lean_kernel
from ..adjacency import arcs, just_met, weight


class Rounds(NamedTuple):
    round: Counts
    """0 for a seed, 1 at the earliest for any other vertex, or NEVER."""
    unseeded: Counts
    """The round in which each vertex has enough active in-neighbours, be it a seed or not; or NEVER."""
    order: Vertices
    """The active vertices, sorted by round."""
    residual: Counts


def new_rounds(threshold: Counts) -> Rounds:
    size = len(threshold)
    return Rounds(
        np.empty(size, np.int32), np.empty(size, np.int32), np.empty(size, np.uint32), np.empty_like(threshold)
    )


@lean_kernel
def spread_in_rounds(graph: Csr, threshold: Counts, seeds: Vertices, last_round: int, state: Rounds) -> int:
    """Fill `state` with the cascade of `seeds`, up to `last_round`. Returns the number of active vertices."""
    rounds, unseeded, order, residual = state
    head, tail = 0, 0
    for vertex in range(len(threshold)):
        rounds[vertex], unseeded[vertex], residual[vertex] = NEVER, NEVER, threshold[vertex]
    for seed in seeds:
        if rounds[seed] == NEVER:
            order[tail], rounds[seed] = seed, 0
            tail += 1
    for vertex in range(len(threshold)):
        if threshold[vertex] <= 0 and rounds[vertex] == NEVER and last_round > 0:
            order[tail], rounds[vertex] = vertex, 1
            tail += 1
    # The vertices before `head` have lowered their out-neighbours' residuals.
    while head < tail and rounds[order[head]] < last_round:
        active = order[head]
        head += 1
        for arc in arcs(graph, active):
            target = graph.neighbours[arc]
            residual[target] -= weight(graph, arc)
            if just_met(graph, residual[target], weight(graph, arc)):
                unseeded[target] = rounds[active] + 1
                if rounds[target] == NEVER:
                    order[tail], rounds[target] = target, rounds[active] + 1
                    tail += 1
    return tail
