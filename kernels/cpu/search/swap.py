"""Replacing one seed by a vertex that activates it."""

from typing import NamedTuple

import numpy as np

from ...arrays import Amounts, Counts, Csr, Vertices
from ...jit import inline_kernel, lean_kernel
from ...rng import below, draw, unit
from ..adjacency import arcs, degree, weight
from ..spreading.cascade import Cascade, plant
from ..spreading.tentative import attempt, retract
from ..terms import FORBIDDEN, Terms, amount, needs_everyone, worth

STEP_TRIES = 8
WALK_WORK = 24
WITHOUT, WITH = 0, 1


class Swaps(NamedTuple):
    tries: int
    """Candidates drawn for each seed."""
    limit: int
    """The work after which a candidate is given up."""
    greed: float
    """A candidate of less pressure is tried with probability (its pressure / the seed's) ** greed."""
    onward: float
    """The probability that a walk takes another step."""
    temperature: float = 0.0
    """A candidate that costs this much more is tried 1 / e as often."""


def new_swapper(threshold: Counts, terms: Terms) -> "Swapper":
    nobody = np.full(len(threshold), np.iinfo(np.uint32).max, np.uint32)
    return Swapper(np.empty_like(threshold), nobody, terms, np.zeros(2, np.int64))


class Swapper(NamedTuple):
    """What `replace` works with."""

    saved: Counts
    failed: Vertices
    """`failed[w] == v` records that seeding w was seen not to activate v."""
    terms: Terms
    reward: Amounts
    """Where only some must activate: the reward without the seed at hand, and what is known to be reached with it."""


@lean_kernel
def pressure(graph: Csr, residual: Counts, vertex: np.uint32) -> np.float32:
    """The sum, over inactive out-neighbours, of the part of their residual that this vertex would supply."""
    total = np.float32(0.01)
    for arc in arcs(graph, vertex):
        left = residual[graph.neighbours[arc]]
        total += np.float32(max(min(left, weight(graph, arc)), 0)) / np.float32(max(left, 1))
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
    """Whether seeding `candidate` is seen to activate ``slot[0]``, or to lose no reward, and the work done."""
    tried = attempt(graph, state, tail, plant(state, candidate, tail), slot, limit, swapper.saved)
    reached = state.residual[slot[0]] <= 0
    if not needs_everyone(swapper.terms):
        terms, reward = swapper.terms, swapper.reward[WITHOUT] + worth(swapper.terms, state.trail[tail : tried.tail])
        cheaper = amount(terms.cost, candidate) < amount(terms.cost, slot[0])
        if reward >= swapper.reward[WITH] or (cheaper and not reached and reward >= terms.need):
            reached, swapper.reward[WITH] = True, reward
    if not reached:
        # What a failed candidate activates can do no better than it did.
        for vertex in state.trail[tail : tried.tail]:
            swapper.failed[vertex] = slot[0]
    retract(graph, state, tried, swapper.saved)
    return reached, tried.work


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
        extra = amount(swapper.terms.cost, candidate) - amount(swapper.terms.cost, slot[0])
        if extra > 0 and (2 * extra > FORBIDDEN or unit(draw(word, 3)) >= np.exp(-extra / swaps.temperature)):
            continue
        promise = pressure(graph, state.residual, candidate)
        work += degree(graph, candidate)
        if extra >= 0 and promise < standard and unit(word) > (promise / standard) ** swaps.greed:
            continue
        reached, spent = activates(graph, state, tail, candidate, slot, swaps.limit, swapper)
        work += spent
        if reached:
            slot[0], standard = candidate, promise
    return work
