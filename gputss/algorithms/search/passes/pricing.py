"""Which vertices a cheap set is likely to hold, by a Lagrangian relaxation that forgets the order of activation.

It keeps one rule: an edge helps only one of its ends, the one that activates later. Each edge has a price, and each
vertex buys edges or becomes a seed, whichever is cheaper. A price rises if both ends want the edge, and falls if
neither does. This says much where thresholds are high. At majority there are enough edges for nearly all.
"""

import numpy as np

from ....engine.numbered import NumberedProblem
from ....graph import arc_tails
from ....kernels.arrays import NO_VERTICES, Vertices
from ....kernels.cpu.search.market import shop
from ....kernels.cpu.terms import FORBIDDEN
from ..solution import Solution
from ..team import Searcher

UPDATE_CASCADES = 4
"""The work of one update of the prices."""


def edge_numbers(problem: NumberedProblem) -> np.ndarray:
    """The edge of each in-arc. Opposite arcs share one."""
    ends = arc_tails(problem.sources).astype(np.int64), problem.sources.neighbours
    return np.unique(np.minimum(*ends) * problem.size + np.maximum(*ends), return_inverse=True)[1].astype(np.uint32)


def likely_seeds(searcher: Searcher, problem: NumberedProblem, seeds: Vertices) -> np.ndarray:
    """For each vertex, the share of the later updates in which it is a seed. `seeds` give the scale of the prices."""
    parameters = searcher.parameters.pricing
    steps = np.geomspace(parameters.first_step, parameters.last_step, parameters.updates, dtype=np.float32)
    edge_of, unit = edge_numbers(problem), problem.cost(seeds) / len(seeds)
    price = np.full(int(edge_of.max(initial=0)) + 1, unit * steps[0], np.float32)
    arcs, rates = np.arange(len(edge_of), dtype=np.uint32), np.empty(problem.size, np.float32)
    seeded, share = np.empty(problem.size, np.bool_), np.zeros(problem.size)
    settled = len(steps) // 2
    for index, step in enumerate(steps):
        if searcher.halt[0] or (
            index == parameters.early_updates
            and problem.costs[seeded].sum() < parameters.worthwhile * problem.cost(seeds)
        ):
            break
        excess = np.full(len(price), -1, np.int32)
        shop(problem.sources, problem.threshold, problem.costs, edge_of, price, arcs, rates, excess, seeded)
        price = np.maximum(price + unit * step * excess, 0, dtype=np.float32)
        if index >= settled:
            share += seeded
        searcher.charge(UPDATE_CASCADES * problem.cascade_work)
    return share * (problem.costs < FORBIDDEN) / (len(steps) - settled)


def rounded(searcher: Searcher, problem: NumberedProblem, likely: np.ndarray) -> Solution:
    """A target set from the likely seeds: completed greedily, and pruned from the least likely on."""
    order = np.argsort(-likely, kind="stable")[: np.count_nonzero(likely)].astype(np.uint32)
    return searcher.sift(problem, NO_VERTICES, Solution.of(problem.complete(order)[::-1].copy()))[0].tidy()
