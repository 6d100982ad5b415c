"""Adding the seeds that bring most reward for their cost."""

from typing import NamedTuple

import numpy as np

from ...arrays import Counts, Csr, Halt, Vertices
from ...jit import lean_kernel
from ...keys import Keys
from ..adjacency import degree
from ..spreading.cascade import Cascade, plant
from ..spreading.tentative import attempt, flood, retract
from ..terms import Terms, amount, total_of
from .swap import pressure


class Appraisal(NamedTuple):
    terms: Terms
    foresight: float
    """The reward that a unit of `pressure` is taken to be worth. It credits help that activates nobody yet."""
    avalanche_work: int
    """An avalanche is followed no further than this."""
    still_worth: float
    """A chosen vertex is passed over if earlier choices have left it less than this share of its merit."""
    saved: Counts
    """Room for `attempt`."""


@lean_kernel
def merit_of(graph: Csr, state: Cascade, tail: int, vertex: np.uint32, appraisal: Appraisal) -> tuple[float, int]:
    """A vertex's avalanche and pressure for each unit of its cost, and the work done."""
    promise = appraisal.foresight * pressure(graph, state.residual, vertex)
    tried = attempt(
        graph, state, tail, plant(state, vertex, tail), state.trail[:0], appraisal.avalanche_work, appraisal.saved
    )
    gain = total_of(appraisal.terms.reward, state.trail[tail : tried.tail])
    retract(graph, state, tried, appraisal.saved)
    return (gain + promise) / (amount(appraisal.terms.cost, vertex) + 0.01), tried.work + degree(graph, vertex)


@lean_kernel
def appraise(graph: Csr, state: Cascade, tail: int, money: int, appraisal: Appraisal, merit: Keys, halt: Halt) -> int:
    """Write the merit of every inactive vertex that costs at most `money`, and 0 for the rest. Returns the work."""
    work = len(merit)
    for vertex in range(len(merit)):
        merit[vertex] = 0
        if state.residual[vertex] > 0 and amount(appraisal.terms.cost, vertex) <= money and not halt[0]:
            merit[vertex], spent = merit_of(graph, state, tail, np.uint32(vertex), appraisal)
            work += spent
    return work


@lean_kernel
def take(
    graph: Csr, state: Cascade, tail: int, money: int, wanted: int, chosen: Vertices, merit: Keys, appraisal: Appraisal
) -> tuple[int, int, int]:
    """Plant those of `chosen` that are still worth it, until `money` is spent or `wanted` reward is won.

    They are moved to its front. Returns their number, the new tail and the work.
    """
    count, work = 0, 0
    for vertex in chosen:
        if wanted > 0 and state.residual[vertex] > 0 and amount(appraisal.terms.cost, vertex) <= money:
            now, spent = merit_of(graph, state, tail, vertex, appraisal)
            work += spent
            if now >= appraisal.still_worth * merit[vertex]:
                mark = tail
                tail, spent = flood(graph, state, tail, plant(state, vertex, tail))
                wanted -= total_of(appraisal.terms.reward, state.trail[mark:tail])
                money -= amount(appraisal.terms.cost, vertex)
                chosen[count] = vertex
                count += 1
                work += spent
    return count, tail, work
