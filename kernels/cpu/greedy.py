"""A greedy construction that looks at the state of the cascade, where MDG looks only at degrees."""

import numpy as np

from ..arrays import Counts, Csr, Vertices
from ..jit import lean_kernel
from ..keys import Keys
from .cascade import Cascade, plant, propagate


@lean_kernel
def pressure(graph: Csr, residual: Counts, vertex: np.uint32) -> np.float32:
    """The sum, over inactive out-neighbours, of the part of their residual that this vertex would supply."""
    total = np.float32(0.01)
    for arc in range(graph.start[vertex], graph.start[vertex + 1]):
        left = residual[graph.neighbours[arc]]
        total += np.float32(left > 0) / np.float32(max(left, 1))
    return total


@lean_kernel
def appraise(graph: Csr, residual: Counts, reward: Keys, vertices: Vertices, scores: Keys) -> None:
    """Score inactive vertices by their pressure times `reward` at their own residual."""
    for position, vertex in enumerate(vertices):
        scores[position] = pressure(graph, residual, vertex) * reward[residual[vertex]]


@lean_kernel
def plant_best(
    graph: Csr,
    state: Cascade,
    reward: Keys,
    shortlist: Vertices,
    bar: np.float32,
    tail: int,
    seeds: Vertices,
    size: int,
) -> tuple[int, int]:
    """Seed each shortlisted vertex that still scores `bar` in its turn; return the new tail and number of seeds."""
    for vertex in shortlist:
        left = state.residual[vertex]
        if left > 0 and pressure(graph, state.residual, vertex) * reward[left] >= bar:
            seeds[size] = vertex
            size += 1
            tail = propagate(graph, state, tail, plant(state, vertex, tail))
    return tail, size
