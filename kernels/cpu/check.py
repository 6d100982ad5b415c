"""Plain propagation in rounds, for checking answers. No algorithm may use it, or the check would prove little."""

import numpy as np

from ..arrays import NEVER, NO_LIMIT, Counts, Csr, Vertices
from ..jit import lean_kernel
from .adjacency import weight
from .prefetch import prefetch


def activation_rounds(graph: Csr, threshold: Counts, seeds: Vertices, last_round: int = NO_LIMIT) -> Counts:
    """Each vertex's round: 0 for a seed, 1 at the earliest for any other, or NEVER."""
    rounds = np.full(len(threshold), NEVER, np.int32)
    rounds[seeds] = 0
    if last_round > 0:
        rounds[(threshold <= 0) & (rounds == NEVER)] = 1
    queue = np.empty(len(threshold), np.uint32)
    first = np.concatenate([np.flatnonzero(rounds == 0), np.flatnonzero(rounds == 1)])
    queue[: len(first)] = first
    _spread(graph, threshold.copy(), rounds, queue, len(first), last_round)
    return rounds


@lean_kernel
def _spread(graph: Csr, needed: Counts, rounds: Counts, queue: Vertices, tail: int, last_round: int) -> None:
    head = 0
    # The queue is sorted by round.
    while head < tail and rounds[queue[head]] < last_round:
        vertex = queue[head]
        head += 1
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            neighbour = graph.neighbours[arc]
            needed[neighbour] -= weight(graph, arc)
            if needed[neighbour] <= 0 and rounds[neighbour] == NEVER:
                rounds[neighbour] = rounds[vertex] + 1
                queue[tail] = neighbour
                tail += 1
                prefetch(graph.neighbours, graph.start[neighbour])
