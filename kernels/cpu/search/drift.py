"""Drifting: many cheap swaps, for about the price of one cascade.

A pass picks a random share of the seeds as *movers*, and propagates the rest. Then it takes the movers in turn: one
that is already active is dropped, and any other is swapped if possible, and planted. A mover sees none of the later
ones, so the cascade is far from complete and avalanches stay small. And since a swap holds with less help than the seed
really has, it leaves slack behind.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import DROPPED, Amounts, Counts, Csr, Halt, Vertices
from ...jit import lean_kernel
from ...rng import draw, unit
from ..adjacency import degree
from ..spreading.cascade import Cascade, new_cascade, plant, restart
from ..spreading.tentative import COPY_RATIO, copy, flood, spread_from
from ..terms import ALL_ONE, ANY_REWARD, Terms, amount
from .swap import Swapper, Swaps, new_swapper, swap_seed

CLASSES = 32
"""Movers go in classes of usefulness, two for each doubling of it. That saves sorting them."""
SEED_WORK = 4
"""What a pass costs for each seed, mover or not."""


class Drift(NamedTuple):
    shares: tuple[float, float]
    """The share of the seeds that move in a pass is drawn between these."""
    swaps: Swaps
    stream: np.uint64
    work_limit: int
    """No pass begins after this much work."""


class _Scratch(NamedTuple):
    base: Counts
    """The residuals once the fixed seeds have spread."""
    first_in_class: Counts
    next_in_class: Counts
    """A linked list of the movers' positions for each class, which ends in -1."""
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
    """Each seed's replacement or DROPPED, how often a seed was a mover, and the work done.

    Together with `fixed`, the result activates all that `seeds` did.
    """
    # The reward of an incomplete cascade says nothing. With one out of reach, a swap must activate the old seed.
    swapper, seeds = new_swapper(threshold, Terms(cost, need=ANY_REWARD), ANY_REWARD), seeds.copy()
    scratch = _Scratch(np.empty_like(threshold), np.empty(CLASSES, np.int32), np.empty(len(seeds), np.int32), swapper)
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
    base, first_in_class, next_in_class, swapper = scratch
    base_tail, work = spread_from(graph, state, fixed, restart(graph, threshold, state))
    copy(state.residual, base)
    stream, moved, cost, dearest = plan.stream, 0, swapper.terms.cost, 1
    for seed in seeds:
        dearest = max(dearest, amount(cost, seed))
    while work < plan.work_limit and not halt[0]:
        stream, tail = draw(stream, 1), base_tail
        share = plan.shares[0] * (plan.shares[1] / plan.shares[0]) ** unit(stream)
        copy(base, state.residual)
        work += len(base) // COPY_RATIO + SEED_WORK * len(seeds) + CLASSES
        for group in range(CLASSES):
            first_in_class[group] = -1
        for place, seed in enumerate(seeds):
            if seed == DROPPED:
                continue
            word = draw(stream, place + 2)
            if unit(word) < share:
                # Later movers are likelier to be dropped, so those of low degree for their cost tend to go last.
                usefulness = (degree(graph, seed) + 1.0) * dearest / max(amount(cost, seed), 1)
                group = max(CLASSES - 1 - int(2 * np.log2(usefulness / (unit(draw(word, 1)) + 1e-6))), 0)
                next_in_class[place], first_in_class[group] = first_in_class[group], place
            else:
                tail = plant(state, seed, tail)
        tail, spent = flood(graph, state, base_tail, tail)
        work += spent
        # Every seed is active, but for the movers that are still to come.
        for place in first_in_class:
            while place >= 0 and not halt[0]:
                if state.residual[seeds[place]] <= 0:
                    seeds[place] = DROPPED
                else:
                    work += swap_seed(
                        graph, sources, state, tail, seeds[place : place + 1], plan.swaps, stream, swapper
                    )
                    tail, spent = flood(graph, state, tail, plant(state, seeds[place], tail))
                    work += spent
                place, moved = next_in_class[place], moved + 1
        for vertex in range(len(base)):
            swapper.failed[vertex] = DROPPED
    return moved, work
