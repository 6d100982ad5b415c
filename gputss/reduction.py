"""The core of an instance: what is left to search once everything certain is settled."""

from dataclasses import dataclass

import numpy as np

from .instance import Instance
from .kernels.arrays import Counts, Halt, Vertices
from .kernels.cpu.pieces import new_piece, solve_components
from .kernels.cpu.reduce import FORCED, OPEN, components, settle

EXACT_STEPS = 20_000
"""Closures spent on one small component before it is left to the search."""


@dataclass(frozen=True, eq=False)
class Core:
    """A smallest target set of `instance`, lifted, is a smallest target set of the whole."""

    instance: Instance
    original: Vertices
    """The number of each vertex in the whole instance."""
    settled_seeds: Vertices
    component: Counts
    place: Counts
    """Each vertex's position in a breadth-first order: close places are close in the graph."""

    def lift(self, seeds: Vertices) -> Vertices:
        return np.concatenate([self.settled_seeds, self.original[seeds]])

    def project(self, seeds: Vertices) -> Vertices:
        """Those seeds of the whole instance that lie in the core."""
        return np.flatnonzero(np.isin(self.original, seeds)).astype(np.uint32)


def reduce(whole: Instance, halt: Halt) -> Core:
    fate, need = settle(whole.graph, whole.sources, whole.threshold, not whole.directed)
    # Numbered in activation order, an avalanche touches neighbouring memory.
    by_activation = whole.trace(whole.by_degree)[1]
    original = by_activation[fate[by_activation] == OPEN]
    rest = whole.restricted(original, need)

    order, component = components(rest.graph, rest.sources, not rest.directed)
    ends = np.cumsum(np.bincount(component)).astype(np.int32)
    solved, seeded = np.zeros((2, rest.size), np.bool_)
    solve_components(rest.sources, rest.threshold, order, ends, EXACT_STEPS, new_piece(rest.size), solved, seeded, halt)

    place = np.empty(rest.size, np.int32)
    place[order] = np.arange(rest.size)
    settled = np.concatenate([np.flatnonzero(fate == FORCED).astype(np.uint32), original[seeded]])
    kept = np.flatnonzero(~solved).astype(np.uint32)
    instance = rest.restricted(kept, rest.threshold) if solved.any() else rest
    return Core(instance, original[kept], settled, component[kept], place[kept])
