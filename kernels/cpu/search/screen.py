"""Finding the seeds that own a fort, for far less than an exact pass would cost."""

import numpy as np

from ...arrays import Counts, Csr, Halt, Vertices
from .forts import NO_FORTS, FortList, chained
from .prune import NO_BUDGET, Plan, sift

BOOSTS = (0.03, 0.008)
"""Shares of all vertices to add as seeds. A large boost is cheap, and a small one spoils fewer forts."""
MEASURE = Plan(limit=8_000, drop=False, forts=True)


def find_forts(
    graph: Csr,
    sources: Csr,
    threshold: Counts,
    others: Vertices,
    tested: Vertices,
    generator: np.random.Generator,
    halt: Halt,
    budget: int = NO_BUDGET,
) -> tuple[FortList, int]:
    """Forts that seeds of `tested` own, and the work done.

    Random extra seeds take the graph far from its tipping point, where avalanches are small. A seed that stays
    inactive even with their help, and with all the other seeds in place, lies in such a fort.
    """
    forts, work = NO_FORTS, 0
    for share in BOOSTS:
        boost = generator.integers(0, max(len(threshold), 1), int(share * len(threshold)), np.uint32)
        known = np.isin(tested, forts.owners)
        measured = sift(
            graph,
            sources,
            threshold,
            np.concatenate([boost, others, tested[known]]),
            tested[~known],
            halt,
            MEASURE._replace(budget=budget - work),
        )
        forts, work = chained(forts, measured.forts), work + measured.work
    return forts, work
