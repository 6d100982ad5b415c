"""From a statement to the arrays that algorithms take."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..engine.numbered import NumberedProblem
from ..engine.timed import TimedProblem
from ..errors import InputError
from ..goals import goal_among
from ..graph import arc_tails
from ..kernels.arrays import NEVER, WeightedCsr
from ..kernels.chance import CERTAIN
from ..kernels.cpu.terms import ALL_ONE, FORBIDDEN
from ..text import some_of
from .drawn import Drawn
from .statement import Statement
from .thresholds import THRESHOLD_BITS, in_degree
from .uncertainty import drawn_in, odds_of

IN_WEIGHT_BITS = 58
"""What the kernels have room for. Only a vertex with over 260,000 in-neighbours gets a coarser unit."""


def as_stated(statement: Statement) -> NumberedProblem:
    """What sets are checked against."""
    drawn = drawn_in(statement)
    weights = drawn.weights if drawn else statement.graph.weights
    arcs = _counted(statement, drawn) if weights is None else _weighted(statement, weights, drawn)
    costs = statement.scaled_costs.amounts.copy()
    costs[statement.forbidden] = FORBIDDEN
    costs, rewards = (ALL_ONE if (each == 1).all() else each for each in (costs, statement.scaled_rewards.amounts))
    kind = goal_among(statement.goal)
    chance = arcs.chance._replace(odds=odds_of(statement))
    make_goal = kind.of_means if arcs.uncertain or len(chance.odds) else kind.stated
    goal = make_goal(statement.goal.get(kind.keyword), statement.scaled_costs, statement.scaled_rewards)
    # No cascade takes more rounds than there are vertices.
    if statement.max_rounds is None or statement.max_rounds >= arcs.size:
        return NumberedProblem(*arcs.arrays, costs, rewards, goal, chance)
    return TimedProblem(*arcs.arrays, costs, rewards, goal, chance, statement.max_rounds)


def to_solve(statement: Statement, stated: NumberedProblem) -> NumberedProblem:
    """The required seeds are paid for. Raises `InputError` if there is no solution.

    They get a threshold of 0, unless their round or their acceptance matters.
    """
    spent = stated.cost(statement.required)
    if spent > stated.goal.budget:
        cost = statement.scaled_costs.value(spent)
        raise InputError(f"the required seeds cost {cost}, which exceeds the budget of {stated.goal.asked}")
    threshold = stated.threshold.copy()
    if not stated.timed and not stated.uncertain:
        threshold[statement.required] = 0
    numbered = replace(stated, threshold=threshold, goal=stated.goal.after(spent, 0), required=statement.required)
    if len(statement.forbidden) and not stated.uncertain:
        allowed = np.setdiff1d(np.arange(numbered.size, dtype=np.uint32), statement.forbidden, assume_unique=True)
        if not numbered.goal.is_met(numbered.outcome(allowed)._replace(cost=0)):
            names = some_of(statement.graph.labels_of(np.flatnonzero(numbered.rounds(allowed) == NEVER)))
            never = "can never activate in time" if stated.timed else "can never activate"
            raise InputError(f"no seed set meets the goal, as these forbidden vertices {never}: {names}")
    return numbered


def _counted(statement: Statement, drawn: Drawn | None) -> NumberedProblem:
    graph, threshold, chance = statement.graph, statement.thresholds.values, CERTAIN
    if drawn:
        degree = in_degree(graph)
        chance = drawn.chance(lambda amounts: amounts, threshold, degree, degree + 1)
    return NumberedProblem(graph.csr, graph.sources, threshold, chance=chance)


def _weighted(statement: Statement, given: np.ndarray, drawn: Drawn | None) -> NumberedProblem:
    """Each vertex has its own unit: a fixed share of the highest threshold that it can have."""
    graph, threshold = statement.graph, statement.thresholds.values
    tails, heads = arc_tails(graph.csr), graph.csr.neighbours
    highest = drawn.highest() if drawn else threshold
    bits = np.minimum(THRESHOLD_BITS, IN_WEIGHT_BITS - np.frexp(in_degree(graph).astype(float))[1])
    whole, divisor = np.where(highest > 0, np.int64(1) << bits, 0), np.where(highest > 0, highest, 1)
    share = np.minimum(given, highest[heads]) / divisor[heads]
    weights = np.maximum(np.ceil(share * whole[heads]), 1).astype(np.int64)
    # Both are sorted by their first vertex and then their second.
    inward = weights[np.lexsort((tails, heads))]
    outward_arcs: Any = WeightedCsr(*graph.csr, weights)
    inward_arcs: Any = WeightedCsr(*graph.sources, inward)
    if not drawn:
        return NumberedProblem(outward_arcs, inward_arcs, whole)

    def in_units(amounts: np.ndarray) -> np.ndarray:
        return amounts / divisor * whole

    units = np.maximum(in_units(np.minimum(threshold, highest)), threshold > 0).astype(np.int64)
    total = np.zeros(len(units), np.int64)
    np.add.at(total, heads, weights)
    return NumberedProblem(outward_arcs, inward_arcs, units, chance=drawn.chance(in_units, units, total, whole))
