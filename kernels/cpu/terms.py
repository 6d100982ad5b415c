"""What seeds cost and what the goal is, in whole units."""

from typing import NamedTuple

import numpy as np

from ..arrays import Amounts, Counts, Csr, Vertices
from ..jit import inline_kernel, lean_kernel
from .cascade import Cascade, plant, propagate, restart

ALL_ONE: Amounts = np.empty(0, np.int64)
FORBIDDEN = 1 << 53
"""The cost of a vertex that must not be a seed. All others together cost far less."""
EVERYONE = -1
ANY_COST = FORBIDDEN - 1


class Terms(NamedTuple):
    cost: Amounts = ALL_ONE
    reward: Amounts = ALL_ONE
    need: int = EVERYONE
    """The reward that must be reached, unless every vertex must."""
    budget: int = ANY_COST
    """If there is one, `need` is 0, and the more reward the better."""


PLAIN = Terms()


@inline_kernel
def amount(amounts: Amounts, vertex: int | np.integer) -> int:
    return amounts[vertex] if len(amounts) else 1


@lean_kernel
def worth(terms: Terms, vertices: Vertices) -> int:
    if not len(terms.reward):
        return len(vertices)
    total = 0
    for vertex in vertices:
        total += terms.reward[vertex]
    return total


@lean_kernel
def decode_within(graph: Csr, threshold: Counts, terms: Terms, order: Vertices, state: Cascade, seeds: Vertices) -> int:
    """Seed each vertex of `order` that is inactive and affordable in its turn, until the goal is met; count them."""
    tail, size, left = restart(graph, threshold, state), 0, terms.budget
    reward = worth(terms, state.trail[:tail])
    for vertex in order:
        if tail == len(threshold) or (terms.budget == ANY_COST and 0 <= terms.need <= reward):
            break
        if state.residual[vertex] > 0 and amount(terms.cost, vertex) <= left:
            seeds[size], size, left = vertex, size + 1, left - amount(terms.cost, vertex)
            mark, tail = tail, propagate(graph, state, tail, plant(state, vertex, tail))
            reward += worth(terms, state.trail[mark:tail])
    return size
