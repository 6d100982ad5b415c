"""The order in which a block of seeds activates the vertices that the other seeds leave inactive."""

import numpy as np

from ...arrays import Counts, Csr, Halt, Vertices
from ...jit import lean_kernel
from ..spreading.cascade import Cascade, new_cascade, plant, restart
from ..spreading.tentative import copy, flood, spread_from


def timeline(graph: Csr, threshold: Counts, fixed: Vertices, seeds: Vertices, halt: Halt) -> tuple[Counts, Vertices]:
    """The residuals once `fixed` have spread, and the vertices that then activate as `seeds` are planted in turn."""
    state, residual = new_cascade(threshold), np.empty_like(threshold)
    first, last = _timeline(graph, threshold, fixed, seeds, state, residual, halt)
    return residual, state.trail[first:last]


@lean_kernel
def _timeline(
    graph: Csr, threshold: Counts, fixed: Vertices, seeds: Vertices, state: Cascade, residual: Counts, halt: Halt
) -> tuple[int, int]:
    first, _ = spread_from(graph, state, fixed, restart(graph, threshold, state))
    copy(state.residual, residual)
    last = first
    for seed in seeds:
        if halt[0]:
            break
        last, _ = flood(graph, state, last, plant(state, seed, last))
    return first, last
