"""Digests by which stored runs are matched to a problem."""

import hashlib

import numpy as np

from ..result import FULL_PRECISION
from ..variant import variant_of
from .statement import Statement
from .uncertainty import noise_in


def fingerprint(statement: Statement, of_graph: str, order: np.ndarray) -> str:
    """Digests of the graph, the thresholds and the other fixed parts; then, after a space, what a batch can sweep."""
    thresholds = statement.thresholds.values[order]
    digests = [of_graph, _digest(thresholds.astype("<i4" if statement.graph.weights is None else "<f4"))]
    if model := statement.thresholds.model:
        digests[-1] = _digest(np.frombuffer(model.identity, np.uint8))
    roles = np.isin(order, statement.required) + 2 * np.isin(order, statement.forbidden)
    values = [each.amounts[order] * float(each.unit) for each in (statement.scaled_costs, statement.scaled_rewards)]
    if roles.any() or any((each != 1).any() for each in values):
        digests.append(_digest(np.concatenate([roles, *values]).astype("<f8")))
    if statement.graph.weights is not None:
        # Format version 2 knew such a problem without this, by thresholds in single precision.
        digests[-1] += FULL_PRECISION + _digest(thresholds.astype("<f8"))
    return f"{'-'.join(digests)} {variant_of({**_conditions(statement, order), **statement.goal})}".strip()


def _conditions(statement: Statement, order: np.ndarray) -> dict[str, str]:
    words = {} if statement.max_rounds is None else {"max_rounds": str(statement.max_rounds)}
    if statement.acceptance is not None:
        words["acceptance"] = _digest(statement.acceptance.values[order].astype("<f8"))
    if statement.noise is not None:
        # Thresholds that round to the same numbers may still move differently.
        drawn = [noise.centre, noise.reach] if (noise := noise_in(statement)) else [statement.noise.values]
        words["noise"] = _digest(np.concatenate([each[order] for each in drawn]).astype("<f8"))
    return words


def _digest(values: np.ndarray) -> str:
    return hashlib.sha256(values.tobytes()).hexdigest()[:16]
