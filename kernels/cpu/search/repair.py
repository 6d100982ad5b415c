"""Completing too few seeds: whenever their cascade stalls, a *repair* is added, which is one more seed."""

from typing import NamedTuple

import numpy as np

from ...arrays import Counts, Csr, Halt, Vertices
from ...jit import inline_kernel, lean_kernel
from ...keys import Keys
from ..spreading.cascade import Cascade, plant
from ..spreading.tentative import attempt, retract
from ..terms import Terms, amount, has_budget, needs_everyone, total_of
from .history import History, resume


class Shortlist(NamedTuple):
    """How a repair is chosen: of the first few vertices that will do, the one of most avalanche times score squared."""

    ranking: Vertices
    score: Keys
    candidates: Vertices
    """Room for those few."""
    huge: int
    """A candidate whose avalanche takes this much work is chosen at once."""
    saved: Counts
    """Room for `attempt`."""


@inline_kernel
def _best_candidate(graph: Csr, terms: Terms, shortlist: Shortlist, count: int, state: Cascade, tail: int) -> np.uint32:
    best, most = shortlist.candidates[0], -1.0
    for vertex in shortlist.candidates[:count]:
        planted = plant(state, vertex, tail)
        tried = attempt(graph, state, tail, planted, shortlist.candidates[:0], shortlist.huge, shortlist.saved)
        merit = total_of(terms.reward, state.trail[tail : tried.tail]) * np.float64(shortlist.score[vertex]) ** 2
        retract(graph, state, tried, shortlist.saved)
        if tried.head < tried.tail:
            return vertex
        if merit > most:
            best, most = vertex, merit
    return best


@lean_kernel
def repair(
    graph: Csr, terms: Terms, shortlist: Shortlist, history: History, tail: int, repairs: Vertices, halt: Halt
) -> tuple[int, int]:
    """Add repairs until the goal is met, or no vertex is affordable. Returns their number, and the new tail.

    `terms.budget` is what they may cost. After `halt` each is just the first candidate, which is quick.
    """
    state, ranking, candidates = history.state, shortlist.ranking, shortlist.candidates
    reward, money = total_of(terms.reward, state.trail[:tail]), terms.budget
    ends_at_need = not needs_everyone(terms) and not has_budget(terms)
    added, count, position = 0, 0, 0
    while tail < len(state.residual) and not (ends_at_need and reward >= terms.need):
        listed, count = count, 0
        for vertex in candidates[:listed]:
            candidates[count] = vertex
            count += state.residual[vertex] > 0 and amount(terms.cost, vertex) <= money
        while count < len(candidates) and position < len(ranking):
            candidates[count] = vertex = ranking[position]
            count += state.residual[vertex] > 0 and amount(terms.cost, vertex) <= money
            position += 1
        if not count:
            break
        seed = candidates[0] if halt[0] else _best_candidate(graph, terms, shortlist, count, state, tail)
        repairs[added] = seed
        added, money = added + 1, money - amount(terms.cost, seed)
        mark, tail = tail, resume(graph, seed, history, tail)
        reward += total_of(terms.reward, state.trail[mark:tail])
    return added, tail
