"""Rounds that move a random share of the seeds, each at the price of one cascade.

A round propagates the seeds that stay, and then takes the movers in turn: one that is active is dropped, and any
other drifts to a vertex that activates it, which is then planted. A mover sees none of the later ones, so it is
judged with less help than it really has. That keeps avalanches small, and every move leaves slack behind.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import DROPPED, Amounts, Counts, Csr, Halt, Vertices
from ...jit import lean_kernel
from ...rng import draw, unit
from ..adjacency import degree
from ..spreading.cascade import Cascade, new_cascade, plant, restart
from ..spreading.tentative import COPY_RATIO, copy, flood
from ..terms import ALL_ONE, Terms, amount
from .prune import settle_in
from .swap import Swapper, Swaps, new_swapper, replace

TURNS = 32
"""Movers go by turns, about two for each doubling of the degree, and keep their order within a turn."""
SEED_WORK = 4


class Drift(NamedTuple):
    shares: tuple[float, float]
    """The share of the seeds that move in a round is drawn between these."""
    swaps: Swaps
    stream: np.uint64
    budget: int
    """No round begins after this much work."""


class _Scratch(NamedTuple):
    base: Counts
    first_in_turn: Counts
    next_in_turn: Counts
    swapper: Swapper


def drift(
    graph: Csr,
    sources: Csr,
    threshold: Counts,
    fixed: Vertices,
    seeds: Vertices,
    halt: Halt,
    plan: Drift,
    cost: Amounts = ALL_ONE,
) -> tuple[Vertices, int, int]:
    """Each seed's replacement or DROPPED, the number of turns taken, and the work done.

    With `fixed`, the result activates all that `seeds` did.
    """
    # A mover sees only part of the reward, so it must activate the seed that it replaces.
    swapper, seeds = new_swapper(threshold, Terms(cost)), seeds.copy()
    scratch = _Scratch(np.empty_like(threshold), np.empty(TURNS, np.int32), np.empty(len(seeds), np.int32), swapper)
    return seeds, *_drift(graph, sources, threshold, fixed, seeds, new_cascade(threshold), scratch, plan, halt)


@lean_kernel
def _drift(
    graph: Csr,
    sources: Csr,
    threshold: Counts,
    fixed: Vertices,
    seeds: Vertices,
    state: Cascade,
    scratch: _Scratch,
    plan: Drift,
    halt: Halt,
) -> tuple[int, int]:
    base, first_in_turn, next_in_turn, swapper = scratch
    base_tail, work = settle_in(graph, state, fixed, restart(graph, threshold, state))
    copy(state.residual, base)
    stream, moved, cost, dearest = plan.stream, 0, swapper.terms.cost, 1
    for seed in seeds:
        dearest = max(dearest, amount(cost, seed))
    while work < plan.budget and not halt[0]:
        stream, tail = draw(stream, 1), base_tail
        share = plan.shares[0] * (plan.shares[1] / plan.shares[0]) ** unit(stream)
        copy(base, state.residual)
        work += len(base) // COPY_RATIO + SEED_WORK * len(seeds) + TURNS
        for turn in range(TURNS):
            first_in_turn[turn] = -1
        for place, seed in enumerate(seeds):
            if seed == DROPPED:
                continue
            word = draw(stream, place + 2)
            if unit(word) < share:
                # A drop spends slack that others could have used, so the seeds that help least go last.
                usefulness = (degree(graph, seed) + 1.0) * dearest / max(amount(cost, seed), 1)
                turn = max(TURNS - 1 - int(2 * np.log2(usefulness / (unit(draw(word, 1)) + 1e-6))), 0)
                next_in_turn[place], first_in_turn[turn] = first_in_turn[turn], place
            else:
                tail = plant(state, seed, tail)
        tail, spent = flood(graph, state, base_tail, tail)
        work += spent
        # All seeds that have had their turn, or take none, are active.
        for place in first_in_turn:
            while place >= 0 and not halt[0]:
                if state.residual[seeds[place]] <= 0:
                    seeds[place] = DROPPED
                else:
                    work += replace(graph, sources, state, tail, seeds[place : place + 1], plan.swaps, stream, swapper)
                    tail, spent = flood(graph, state, tail, plant(state, seeds[place], tail))
                    work += spent
                place, moved = next_in_turn[place], moved + 1
        for vertex in range(len(base)):
            swapper.failed[vertex] = DROPPED
    return moved, work
