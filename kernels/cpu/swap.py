"""Replacing one seed by a vertex that activates it."""

from typing import NamedTuple

import numpy as np

from ..arrays import Counts, Csr, Vertices
from ..jit import lean_kernel
from ..rng import below, draw, unit
from .cascade import Cascade, plant
from .greedy import pressure
from .trial import attempt, retract

LOCAL_DAMAGE = 100
"""A seed is local if fewer vertices than this stay inactive without it, and an ignition seed otherwise."""
STEP_TRIES = 8
WALK_WORK = 32


class Swaps(NamedTuple):
    tries: int
    """Candidates drawn for each seed; 0 for none."""
    limit: int
    """The work after which a candidate is given up."""
    greed: float
    """A less promising candidate is tried with probability (its promise / the seed's) ** greed."""
    stream: np.uint64


@lean_kernel
def _walk(sources: Csr, residual: Counts, vertex: np.uint32, word: np.uint64) -> np.uint32:
    """The end of a walk of geometric length against the arcs, through inactive vertices."""
    while True:
        first = np.int64(sources.start[vertex])
        degree = np.int64(sources.start[vertex + 1]) - first
        if degree == 0:
            return vertex
        for _ in range(STEP_TRIES):
            word = draw(word, 1)
            step = sources.neighbours[first + np.int64(below(word, degree))]
            if residual[step] > 0:
                break
        else:
            return vertex
        vertex = step
        if word >> np.uint64(63):
            return vertex


@lean_kernel
def _promise(graph: Csr, residual: Counts, vertex: np.uint32, local: bool) -> float:
    """A guess at how much a seed here helps the rest of the graph to ignite."""
    if local:
        # Nearly everything is active, so the residuals say nothing about the time before ignition.
        return float(graph.start[vertex + 1] - graph.start[vertex]) + 0.01
    # A seed is worth more on a vertex that was far from activating by itself.
    return float(pressure(graph, residual, vertex) * np.sqrt(np.float32(residual[vertex])))


@lean_kernel
def replace(
    graph: Csr, sources: Csr, state: Cascade, tail: int, slot: Vertices, swaps: Swaps, saved: Counts, failed: Vertices
) -> int:
    """Let the inactive seed in ``slot[0]`` drift to vertices that activate it; return the work done.

    `failed[w] == v` records that seeding w was seen not to activate v.
    """
    local = len(saved) - tail < LOCAL_DAMAGE
    word = draw(swaps.stream, slot[0])
    standard = _promise(graph, state.residual, slot[0], local)
    work = 0
    for _ in range(swaps.tries):
        work += WALK_WORK
        word = draw(word, 2)
        candidate = _walk(sources, state.residual, slot[0], word)
        if candidate == slot[0] or failed[candidate] == slot[0]:
            continue
        promise = _promise(graph, state.residual, candidate, local)
        if promise < standard and unit(word) > (promise / standard) ** swaps.greed:
            continue
        trial = attempt(graph, state, tail, plant(state, candidate, tail), slot, swaps.limit, saved)
        work += trial.work
        if state.residual[slot[0]] <= 0:
            slot[0], standard = candidate, promise
        else:
            # What a failed candidate activates can do no better than it did.
            for vertex in state.trail[tail : trial.tail]:
                failed[vertex] = slot[0]
        retract(graph, state, trial, saved)
    return work
