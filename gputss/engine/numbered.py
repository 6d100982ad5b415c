"""A problem as the algorithms see it: vertex numbers and no labels.

A vertex activates once at least its threshold of in-neighbours have. A target set is a seed set
that ends up activating every vertex.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..kernels.arrays import Counts, Csr, Vertices
from ..kernels.cpu import cascade
from ..kernels.cpu.population import rank
from ..kernels.cpu.subgraph import induced
from ..kernels.keys import Keys


@dataclass(frozen=True, eq=False)
class NumberedProblem:
    graph: Csr
    sources: Csr
    threshold: Counts

    @property
    def size(self) -> int:
        return len(self.threshold)

    @property
    def directed(self) -> bool:
        return self.graph is not self.sources

    @property
    def arrays(self) -> tuple[Csr, Csr, Counts]:
        """The first three arguments of most kernels."""
        return self.graph, self.sources, self.threshold

    @property
    def cascade_work(self) -> int:
        """Roughly the work of one whole cascade, in the kernels' unit."""
        return len(self.graph.neighbours) + 4 * self.size

    @cached_property
    def degree(self) -> Keys:
        """Out-degrees, as the weights that rankings use."""
        return np.diff(self.graph.start).astype(np.float32)

    @cached_property
    def by_degree(self) -> Vertices:
        return rank(self.degree)

    def trace(self, order: Vertices) -> tuple[Vertices, Vertices]:
        """Seed each vertex of `order` that is inactive in its turn; return the seeds and the activation order."""
        state, seeds = cascade.new_cascade(self.size), np.empty(len(order), np.uint32)
        size, active = cascade.decode(self.graph, self.threshold, order, state, seeds)
        return seeds[:size].copy(), state.trail[:active]

    def decode(self, order: Vertices) -> Vertices:
        return self.trace(order)[0]

    def mdg_set(self) -> Vertices:
        return self.decode(self.by_degree)

    def complete(self, seeds: Vertices) -> Vertices:
        """A target set from any seed set: its useful seeds, then what MDG adds."""
        return self.decode(np.concatenate([seeds, self.by_degree]))

    def residual(self, seeds: Vertices) -> Counts:
        """What each vertex still lacks once `seeds` have spread; 0 or less if it is active."""
        state = cascade.new_cascade(self.size)
        cascade.decode(self.graph, self.threshold, seeds, state, np.empty(len(seeds), np.uint32))
        return state.residual

    def accepts(self, seeds: Vertices) -> bool:
        return len(self.trace(seeds)[1]) == self.size

    def after(self, seeds: Vertices) -> tuple["NumberedProblem", Vertices]:
        """The problem that is left once `seeds` have spread, and its vertices' numbers in this one."""
        residual = self.residual(seeds)
        inactive = np.flatnonzero(residual > 0).astype(np.uint32)
        return self.restricted(inactive, residual), inactive

    def restricted(self, kept: Vertices, threshold: Counts) -> "NumberedProblem":
        """The problem on `kept`, renumbered in that order. `threshold` is in the old numbering."""
        graph = induced(self.graph, kept)
        return NumberedProblem(graph, induced(self.sources, kept) if self.directed else graph, threshold[kept])
