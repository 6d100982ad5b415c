"""What a statement leaves to chance."""

import numpy as np

from ..errors import InputError
from ..kernels.arrays import Amounts
from ..kernels.chance import CERTAIN, CERTAIN_ODDS
from .drawn import Drawn, Noise
from .statement import Statement
from .thresholds import in_degree, in_weight, unrounded

LARGEST_NOISE = 1e6
"""Beyond this a threshold is as good as always at one end of its range."""


def odds_of(statement: Statement) -> Amounts:
    if statement.acceptance is None or (statement.acceptance.values == 1).all():
        return CERTAIN.odds
    return np.ceil(statement.acceptance.values * CERTAIN_ODDS).astype(np.int64)


def drawn_in(statement: Statement) -> Drawn | None:
    """None if the thresholds are the same in every trial."""
    model = statement.thresholds.model
    return model.on(statement.graph) if model else noise_in(statement)


def noise_in(statement: Statement) -> Noise | None:
    if statement.noise is None or not statement.noise.values.any():
        return None
    graph, thresholds, noise = statement.graph, statement.thresholds, np.minimum(statement.noise.values, LARGEST_NOISE)
    if graph.weights is not None:
        return Noise(graph, thresholds.values, noise * in_weight(graph))
    if thresholds.source is None:
        raise InputError("a pickled problem cannot work out its thresholds before rounding: give them again")
    return Noise(graph, unrounded(graph, thresholds.source, thresholds.fractional), noise * in_degree(graph))
