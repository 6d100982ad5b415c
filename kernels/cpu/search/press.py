"""The pressure greedy's choice of seeds. It looks at the state of the cascade, where MDG looks only at degrees."""

import numpy as np

from ...arrays import Counts, Csr, Vertices
from ...jit import lean_kernel
from ...keys import Keys
from ..spreading.cascade import Cascade, plant
from ..spreading.tentative import flood
from .swap import pressure


@lean_kernel
def urgency(graph: Csr, residual: Counts, vertex: np.uint32) -> np.float32:
    """Pressure x residual ** 0.75: high if the vertex is far from activating, and its neighbours are close to it."""
    root = np.sqrt(np.float32(residual[vertex]))
    return pressure(graph, residual, vertex) * root * np.sqrt(root)


@lean_kernel
def rate(graph: Csr, residual: Counts, inactive: Vertices, urgencies: Keys) -> None:
    for position, vertex in enumerate(inactive):
        urgencies[position] = urgency(graph, residual, vertex)


@lean_kernel
def rate_pressure(graph: Csr, residual: Counts, vertices: Vertices, pressures: Keys) -> None:
    for position, vertex in enumerate(vertices):
        pressures[position] = pressure(graph, residual, vertex)


@lean_kernel
def plant_urgent(graph: Csr, state: Cascade, tail: int, chosen: Vertices, bar: np.float32) -> tuple[int, int]:
    """Plant those of `chosen` whose urgency is still `bar` or more in their turn, and move them to its front.

    Returns their number and the new tail.
    """
    count = 0
    for vertex in chosen:
        if state.residual[vertex] > 0 and urgency(graph, state.residual, vertex) >= bar:
            tail = flood(graph, state, tail, plant(state, vertex, tail))[0]
            chosen[count] = vertex
            count += 1
    return count, tail
