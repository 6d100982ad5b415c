"""Listing the sets within a budget."""

import math
from itertools import combinations

import numpy as np

from ...engine.numbered import NumberedProblem
from ...kernels.arrays import Vertices


def affordable_sets(problem: NumberedProblem, vertices: Vertices, budget: int, most: int) -> list[tuple[int, ...]]:
    """The sets of `vertices` that are within the budget and leave too little for another; none if over `most`.

    A further seed never brings less, so no other set is better than the best of these.
    """
    vertices = vertices[problem.costs_of(vertices) <= budget]
    costs = problem.costs_of(vertices)
    if len(vertices) and costs.min() == costs.max() > 0:
        size = min(budget // int(costs[0]), len(vertices))
        is_many = min(size, len(vertices) - size) > math.log2(most + 1) or math.comb(len(vertices), size) > most
        return [] if is_many else list(combinations(vertices.tolist(), size))
    order = np.argsort(-costs, kind="stable")
    return _filling(vertices[order].tolist(), costs[order], budget, most)


def _filling(vertices: list[int], falling_costs: np.ndarray, budget: int, most: int) -> list[tuple[int, ...]]:
    costs, rising = falling_costs.tolist(), -falling_costs
    cost_of_rest = [*np.cumsum(falling_costs[::-1])[::-1].tolist(), 0]
    found: list[tuple[int, ...]] = []
    # Each entry: the seeds so far, the next position to decide, the money left, and the least cost passed over.
    waiting: list[tuple[tuple[int, ...], int, int, float]] = [((), 0, budget, math.inf)]
    while waiting:
        seeds, position, left, passed_over = waiting.pop()
        if cost_of_rest[position] <= left:
            if left - cost_of_rest[position] < passed_over:
                found.append((*seeds, *vertices[position:]))
            if len(found) > most:
                return []
        elif costs[position] > left:
            waiting.append((seeds, int(np.searchsorted(rising, -left)), left, passed_over))
        else:
            waiting.append((seeds, position + 1, left, costs[position]))
            waiting.append(((*seeds, vertices[position]), position + 1, left - costs[position], passed_over))
    return found
