"""The subproblem of the Lagrangian relaxation in search/passes/pricing.py.

Every edge has a price. Each vertex buys the cheapest edges that meet its threshold, or is a seed if that costs less.
"""

import numpy as np
from numpy.typing import NDArray

from ...arrays import Amounts, Counts, Csr, Mask, Vertices
from ...jit import lean_kernel
from ..adjacency import weight

Prices = NDArray[np.float32]


@lean_kernel
def _cheapest_first(sources: Csr, arcs: Vertices, rates: Prices, need: int) -> int:
    """Quickselect: move the arcs of lowest rate that meet `need` to the front, and count them. -1 if all fall short."""
    low, high = 0, len(arcs)
    while low < high:
        pivot, below, above, position, supplied = rates[(low + high) // 2], low, high, low, 0
        while position < above:
            place = position
            if rates[position] < pivot:
                supplied += weight(sources, arcs[position])
                place, below = below, below + 1
            elif rates[position] > pivot:
                place = above = above - 1
            arcs[position], arcs[place] = arcs[place], arcs[position]
            rates[position], rates[place] = rates[place], rates[position]
            position += rates[place] <= pivot
        if supplied >= need:
            high = below
            continue
        need, low = need - supplied, above
        for position in range(below, above):
            need -= weight(sources, arcs[position])
            if need <= 0:
                return position + 1
    return -1


@lean_kernel
def shop(
    sources: Csr,
    threshold: Counts,
    cost: Amounts,
    edge_of: Vertices,
    price: Prices,
    arcs: Vertices,
    rates: Prices,
    buyers: Counts,
    seeded: Mask,
) -> None:
    """Add up each edge's `buyers`, and mark the vertices that would rather be seeds.

    `edge_of` gives each in-arc's edge. `arcs` lists each vertex's in-arcs in any order, and is reordered. `rates` is
    room for one vertex's prices for each unit of weight.
    """
    for vertex in range(len(threshold)):
        seeded[vertex] = False
        if threshold[vertex] <= 0:
            continue
        own = arcs[sources.start[vertex] : sources.start[vertex + 1]]
        for position, arc in enumerate(own):
            rates[position] = price[edge_of[arc]] / max(weight(sources, arc), 1)
        count, bill = _cheapest_first(sources, own, rates, np.int64(threshold[vertex])), 0.0
        for position in range(count):
            bill += price[edge_of[own[position]]]
        if count < 0 or bill > cost[vertex]:
            seeded[vertex] = True
            continue
        for position in range(count):
            buyers[edge_of[own[position]]] += 1
