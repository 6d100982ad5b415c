"""What seeds cost and what the goal is, in the form that kernels take. gputss/goals/ makes these."""

from typing import NamedTuple

import numpy as np

from ..arrays import Amounts, Vertices
from ..jit import inline_kernel, lean_kernel

ALL_ONE: Amounts = np.empty(0, np.int64)
"""In place of the costs or the rewards, if each is 1. `amount` reads it so."""
FORBIDDEN = 1 << 53
"""The cost of a vertex that must not be a seed. All others together cost far less."""
EVERYONE = -1
"""In place of the reward that is needed, if every vertex must activate."""
ANY_COST = FORBIDDEN - 1
"""In place of a budget. It pays for any set without a forbidden vertex."""
ANY_REWARD = ANY_COST
"""More reward than any set brings."""


class Terms(NamedTuple):
    cost: Amounts = ALL_ONE
    reward: Amounts = ALL_ONE
    need: int = EVERYONE
    """The reward that must be reached, unless every vertex must."""
    budget: int = ANY_COST
    """If there is one, `need` is 0, and the more reward the better."""


PLAIN = Terms()


@inline_kernel
def needs_everyone(terms: Terms) -> bool:
    return terms.need == EVERYONE


@inline_kernel
def has_budget(terms: Terms) -> bool:
    return terms.budget != ANY_COST


@inline_kernel
def amount(amounts: Amounts, vertex: int | np.integer) -> int:
    return amounts[vertex] if len(amounts) else 1


@lean_kernel
def total_of(amounts: Amounts, vertices: Vertices) -> int:
    if not len(amounts):
        return len(vertices)
    total = 0
    for vertex in vertices:
        total += amounts[vertex]
    return total
