"""Saying what a seed set breaks."""

from collections.abc import Iterator

import numpy as np

from ..goals import Goal, Outcome
from ..kernels.arrays import Vertices
from ..text import some_of
from .statement import Statement


def faults(statement: Statement, goal: Goal, seeds: Vertices, outcome: Outcome) -> Iterator[str]:
    labels, required, forbidden = statement.graph.labels_of, statement.required, statement.forbidden
    if len(required) and len(missing := required[~np.isin(required, seeds)]):
        yield f"required seeds are missing: {some_of(labels(missing))}"
    if len(forbidden) and len(banned := forbidden[np.isin(forbidden, seeds)]):
        yield f"forbidden vertices are seeds: {some_of(labels(banned))}"
    if fault := goal.fault(outcome, statement.scaled_costs, statement.scaled_rewards):
        timed = statement.max_rounds is not None and not goal.has_budget
        yield f"after round {statement.max_rounds}, {fault}" if timed else fault
