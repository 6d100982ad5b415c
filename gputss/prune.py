"""Dropping the seeds that a given set can do without."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from .algorithms.algorithm import Algorithm
from .algorithms.own import Search
from .engine.run import Run
from .errors import InputError
from .kernels.arrays import Vertices
from .problem import as_problem
from .problem.thresholds import MAJORITY, Thresholds
from .read import GraphLike
from .solve import solve
from .spread import verify
from .vertex_sets import distinct_numbers_in


def prune(
    graph: GraphLike, seeds: Iterable[Hashable], thresholds: Thresholds = MAJORITY, *, directed: bool | None = None
) -> list[Any]:
    """reverseMDG: drop each seed, by rising degree for its cost, that the others can do without.

    Parameters
    ----------
    graph, thresholds, directed
        As in `solve`. Required seeds stay. Under a budget, a seed is dropped only if no reward is lost.
    seeds
        The labels of a set that meets the goal.

    Returns
    -------
    list
        The labels of the seeds that stay. Ctrl-C keeps those that have not been tested yet.

    Raises
    ------
    InputError
        If a seed is not a label of the graph, or the set does not meet the goal.

    Examples
    --------
    >>> import gputss
    >>> gputss.prune([("a", "b"), ("b", "c")], ["a", "b", "c"])
    ['b']
    """
    problem = as_problem(graph, thresholds, directed)
    labels = problem.graph.labels_of(distinct_numbers_in(problem.graph, seeds))
    if not (outcome := verify(problem, labels)):
        raise InputError(f"only a valid set can be pruned, and this one is {outcome}")

    def find(run: Run, options: object) -> Vertices:
        return Search(run, problem).prune(run.initial).astype(np.uint32)

    # A limit on iterations alone leaves the run without a time limit.
    pruning = Algorithm(find, takes_initial=True, refuses=frozenset(), name="prune")
    return solve(problem, algorithm=pruning, iterations=1, initial=labels).target_set
