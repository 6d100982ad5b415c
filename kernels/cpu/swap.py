"""Replacing one seed by a vertex that activates it."""

from typing import NamedTuple

import numpy as np

from ..arrays import Counts, Csr, Vertices
from ..jit import inline_kernel, lean_kernel
from ..rng import below, draw, unit
from .adjacency import around, degree
from .cascade import Cascade, plant
from .trial import attempt, retract

STEP_TRIES = 8
WALK_WORK = 24


class Swaps(NamedTuple):
    tries: int
    """Candidates drawn for each seed."""
    limit: int
    """The work after which a candidate is given up."""
    greed: float
    """A candidate of less pressure is tried with probability (its pressure / the seed's) ** greed."""
    onward: float
    """The probability that a walk takes another step."""


class Swapper(NamedTuple):
    """What `replace` works with."""

    saved: Counts
    failed: Vertices
    """`failed[w] == v` records that seeding w was seen not to activate v."""


@lean_kernel
def pressure(graph: Csr, residual: Counts, vertex: np.uint32) -> np.float32:
    """The sum, over inactive out-neighbours, of the part of their residual that this vertex would supply."""
    total = np.float32(0.01)
    for target in around(graph, vertex):
        left = residual[target]
        total += np.float32(left > 0) / np.float32(max(left, 1))
    return total


@inline_kernel
def _walk(sources: Csr, residual: Counts, vertex: np.uint32, onward: float, word: np.uint64) -> np.uint32:
    """The end of a walk of geometric length against the arcs, through inactive vertices."""
    while degree(sources, vertex):
        for _ in range(STEP_TRIES):
            word = draw(word, 1)
            step = sources.neighbours[sources.start[vertex] + below(word, degree(sources, vertex))]
            if residual[step] > 0:
                break
        else:
            break
        vertex = step
        if unit(word) >= onward:
            break
    return vertex


@lean_kernel
def activates(
    graph: Csr, state: Cascade, tail: int, candidate: np.uint32, slot: Vertices, limit: int, swapper: Swapper
) -> tuple[bool, int]:
    """Whether seeding `candidate` is seen to activate ``slot[0]``, and the work done."""
    trial = attempt(graph, state, tail, plant(state, candidate, tail), slot, limit, swapper.saved)
    reached = state.residual[slot[0]] <= 0
    if not reached:
        # What a failed candidate activates can do no better than it did.
        for vertex in state.trail[tail : trial.tail]:
            swapper.failed[vertex] = slot[0]
    retract(graph, state, trial, swapper.saved)
    return reached, trial.work


@lean_kernel
def replace(
    graph: Csr,
    sources: Csr,
    state: Cascade,
    tail: int,
    slot: Vertices,
    swaps: Swaps,
    stream: np.uint64,
    swapper: Swapper,
) -> int:
    """Let the inactive seed in ``slot[0]`` drift to vertices that activate it; return the work done."""
    word = draw(stream, slot[0])
    standard = pressure(graph, state.residual, slot[0])
    work = swaps.tries * WALK_WORK
    for _ in range(swaps.tries):
        word = draw(word, 2)
        candidate = _walk(sources, state.residual, slot[0], swaps.onward, word)
        if candidate == slot[0] or swapper.failed[candidate] == slot[0]:
            continue
        promise = pressure(graph, state.residual, candidate)
        work += degree(graph, candidate)
        if promise < standard and unit(word) > (promise / standard) ** swaps.greed:
            continue
        reached, spent = activates(graph, state, tail, candidate, slot, swaps.limit, swapper)
        work += spent
        if reached:
            slot[0], standard = candidate, promise
    return work
