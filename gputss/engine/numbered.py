"""A problem as the algorithms see it: vertex numbers and whole units, and no labels.

A vertex activates once its active in-neighbours, or their weights, reach its threshold. A target set is a seed set
that meets the goal, which by default is to activate every vertex.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..kernels.arrays import NO_HALT, NO_VERTICES, Counts, Csr, Halt, Vertices
from ..kernels.cpu.adjacency import is_weighted
from ..kernels.cpu.ranking import rank
from ..kernels.cpu.reducing.subgraph import induced
from ..kernels.cpu.spreading.cascade import new_cascade
from ..kernels.cpu.spreading.decode import decode, decode_within
from ..kernels.cpu.terms import ANY_COST, EVERYONE, FORBIDDEN, PLAIN, Terms
from ..kernels.keys import Keys


@dataclass(frozen=True, eq=False)
class NumberedProblem:
    graph: Csr
    sources: Csr
    threshold: Counts
    terms: Terms = PLAIN

    @property
    def size(self) -> int:
        return len(self.threshold)

    @property
    def directed(self) -> bool:
        return self.graph.neighbours is not self.sources.neighbours

    @property
    def weighted(self) -> bool:
        return is_weighted(self.graph)

    @property
    def priced(self) -> bool:
        """Whether seeds differ in cost, or some are forbidden."""
        return len(self.terms.cost) > 0

    @property
    def partial(self) -> bool:
        """Whether some vertices may stay inactive."""
        return self.terms.need != EVERYONE

    @property
    def budgeted(self) -> bool:
        return self.terms.budget != ANY_COST

    @property
    def plain(self) -> bool:
        return not (self.weighted or self.priced or self.partial)

    @property
    def arrays(self) -> tuple[Csr, Csr, Counts]:
        """The first three arguments of most kernels."""
        return self.graph, self.sources, self.threshold

    @property
    def cascade_work(self) -> int:
        """Roughly the work of one whole cascade, in the kernels' unit."""
        return len(self.graph.neighbours) + 4 * self.size

    @cached_property
    def priority(self) -> Keys:
        """What rankings go by: the out-degree for each unit of cost."""
        return self.per_cost(np.diff(self.graph.start))

    @cached_property
    def by_priority(self) -> Vertices:
        return rank(self.priority)

    def per_cost(self, values: np.ndarray) -> Keys:
        return (values / np.maximum(self.terms.cost, 0.5) if self.priced else values).astype(np.float32)

    def costs(self, seeds: Vertices) -> np.ndarray:
        return self.terms.cost[seeds] if self.priced else np.ones(len(seeds), np.int64)

    def cost(self, seeds: Vertices) -> int:
        return int(self.terms.cost[seeds].sum()) if self.priced else len(seeds)

    def worth(self, vertices: np.ndarray) -> int:
        return int(self.terms.reward[vertices].sum()) if len(self.terms.reward) else len(vertices)

    def reward(self, seeds: Vertices) -> int:
        return self.worth(self.trace(seeds)[1])

    def standing(self, seeds: Vertices) -> tuple[int, int]:
        """Of two target sets, the better has the lesser standing."""
        return -self.reward(seeds) if self.budgeted else 0, self.cost(seeds)

    def trace(self, order: Vertices) -> tuple[Vertices, Vertices]:
        """Seed each vertex of `order` that is inactive in its turn; return the seeds and the activation order."""
        state, seeds = new_cascade(self.threshold), np.empty(len(order), np.uint32)
        size, active = decode(self.graph, self.threshold, order, state, seeds)
        return seeds[:size].copy(), state.trail[:active]

    def decode(self, order: Vertices) -> Vertices:
        """The greedy target set of an order that holds every vertex."""
        if not (self.priced or self.partial):
            return self.trace(order)[0]
        state, seeds = new_cascade(self.threshold), np.empty(len(order), np.uint32)
        return seeds[: decode_within(self.graph, self.threshold, self.terms, order, state, seeds)].copy()

    def mdg_set(self) -> Vertices:
        return self.decode(self.by_priority)

    def complete(self, seeds: Vertices) -> Vertices:
        """A target set from any seed set: its useful seeds, then what MDG adds."""
        return self.decode(np.concatenate([seeds, self.by_priority]))

    def residual(self, seeds: Vertices) -> Counts:
        """What each vertex still lacks once `seeds` have spread; 0 or less if it is active."""
        state = new_cascade(self.threshold)
        decode(self.graph, self.threshold, seeds, state, np.empty(len(seeds), np.uint32))
        return state.residual

    def accepts(self, seeds: Vertices) -> bool:
        if self.costs(seeds).max(initial=0) == FORBIDDEN or self.cost(seeds) > self.terms.budget:
            return False
        return self.reward(seeds) >= self.terms.need if self.partial else len(self.trace(seeds)[1]) == self.size

    def matching(self, seeds: Vertices) -> "NumberedProblem":
        """A budget becomes the goal of reaching as much as `seeds` do, at any cost. Other problems stay as they are."""
        if not self.budgeted:
            return self
        return replace(self, terms=self.terms._replace(need=self.reward(seeds), budget=ANY_COST))

    def after(self, seeds: Vertices = NO_VERTICES) -> tuple["NumberedProblem", Vertices]:
        """The problem that is left once `seeds` have spread, and its vertices' numbers in this one."""
        residual, terms = self.residual(seeds), self.terms
        inactive = np.flatnonzero(residual > 0).astype(np.uint32)
        need = max(terms.need - self.worth(np.flatnonzero(residual <= 0)), 0) if self.partial else EVERYONE
        terms = terms._replace(need=need, budget=terms.budget - self.cost(seeds) * self.budgeted)
        return replace(self, terms=terms).restricted(inactive, residual), inactive

    def restricted(self, kept: Vertices, threshold: Counts, halt: Halt = NO_HALT) -> "NumberedProblem":
        """The problem on `kept`, renumbered in that order. `threshold` is in the old numbering. Useless on `halt`."""
        graph = sources = induced(self.graph, kept, halt)
        if self.graph is not self.sources:
            sources = induced(self.sources, kept, halt)
            sources = sources if self.directed else sources._replace(start=graph.start, neighbours=graph.neighbours)
        cost, reward = (amounts[kept] if len(amounts) else amounts for amounts in self.terms[:2])
        return NumberedProblem(graph, sources, threshold[kept], self.terms._replace(cost=cost, reward=reward))
