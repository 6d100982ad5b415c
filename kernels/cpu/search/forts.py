"""Forts around seeds.

A fort is a vertex set that stays inactive even when everything outside it is active, so every target set has a
seed in it. A seed that is the only one in some fort *owns* it, and must stay whatever else is dropped.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import NO_VERTICES, Counts, Csr, Vertices
from ...jit import lean_kernel
from ..adjacency import arcs, degree, weight
from ..spreading.cascade import Cascade, seeded


class FortList(NamedTuple):
    """Forts one after another. Each begins with the seed around which it was found."""

    members: Vertices
    sizes: Counts

    @property
    def owners(self) -> Vertices:
        return self.members[np.cumsum(self.sizes) - self.sizes]


def chained(*lists: FortList) -> FortList:
    return FortList(np.concatenate([part.members for part in lists]), np.concatenate([part.sizes for part in lists]))


NO_FORTS = FortList(NO_VERTICES, np.empty(0, np.int32))


@lean_kernel
def fort_around(
    sources: Csr, threshold: Counts, state: Cascade, tail: int, seed: np.uint32, room: Vertices
) -> tuple[int, int]:
    """Gather the inactive vertices from which an inactive seed can be reached. If they are a fort, list them in `room`.

    The cascade need not have run dry. Returns the fort's size, or 0 if there is none that fits; and the work done.
    """
    # The unused end of the trail serves as the queue. Adding `mark` to a residual shows that the vertex was gathered.
    residual, members = state.residual, state.trail[tail:]
    mark = seeded(residual) >> 2
    members[0], head, size, work, closed = seed, 0, 1, 0, True
    residual[seed] += mark
    while head < size and closed:
        member, outside = members[head], 0
        for arc in arcs(sources, member):
            source = sources.neighbours[arc]
            outside += (residual[source] <= 0) * weight(sources, arc)
            if 0 < residual[source] < mark:
                residual[source] += mark
                members[size] = source
                size += 1
        closed = outside < threshold[member] and size <= len(room)
        head, work = head + 1, work + degree(sources, member)
    for place, member in enumerate(members[:size]):
        residual[member] -= mark
        if closed:
            room[place] = member
    return size if closed else 0, work + size
