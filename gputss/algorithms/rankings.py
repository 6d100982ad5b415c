"""The baselines that users compare with: a prefix of the vertices by degree, PageRank or eigenvector centrality."""

from bisect import bisect_left

import numpy as np

from ..engine.clock import paused
from ..engine.numbered import NumberedProblem
from ..engine.run import Run
from ..kernels.arrays import Vertices
from .prefixes import sampled_prefix

EIGENVECTOR_STEPS = 500


def find_degree(run: Run, options: object) -> Vertices:
    return prefix(run, _falling(np.diff(run.problem.graph.start).astype(np.int64)))


def find_pagerank(run: Run, options: object) -> Vertices:
    return prefix(run, by_pagerank(run))


def by_pagerank(run: Run) -> Vertices:
    with paused():
        from .centralities import pagerank

    return _falling(pagerank(run.problem, run.halt))


def find_eigenvector(run: Run, options: object) -> Vertices:
    with paused():
        from .centralities import adjacency, eigenvector

    return prefix(run, _falling(eigenvector(adjacency(run.problem, True), run.halt, EIGENVECTOR_STEPS)))


def greedy_first(problem: NumberedProblem, order: Vertices) -> Vertices:
    """An order's greedy set for activating everyone, with no uncertainty or limit on rounds; then all the others."""
    threshold = problem.threshold.copy()
    threshold[problem.required] = 0
    greedy = NumberedProblem(problem.graph, problem.sources, threshold, problem.costs).decode(order)
    return np.concatenate([greedy, np.setdiff1d(order, greedy, assume_unique=True)])


def _falling(scores: np.ndarray) -> Vertices:
    return np.argsort(-scores, kind="stable").astype(np.uint32)


def prefix(run: Run, ranking: Vertices) -> Vertices:
    """The shortest prefix that meets the goal, or the longest within the budget. If halted, the shortest yet known."""
    problem = run.problem
    ranking = ranking[problem.allowed[ranking]]
    if problem.goal.has_budget:
        return problem.within_budget(ranking)
    if problem.uncertain:
        return sampled_prefix(run, ranking)

    def suffices(length: int) -> bool:
        if run.halted:
            return False
        run.count_evaluations(1)
        return run.suffices(ranking[:length])

    return ranking[: bisect_left(range(len(ranking)), True, key=suffices)]
