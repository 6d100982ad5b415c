"""A lower bound from counting edges."""

from dataclasses import replace

import numpy as np

from ..engine.numbered import NumberedProblem
from ..engine.timed import TimedProblem
from ..graph import arc_tails
from ..kernels.arrays import unweighted


def counted(problem: NumberedProblem) -> NumberedProblem:
    """A problem without weights that is no harder: a vertex needs as many in-neighbours as suffice of its heaviest."""
    if not problem.weighted:
        return problem
    sources, graph = unweighted(problem.sources), unweighted(problem.graph)
    owner = arc_tails(sources)
    weights = problem.sources[-1][np.lexsort((-problem.sources[-1], owner))]
    # The running sum may wrap around, and its differences are right all the same.
    sums = np.cumsum(weights) - weights
    before = sums - sums[sources.start[owner]]
    needed = np.bincount(owner[before < problem.threshold[owner]], minlength=problem.size)
    sources = sources if problem.directed else graph
    return replace(problem, graph=graph, sources=sources, threshold=needed.astype(np.int32))


def counting_bound(problem: NumberedProblem) -> int:
    """What thresholds alone prove about the cost of activating every vertex."""
    problem = problem.unlimited if isinstance(problem, TimedProblem) else problem
    if not problem.size or not problem.goal.needs_everyone:
        return 0
    problem = counted(problem)
    # An edge helps only its later end, so the seeds' thresholds must cover what the edges cannot.
    edges = len(problem.graph.neighbours) // (1 if problem.directed else 2)
    shortfall = int(problem.threshold.sum(dtype=np.int64)) - edges
    covered = np.cumsum(np.sort(problem.threshold)[::-1], dtype=np.int64)
    by_edges = int(np.searchsorted(covered, shortfall)) + 1 if shortfall > 0 else 0
    seeds = max(by_edges, min(int(problem.threshold.min()), problem.size))
    return int(np.sort(problem.costs)[:seeds].sum()) if problem.has_costs else seeds
