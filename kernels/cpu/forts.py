"""Seeds that can never be dropped.

A fort is a vertex set that stays inactive even when everything outside it is active, so every target set has a
seed in it. A seed that is the only one in some fort must stay, whatever else is dropped.
"""

import numpy as np

from ..arrays import Counts, Csr, Halt, Mask, Vertices
from .prune import UNKNOWN, sift

BOOSTS = (0.03, 0.01)
"""Shares of all vertices to add as seeds. A large boost is cheap, and a small one spoils fewer forts."""
LIMIT = 2_000


def own_a_fort(
    graph: Csr,
    sources: Csr,
    threshold: Counts,
    others: Vertices,
    tested: Vertices,
    generator: np.random.Generator,
    halt: Halt,
) -> tuple[Mask, int]:
    """Which of `tested` were seen to be the only seed in a fort, and the work done.

    Random extra seeds take the graph far from its tipping point, where avalanches are small. A seed that stays
    inactive even with their help, and with all the other seeds in place, lies in such a fort.
    """
    found, total = np.zeros(len(tested), np.bool_), 0
    for share in BOOSTS:
        boost = generator.integers(0, max(len(threshold), 1), int(share * len(threshold)), np.uint32)
        fixed = np.concatenate([boost, others, tested[found]])
        _, damage, work = sift(graph, sources, threshold, fixed, tested[~found], halt, limit=LIMIT, drop=False)
        found[~found], total = damage != UNKNOWN, total + work
    return found, total
