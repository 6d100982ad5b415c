"""Propagation for the search: it counts its work, can stop once its question is answered, and is cheap to take back.

What a few more seeds activate, beyond a cascade that has ended, is their *avalanche*.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import DROPPED, Counts, Csr, Vertices
from ...jit import inline_kernel, lean_kernel
from ..adjacency import degree, just_met, weight
from ..prefetch import prefetch
from .cascade import Cascade, plant, undo

COPY_RATIO = 24
"""Residuals copied in the time that it takes to undo one arc."""
ARCS_PER_VISIT = 4
"""What reaching a vertex's arcs costs, in arcs. Work is counted in arcs, never timed, so runs repeat exactly."""


class Attempt(NamedTuple):
    """What a tentative propagation added to the trail, from `mark` to `tail`."""

    mark: int
    head: int
    """Less than `tail` if it stopped before the queue ran dry."""
    tail: int
    saved_head: int
    """Where the trail stood when the residuals were copied, or -1 if they were not."""
    saved_tail: int
    work: int


@lean_kernel
def copy(source: Counts, target: Counts) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@inline_kernel
def _influence(graph: Csr, state: Cascade, head: int, tail: int) -> int:
    """Lower the residuals around the vertex at `head`, queue those that activate, and return the new tail."""
    residual, trail = state
    if head + 8 < tail:
        prefetch(graph.start, trail[np.uint64(head + 8)])
        prefetch(graph.neighbours, graph.start[trail[np.uint64(head + 4)]])
    vertex = trail[np.uint64(head)]
    for arc in range(graph.start[vertex], graph.start[vertex + 1]):
        neighbour = graph.neighbours[arc]
        left = residual[neighbour] - weight(graph, arc)
        residual[neighbour] = left
        # Written always and kept only if it is due: on a renumbered graph, a mispredicted branch is the main cost.
        trail[np.uint64(tail)] = neighbour
        tail += just_met(graph, left, weight(graph, arc))
    return tail


@lean_kernel
def flood(graph: Csr, state: Cascade, head: int, tail: int) -> tuple[int, int]:
    """Run the queue dry; return the new tail and the work done."""
    work = 0
    while head < tail:
        work += degree(graph, state.trail[np.uint64(head)]) + ARCS_PER_VISIT
        tail = _influence(graph, state, head, tail)
        head += 1
    return tail, work


@lean_kernel
def plant_all(state: Cascade, seeds: Vertices, tail: int) -> int:
    for seed in seeds:
        if seed != DROPPED:
            tail = plant(state, seed, tail)
    return tail


@lean_kernel
def spread_from(graph: Csr, state: Cascade, seeds: Vertices, tail: int) -> tuple[int, int]:
    """Plant seeds and propagate them to the end; return the new tail and the work done."""
    return flood(graph, state, tail, plant_all(state, seeds, tail))


@lean_kernel
def attempt(graph: Csr, state: Cascade, mark: int, tail: int, watched: Vertices, limit: int, saved: Counts) -> Attempt:
    """Propagate from `mark` until all of `watched` (if any) are active, the queue is dry, or `limit` work is done.

    Once the avalanche is large, the residuals are copied to `saved`, so that the rest is undone by copying.
    """
    head, work, waiting = mark, 0, 0
    saved_head, saved_tail = -1, -1
    save_at = len(saved) // COPY_RATIO + 64
    # All of watched[:waiting] are active.
    while head < tail and work < limit:
        while waiting < len(watched) and state.residual[watched[np.uint64(waiting)]] <= 0:
            waiting += 1
        if 0 < waiting == len(watched):
            break
        if work > save_at and saved_head < 0:
            copy(state.residual, saved)
            saved_head, saved_tail = head, tail
        work += degree(graph, state.trail[np.uint64(head)]) + ARCS_PER_VISIT
        tail = _influence(graph, state, head, tail)
        head += 1
    # Taking it back is work too.
    return Attempt(mark, head, tail, saved_head, saved_tail, work + (work if saved_head < 0 else 3 * save_at))


@lean_kernel
def retract(graph: Csr, state: Cascade, tried: Attempt, saved: Counts) -> None:
    """Return to the state before an attempt's seeds were planted."""
    head, tail = tried.head, tried.tail
    if tried.saved_head >= 0:
        copy(saved, state.residual)
        head, tail = tried.saved_head, tried.saved_tail
    undo(graph, state, tried.mark, head, tail)
