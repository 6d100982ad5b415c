"""Seeds that can never be dropped.

A fort is a vertex set that stays inactive even when everything outside it is active, so every target set has a
seed in it. A seed that is the only one in some fort must stay, whatever else is dropped.
"""

import numpy as np

from ..arrays import Counts, Csr, Halt, Vertices
from .prune import UNKNOWN, Plan, sift

BOOSTS = (0.03, 0.008)
"""Shares of all vertices to add as seeds. A large boost is cheap, and a small one spoils fewer forts."""
MEASURE = Plan(limit=8_000, drop=False)


def fort_sizes(
    graph: Csr,
    sources: Csr,
    threshold: Counts,
    others: Vertices,
    tested: Vertices,
    generator: np.random.Generator,
    halt: Halt,
) -> tuple[Counts, int]:
    """For each of `tested`, the size of a fort in which it was seen to be the only seed, or UNKNOWN; and the work.

    Random extra seeds take the graph far from its tipping point, where avalanches are small. A seed that stays
    inactive even with their help, and with all the other seeds in place, lies in such a fort.
    """
    sizes, work = np.full(len(tested), UNKNOWN, np.int32), 0
    for share in BOOSTS:
        boost = generator.integers(0, max(len(threshold), 1), int(share * len(threshold)), np.uint32)
        unknown = sizes == UNKNOWN
        fixed = np.sort(np.concatenate([boost, others, tested[~unknown]]))
        measured = sift(graph, sources, threshold, fixed, tested[unknown], halt, MEASURE)
        sizes[unknown], work = measured.damage, work + measured.work
    return sizes, work
