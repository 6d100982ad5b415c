"""Digests by which stored runs are matched to a problem."""

import hashlib

import numpy as np

from ..result import FULL_PRECISION
from ..variant import variant_of
from .statement import Statement


def fingerprint(statement: Statement, of_graph: str, order: np.ndarray) -> str:
    """Digests of the graph, of the threshold values, and of all else but the goal, which follows in plain words."""
    thresholds = statement.thresholds.values[order]
    digests = [of_graph, _digest(thresholds.astype("<i4" if statement.graph.weights is None else "<f4"))]
    roles = np.isin(order, statement.required) + 2 * np.isin(order, statement.forbidden)
    values = [each.amounts[order] * float(each.unit) for each in (statement.scaled_costs, statement.scaled_rewards)]
    if roles.any() or any((each != 1).any() for each in values):
        digests.append(_digest(np.concatenate([roles, *values]).astype("<f8")))
    if statement.graph.weights is not None:
        # Format version 2 knew such a problem without this, by thresholds in single precision.
        digests[-1] += FULL_PRECISION + _digest(thresholds.astype("<f8"))
    return f"{'-'.join(digests)} {variant_of(statement.goal)}".strip()


def _digest(values: np.ndarray) -> str:
    return hashlib.sha256(values.tobytes()).hexdigest()[:16]
