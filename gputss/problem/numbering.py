"""From a statement to the arrays that algorithms take."""

from dataclasses import replace

import numpy as np

from ..engine.numbered import NumberedProblem
from ..errors import InputError
from ..goals import goal_among
from ..graph import Graph, arc_tails
from ..kernels.arrays import Amounts, Csr, WeightedCsr
from ..kernels.cpu.terms import ALL_ONE, FORBIDDEN
from ..text import some_of
from .statement import Statement
from .thresholds import THRESHOLD_BITS

IN_WEIGHT_BITS = 58
"""What the kernels have room for. Only a vertex with over 260,000 in-neighbours gets a coarser unit."""


def as_stated(statement: Statement) -> NumberedProblem:
    """What sets are checked against."""
    graph, threshold = statement.graph, statement.thresholds.values
    arrays = (graph.csr, graph.sources, threshold) if graph.weights is None else weighted_arrays(graph, threshold)
    prices = statement.scaled_costs.amounts.copy()
    prices[statement.forbidden] = FORBIDDEN
    prices, rewards = (ALL_ONE if (each == 1).all() else each for each in (prices, statement.scaled_rewards.amounts))
    kind = goal_among(statement.goal)
    goal = kind.stated(statement.goal.get(kind.keyword), statement.scaled_costs, statement.scaled_rewards)
    return NumberedProblem(arrays[0], arrays[1], arrays[2], prices, rewards, goal)


def to_solve(statement: Statement, stated: NumberedProblem) -> NumberedProblem:
    """The required seeds are active by themselves, and paid for. Raises `InputError` if there is no solution."""
    spent = stated.cost(statement.required)
    if spent > stated.goal.budget:
        cost = statement.scaled_costs.value(spent)
        raise InputError(f"the required seeds cost {cost}, which exceeds the budget of {stated.goal.asked}")
    threshold = stated.threshold.copy()
    threshold[statement.required] = 0
    numbered = replace(stated, threshold=threshold, goal=stated.goal.after(spent, 0))
    if len(statement.forbidden):
        allowed = np.setdiff1d(np.arange(numbered.size, dtype=np.uint32), statement.forbidden)
        if not numbered.goal.is_met(numbered.outcome(allowed)._replace(cost=0)):
            names = some_of(statement.graph.labels_of(np.flatnonzero(numbered.residual(allowed) > 0)))
            raise InputError(f"no seed set meets the goal, as these forbidden vertices can never activate: {names}")
    return numbered


def weighted_arrays(graph: Graph, threshold: np.ndarray) -> tuple[Csr, Csr, Amounts]:
    """The arcs out of and into each vertex with their weights, and the thresholds, all in whole units."""
    assert graph.weights is not None
    tails, heads = arc_tails(graph.csr), graph.csr.neighbours
    bits = np.minimum(THRESHOLD_BITS, IN_WEIGHT_BITS - np.frexp(np.diff(graph.sources.start).astype(float))[1])
    whole = np.where(threshold > 0, np.int64(1) << bits, 0)
    share = np.minimum(graph.weights, threshold[heads]) / np.where(threshold > 0, threshold, 1)[heads]
    weights = np.maximum(np.ceil(share * whole[heads]), 1).astype(np.int64)
    # Both are sorted by their first vertex and then their second.
    inward = weights[np.lexsort((tails, heads))]
    return WeightedCsr(*graph.csr, weights), WeightedCsr(*graph.sources, inward), whole  # type: ignore[return-value]
