"""An incremental threshold cascade that can be undone."""

from typing import NamedTuple

import numpy as np
from numba.extending import overload

from ...arrays import Counts, Csr, Vertices
from ...jit import lean_kernel
from ..adjacency import just_met, weight
from ..prefetch import prefetch


def seeded(residual: Counts) -> int:
    """What is taken off a seed's residual, so that it never passes through zero and is queued only once."""
    return 1 << (8 * residual.itemsize - 2)


@overload(seeded, inline="always")
def _seeded(residual):  # type: ignore[no-untyped-def]
    value = 1 << (residual.dtype.bitwidth - 2)
    return lambda residual: value


class Cascade(NamedTuple):
    """A vertex's *residual* is its threshold less what its active in-neighbours give. At 0 or less it is active.

    `trail` lists the active vertices in order. It is both the queue and the undo log: the entries
    before `head` have lowered their neighbours' residuals, those from `head` to `tail` have yet to.
    """

    residual: Counts
    trail: Vertices


def new_cascade(threshold: Counts) -> Cascade:
    # Some kernels write a vertex past the tail before they know whether it activates, hence the spare slot.
    return Cascade(np.empty_like(threshold), np.empty(len(threshold) + 1, np.uint32))


@lean_kernel
def propagate(graph: Csr, state: Cascade, head: int, tail: int) -> int:
    """Run the queue dry and return the new tail. It suits a graph in any order; `flood` suits a renumbered one."""
    residual, trail = state
    while head < tail:
        vertex = trail[np.uint64(head)]
        head += 1
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            neighbour = graph.neighbours[arc]
            residual[neighbour] -= weight(graph, arc)
            if just_met(graph, residual[neighbour], weight(graph, arc)):
                trail[np.uint64(tail)] = neighbour
                tail += 1
                # Its arcs are then in cache when its turn comes, which halves the time on a large graph.
                prefetch(graph.neighbours, graph.start[neighbour])
    return tail


@lean_kernel
def plant(state: Cascade, vertex: int, tail: int) -> int:
    """Queue a vertex as a seed, unless it is active already."""
    if state.residual[vertex] <= 0:
        return tail
    state.residual[vertex] -= seeded(state.residual)
    state.trail[tail] = vertex
    return tail + 1


@lean_kernel
def restart(graph: Csr, threshold: Counts, state: Cascade) -> int:
    """Reset to what activates without any seed, and return the tail."""
    tail = 0
    for vertex in range(len(threshold)):
        state.residual[vertex] = threshold[vertex]
        if threshold[vertex] <= 0:
            state.trail[tail] = vertex
            tail += 1
    return propagate(graph, state, np.int64(0), tail)


@lean_kernel
def undo(graph: Csr, state: Cascade, mark: int, head: int, tail: int) -> None:
    """Take back everything that happened since the trail, fully propagated, ended at `mark`."""
    residual, trail = state
    for position in range(mark, tail):
        vertex = trail[np.uint64(position)]
        if residual[vertex] < -(seeded(residual) >> 1):
            residual[vertex] += seeded(residual)
        if position < head:
            for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                residual[graph.neighbours[arc]] += weight(graph, arc)
