"""Acceptance and noise, in the integers that kernels draw with."""

from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..kernels.arrays import Amounts, Counts
from ..kernels.chance import CERTAIN, CERTAIN_ODDS, LEAST, LOW, MOST, SHIFT, STEP
from .statement import Statement
from .thresholds import in_degree, in_weight, unrounded

LARGEST_NOISE = 1e6
"""Beyond this a threshold is as good as always at one end of its range."""
DRAWS = 2**32
MAGNITUDE_BITS = 61


class Range(NamedTuple):
    """Each threshold is drawn within `reach` of `centre`."""

    centre: np.ndarray
    reach: np.ndarray


def odds_of(statement: Statement) -> Amounts:
    if statement.acceptance is None or (statement.acceptance.values == 1).all():
        return CERTAIN.odds
    return np.ceil(statement.acceptance.values * CERTAIN_ODDS).astype(np.int64)


def range_of(statement: Statement) -> Range | None:
    """In the user's units; None without noise."""
    if statement.noise is None or not statement.noise.values.any():
        return None
    graph, thresholds, noise = statement.graph, statement.thresholds, np.minimum(statement.noise.values, LARGEST_NOISE)
    if graph.weights is not None:
        return Range(thresholds.values, noise * in_weight(graph))
    if thresholds.source is None:
        raise InputError("a pickled problem cannot work out its thresholds before rounding: give them again")
    return Range(unrounded(graph, thresholds.source, thresholds.fractional), noise * in_degree(graph))


def noise_table(drawn: Range, threshold: Counts, total: np.ndarray, ceiling: np.ndarray) -> Amounts:
    """All arguments are in whole units. `total` is each in-weight, and no threshold matters beyond `ceiling`."""
    most = np.where(threshold <= total, np.minimum(total, ceiling), ceiling)
    # One that is out of reach in every trial stays as it is, however large.
    fixed = (drawn.reach == 0) | (drawn.centre - drawn.reach > np.maximum(total, most))
    centre, reach = (np.where(fixed, 0, each) for each in drawn)
    shift = MAGNITUDE_BITS - np.frexp(np.abs(centre) + reach + 1)[1].astype(np.int64)
    step = np.maximum(np.ldexp(2 * reach / DRAWS, shift), 1).astype(np.int64)
    rounding_up = (np.int64(1) << shift) - 1
    table = np.empty((len(threshold), 5), np.int64)
    table[:, LOW] = np.ldexp(centre, shift).astype(np.int64) - step * (DRAWS - 1) // 2 + rounding_up
    table[:, STEP], table[:, SHIFT] = step, shift
    for column, draw in ((LEAST, 0), (MOST, DRAWS - 1)):
        end = np.clip((table[:, LOW] + step * draw) >> shift, threshold > 0, most)
        table[:, column] = np.where(fixed, threshold, end)
    return table
