"""One trial's draws, and the residuals at its end."""

import numpy as np

from ...arrays import Counts, Csr, Mask, Vertices
from ...chance import Chance, accepts, drawn_threshold
from ...jit import lean_kernel
from ...rng import draw
from ..adjacency import arcs, weight


@lean_kernel
def draw_thresholds(chance: Chance, stream: np.uint64, threshold: Counts) -> None:
    for vertex in range(np.uint64(len(chance.noise))):
        threshold[vertex] = drawn_threshold(draw(stream, vertex), chance.noise, vertex)


@lean_kernel
def draw_acceptance(chance: Chance, stream: np.uint64, seeds: Vertices, accepted: Mask) -> None:
    for place, seed in enumerate(seeds):
        accepted[place] = not len(chance.odds) or accepts(draw(stream, seed), chance.odds[seed])


@lean_kernel
def settle(graph: Csr, sources: Csr, active: Mask, few: bool, residual: Counts) -> None:
    """Turn thresholds into the residuals of a cascade that has ended. With `few` active, it starts from those."""
    for vertex in range(np.uint64(len(active))):
        if active[vertex]:
            residual[vertex] = -1
            for arc in range(graph.start[vertex], graph.start[vertex + np.uint64(few)]):
                residual[graph.neighbours[arc]] -= weight(graph, arc)
        elif not few:
            for arc in arcs(sources, vertex):
                residual[vertex] -= weight(sources, arc) * active[sources.neighbours[arc]]
