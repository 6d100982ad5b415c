"""Which vertices a cheap set is likely to hold, by a Lagrangian relaxation that forgets the order of activation.

It keeps one rule: an edge helps only one of its ends. An edge's price rises if both want it, and falls if neither does.
"""

import numpy as np

from ....engine.numbered import NumberedProblem
from ....graph import arc_tails
from ....kernels.arrays import NO_VERTICES, Vertices
from ....kernels.cpu.search.market import shop
from ....kernels.cpu.terms import FORBIDDEN
from ..solution import Solution
from ..team import Searcher

STEPS = np.geomspace(0.1, 0.002, 200, dtype=np.float32)
"""How far prices move in each round, in the mean cost of a seed."""
FIRST_STEPS, WORTHWHILE = 8, 0.25
"""It ends after so many rounds if its seeds cost less than this share of a real set, as at majority thresholds."""
ROUND_CASCADES = 4
"""The work of a round."""


def edge_numbers(problem: NumberedProblem) -> np.ndarray:
    """For each in-arc. Opposite arcs share a number."""
    ends = arc_tails(problem.sources).astype(np.int64), problem.sources.neighbours
    return np.unique(np.minimum(*ends) * problem.size + np.maximum(*ends), return_inverse=True)[1].astype(np.uint32)


def likely_seeds(searcher: Searcher, problem: NumberedProblem, seeds: Vertices) -> np.ndarray:
    """For each vertex, the share of the later rounds in which it would rather be a seed than pay for its edges."""
    edge_of, unit = edge_numbers(problem), problem.cost(seeds) / len(seeds)
    price = np.full(int(edge_of.max(initial=0)) + 1, unit * STEPS[0], np.float32)
    arcs, rates = np.arange(len(edge_of), dtype=np.uint32), np.empty(problem.size, np.float32)
    seeded, share = np.empty(problem.size, np.bool_), np.zeros(problem.size)
    settled = len(STEPS) // 2
    for index, step in enumerate(STEPS):
        if searcher.halt[0] or (
            index == FIRST_STEPS and problem.costs[seeded].sum() < WORTHWHILE * problem.cost(seeds)
        ):
            break
        excess = np.full(len(price), -1, np.int32)
        shop(problem.sources, problem.threshold, problem.costs, edge_of, price, arcs, rates, excess, seeded)
        price = np.maximum(price + unit * step * excess, 0, dtype=np.float32)
        if index >= settled:
            share += seeded
        searcher.charge(ROUND_CASCADES * problem.cascade_work)
    return share * (problem.costs < FORBIDDEN) / (len(STEPS) - settled)


def rounded(searcher: Searcher, problem: NumberedProblem, likely: np.ndarray) -> Solution:
    """A target set that keeps the likeliest seeds."""
    order = np.argsort(-likely, kind="stable")[: np.count_nonzero(likely)].astype(np.uint32)
    return searcher.sift(problem, NO_VERTICES, Solution.of(problem.complete(order)[::-1].copy()))[0].tidy()
