"""Turning an order of the vertices into a seed set, greedily."""

from ...arrays import Counts, Csr, Vertices
from ...jit import lean_kernel
from ..terms import Terms, amount, has_budget, needs_everyone, total_of
from .cascade import Cascade, plant, propagate, restart


@lean_kernel
def decode(graph: Csr, threshold: Counts, order: Vertices, state: Cascade, seeds: Vertices) -> tuple[int, int]:
    """Seed each vertex of `order` that is inactive in its turn; return the numbers of seeds and active vertices."""
    tail = restart(graph, threshold, state)
    size = 0
    for vertex in order:
        if state.residual[vertex] > 0:
            seeds[size] = vertex
            size += 1
            tail = propagate(graph, state, tail, plant(state, vertex, tail))
            if tail == len(threshold):
                break
    return size, tail


@lean_kernel
def decode_within(graph: Csr, threshold: Counts, terms: Terms, order: Vertices, state: Cascade, seeds: Vertices) -> int:
    """Seed each vertex of `order` that is inactive and affordable in its turn, until the goal is met; count them."""
    tail, size, left = restart(graph, threshold, state), 0, terms.budget
    reward = total_of(terms.reward, state.trail[:tail])
    ends_at_need = not needs_everyone(terms) and not has_budget(terms)
    for vertex in order:
        if tail == len(threshold) or (ends_at_need and reward >= terms.need):
            break
        if state.residual[vertex] > 0 and amount(terms.cost, vertex) <= left:
            seeds[size] = vertex
            size += 1
            left -= amount(terms.cost, vertex)
            mark, tail = tail, propagate(graph, state, tail, plant(state, vertex, tail))
            reward += total_of(terms.reward, state.trail[mark:tail])
    return size
