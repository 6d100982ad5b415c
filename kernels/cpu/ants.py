"""One ant's construction of a target set."""

import numpy as np

from ..arrays import Counts, Csr, Vertices
from ..jit import lean_kernel
from ..rng import draw, unit
from .cascade import Cascade, plant, propagate, restart


@lean_kernel
def construct(
    graph: Csr,
    threshold: Counts,
    greedy: Vertices,
    sampled: Vertices,
    determinism: float,
    stream: np.uint64,
    state: Cascade,
    seeds: Vertices,
) -> int:
    """Seed the first inactive vertex of `greedy`, with probability `determinism`, or else that of `sampled`."""
    tail = restart(graph, threshold, state)
    size, in_greedy, in_sampled = 0, 0, 0
    # All vertices before the two cursors are active.
    while tail < len(threshold):
        while state.residual[greedy[in_greedy]] <= 0:
            in_greedy += 1
        while state.residual[sampled[in_sampled]] <= 0:
            in_sampled += 1
        seeds[size] = greedy[in_greedy] if unit(draw(stream, size)) < determinism else sampled[in_sampled]
        tail = propagate(graph, state, tail, plant(state, seeds[size], tail))
        size += 1
    return size
