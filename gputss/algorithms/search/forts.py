"""Remembering forts, so that a seed that owns one is not put to the test in every sweep.

Being a fort is a property of the graph alone, and a swap cannot take a fort's only seed out of it. So a fort is found
once, and serves until a second seed moves in.
"""

import numpy as np

from ...kernels.arrays import Mask, Vertices
from ...kernels.cpu.search.forts import NO_FORTS, FortList, chained


class Forts:
    def __init__(self, vertices: int) -> None:
        self._vertices, self._lists = vertices, [NO_FORTS]

    def remember(self, forts: FortList) -> None:
        self._lists.append(forts)

    def owners(self, seeds: Vertices) -> Mask:
        """Whether each seed is the only one in some known fort."""
        return np.isin(seeds, self._owned(seeds)[1])

    def keep_owned(self, seeds: Vertices) -> None:
        """Forget all but the smallest fort of each owner."""
        owned, owners = self._owned(seeds)
        (members, sizes), by_size = self._lists[0], np.argsort(self._lists[0].sizes[owned], kind="stable")
        kept = np.zeros(len(sizes), bool)
        kept[owned[by_size[np.unique(owners[by_size], return_index=True)[1]]]] = True
        self._lists = [FortList(members[np.repeat(kept, sizes)], sizes[kept])]

    def _owned(self, seeds: Vertices) -> tuple[np.ndarray, Vertices]:
        """The forts that hold just one seed, and those seeds."""
        self._lists = [chained(*self._lists)]
        (members, sizes), seeded = self._lists[0], np.zeros(self._vertices, bool)
        seeded[seeds] = True
        places = np.flatnonzero(seeded[members])
        fort = np.searchsorted(np.cumsum(sizes), places, side="right")
        alone = np.bincount(fort, minlength=len(sizes))[fort] == 1
        return fort[alone], members[places[alone]]
