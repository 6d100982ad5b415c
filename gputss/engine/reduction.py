"""Data reduction: settling the vertices whose fate is certain, so that the search has a smaller problem."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..kernels.arrays import NO_VERTICES, Counts, Halt, Mask, Vertices, unweighted
from ..kernels.cpu.bounds.pieces import LARGEST_PIECE, new_piece, solve_components
from ..kernels.cpu.reducing.cluster import community_order
from ..kernels.cpu.reducing.dominate import dominant_seeds
from ..kernels.cpu.reducing.reduce import FORCED, OPEN, components, settle
from .numbered import NumberedProblem

EXACT_STEPS = 20_000
"""How many seed sets of one small component are tried before it is left to the search."""
QUICK_STEPS = 100_000
"""How many all small components may try together when a search is waiting: some hundredths of a second."""
DOMINANCE_YIELD = 1e-8
"""The search for dominant seeds is repeated while it removes this share of the vertices for each unit of work."""


@dataclass(frozen=True, eq=False)
class Reduction:
    """A best target set of `rest`, together with `settled_seeds`, is a best target set of the whole problem."""

    rest: NumberedProblem
    original: Vertices
    """For each vertex of `rest`, its number in the whole problem."""
    settled_seeds: Vertices

    @cached_property
    def _components(self) -> tuple[Vertices, Counts]:
        return components(unweighted(self.rest.graph), unweighted(self.rest.sources), not self.rest.directed)

    @property
    def component(self) -> Counts:
        """For each vertex of `rest`, the number of its weakly connected component."""
        return self._components[1]

    def lift(self, seeds: Vertices) -> Vertices:
        """A target set of the whole problem, from one of `rest`."""
        return np.concatenate([self.settled_seeds, self.original[seeds]])

    def project(self, seeds: Vertices) -> Vertices:
        """Those seeds of the whole problem that lie in `rest`, by their numbers there."""
        return np.flatnonzero(np.isin(self.original, seeds)).astype(np.uint32)

    def without_small_components(self, halt: Halt, shared_steps: float = np.inf) -> "Reduction":
        """Solve the components that are small enough to enumerate. That counts seeds, so it takes no costs."""
        if not self.rest.plain:
            return self
        rest, (order, component) = self.rest, self._components
        sizes = np.bincount(component)
        steps = int(min(EXACT_STEPS, shared_steps / max(int(np.sum(sizes <= LARGEST_PIECE)), 1)))
        solved, seeded = np.zeros((2, rest.size), np.bool_)
        ends = np.cumsum(sizes).astype(np.int32)
        solve_components(rest.sources, rest.threshold, order, ends, steps, new_piece(rest.size), solved, seeded, halt)
        return self._narrowed(np.flatnonzero(~solved), rest.threshold, seeded) if solved.any() else self

    def _narrowed(self, kept: np.ndarray, threshold: Counts, seeded: Mask | None = None) -> "Reduction":
        settled = self.settled_seeds if seeded is None else np.concatenate([self.settled_seeds, self.original[seeded]])
        return Reduction(self.rest.restricted(kept.astype(np.uint32), threshold), self.original[kept], settled)

    def _settled(self, forced: Mask | None = None) -> "Reduction":
        """After the rules of `settle`. The vertices in `forced` become seeds, as no help can meet their threshold."""
        rest = self.rest
        if forced is not None:
            rest = replace(rest, threshold=np.where(forced, np.int32(np.iinfo(np.int32).max), rest.threshold))
        fate, need = settle(*rest.arrays, not rest.directed, rest.costs)
        return self._narrowed(np.flatnonzero(fate == OPEN), need, fate == FORCED)


def reduce(whole: NumberedProblem, halt: Halt) -> Reduction:
    """Apply the rules that are safe for this problem, and renumber the rest so that communities lie together.

    Most rules assume that every vertex must activate. Otherwise only the vertices that activate without seeds go.
    """
    if whole.timed:
        # Every rule would lose count of the rounds.
        reduction = Reduction(whole, np.arange(whole.size, dtype=np.uint32), NO_VERTICES)
    elif whole.goal.needs_everyone:
        reduction = Reduction(whole, np.arange(whole.size, dtype=np.uint32), NO_VERTICES)._settled()
    else:
        reduction = Reduction(*whole.after(), NO_VERTICES)
    # With neighbours numbered close together, an avalanche stays in cache and a stretch of numbers is a region.
    order = community_order(unweighted(reduction.rest.graph), halt)
    if halt[0]:
        return reduction
    reduction = reduction._narrowed(order, reduction.rest.threshold)
    if whole.timed or whole.weighted or not whole.goal.needs_everyone:
        return reduction
    while not halt[0] and (forced := dominant_seeds(*reduction.rest.arrays, halt, reduction.rest.costs)).any():
        before, reduction = reduction.rest, reduction._settled(forced)
        if 1 - reduction.rest.size / before.size < DOMINANCE_YIELD * before.cascade_work:
            break
    return reduction if halt[0] else reduction.without_small_components(halt, QUICK_STEPS)
