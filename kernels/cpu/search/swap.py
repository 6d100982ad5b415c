"""Swapping a seed for another vertex, in a cascade that holds all the other seeds.

If the other vertex activates the seed, everything that the seed did still happens, so the set stays valid.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import DROPPED, Amounts, Counts, Csr, Vertices
from ...jit import inline_kernel, lean_kernel
from ...rng import below, draw, unit
from ..adjacency import arcs, degree, weight
from ..spreading.cascade import Cascade, plant
from ..spreading.tentative import attempt, retract
from ..terms import FORBIDDEN, Terms, amount, total_of

STEP_TRIES = 8
"""How many in-neighbours a step of a walk draws to find one that will do. The number hardly matters."""
WALK_WORK = 24
"""What drawing one candidate costs."""
WITHOUT, WITH = 0, 1
"""The entries of `Swapper.reward`."""


class Swaps(NamedTuple):
    """How candidates for a seed's place are drawn and tried."""

    tries: int
    """Candidates drawn for each seed."""
    limit: int
    """The work after which a candidate's avalanche is given up."""
    greed: float
    """A candidate of less `pressure` than the seed is tried with probability (its pressure / the seed's) ** greed."""
    onward: float
    """A candidate is the end of a random walk from the seed. This is the probability that it takes another step."""
    temperature: float = 0.0
    """A candidate that costs more than the seed is tried with probability exp(-extra cost / temperature)."""


NO_SWAPS = Swaps(0, 0, 0.0, 0.0)


class Swapper(NamedTuple):
    """What one thread keeps from swap to swap."""

    saved: Counts
    """Room for `attempt`."""
    failed: Vertices
    """`failed[w] == v` records that w was seen not to replace the seed v."""
    terms: Terms
    reward: Amounts
    """The reward WITHOUT the seed at hand, and what the set is known to reach WITH it."""


def new_swapper(threshold: Counts, terms: Terms, reached: int) -> Swapper:
    """`reached` is the reward of all the seeds together."""
    return Swapper(np.empty_like(threshold), np.full(len(threshold), DROPPED), terms, np.array([0, reached], np.int64))


@lean_kernel
def pressure(graph: Csr, residual: Counts, vertex: np.uint32) -> np.float32:
    """A cheap guess at a vertex's use as a seed: the shares of its out-neighbours' residuals that it supplies."""
    # Above 0, since pressures are divided by one another.
    total = np.float32(0.01)
    for arc in arcs(graph, vertex):
        left = residual[graph.neighbours[arc]]
        total += np.float32(max(min(left, weight(graph, arc)), 0)) / np.float32(max(left, 1))
    return total


@inline_kernel
def _walk(sources: Csr, residual: Counts, vertex: np.uint32, swaps: Swaps, word: np.uint64) -> np.uint32:
    """The end of a random walk against the arcs, through inactive vertices."""
    while degree(sources, vertex):
        for _ in range(STEP_TRIES):
            word = draw(word, 1)
            step = sources.neighbours[sources.start[vertex] + below(word, degree(sources, vertex))]
            if residual[step] > 0:
                break
        else:
            break
        vertex = step
        if unit(word) >= swaps.onward:
            break
    return vertex


@lean_kernel
def can_replace(
    graph: Csr, state: Cascade, tail: int, candidate: np.uint32, slot: Vertices, limit: int, swapper: Swapper
) -> tuple[bool, int]:
    """Whether `candidate` is seen to do for the seed ``slot[0]``, and the work done. The cascade is left as it was.

    It does if it activates the seed, if it brings as much reward, or if it is cheaper and still meets the goal.
    """
    terms, seed = swapper.terms, slot[0]
    tried = attempt(graph, state, tail, plant(state, candidate, tail), slot, limit, swapper.saved)
    holds = state.residual[seed] <= 0
    reward = swapper.reward[WITHOUT] + total_of(terms.reward, state.trail[tail : tried.tail])
    cheaper = amount(terms.cost, candidate) < amount(terms.cost, seed)
    if reward >= swapper.reward[WITH] or (cheaper and not holds and reward >= terms.need):
        holds, swapper.reward[WITH] = True, reward
    if not holds:
        # A vertex that the candidate activates sets off no more than the candidate did, so it would fail too.
        for vertex in state.trail[tail : tried.tail]:
            swapper.failed[vertex] = seed
    retract(graph, state, tried, swapper.saved)
    return holds, tried.work


@lean_kernel
def swap_seed(
    graph: Csr,
    sources: Csr,
    state: Cascade,
    tail: int,
    slot: Vertices,
    swaps: Swaps,
    stream: np.uint64,
    swapper: Swapper,
) -> int:
    """Swap the inactive seed in ``slot[0]``, as often as candidates can replace it. Returns the work done."""
    word = draw(stream, slot[0])
    own_pressure = pressure(graph, state.residual, slot[0])
    work = swaps.tries * WALK_WORK
    for _ in range(swaps.tries):
        word = draw(word, 2)
        candidate = _walk(sources, state.residual, slot[0], swaps, word)
        if candidate == slot[0] or swapper.failed[candidate] == slot[0]:
            continue
        extra = amount(swapper.terms.cost, candidate) - amount(swapper.terms.cost, slot[0])
        is_forbidden = 2 * extra > FORBIDDEN
        if extra > 0 and (is_forbidden or unit(draw(word, 3)) >= np.exp(-extra / swaps.temperature)):
            continue
        promise = pressure(graph, state.residual, candidate)
        work += degree(graph, candidate)
        if extra >= 0 and promise < own_pressure and unit(word) > (promise / own_pressure) ** swaps.greed:
            continue
        holds, spent = can_replace(graph, state, tail, candidate, slot, swaps.limit, swapper)
        work += spent
        if holds:
            slot[0], own_pressure = candidate, promise
    return work
