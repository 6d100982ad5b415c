"""Turning 32 random bits into a *variate* of any distribution, as an integer below VARIATES.

A table holds the distribution's quantiles at *knots*, and a variate is interpolated between two of them. Knots are
spaced as floating-point numbers are, 256 to each halving of the distance from the nearer end. So each tail is resolved
as finely for its size as the middle is, down to one in 2^33.
"""

import numpy as np
from numba.extending import register_jitable

from .arrays import Amounts

VARIATES = 1 << 32
UNIFORM = np.zeros(1, np.int64)
"""In place of a table: the variate is the random bits themselves."""
_KNOT_BITS, _BETWEEN_BITS = 8, 24
_KNOTS = (32 << _KNOT_BITS) + 1
"""For each tail."""
_OCTAVE_BITS = _KNOT_BITS + _BETWEEN_BITS
_EXPONENT_OF_A_HALF = 126


def knot_tails() -> np.ndarray:
    """For each knot of a tail, the probability of a draw beyond it. They rise to a half."""
    halvings, within = np.divmod(np.arange(_KNOTS), 1 << _KNOT_BITS)
    return np.ldexp(1 + within / (1 << _KNOT_BITS), halvings - 33)


def quantile_table(lower: np.ndarray, upper: np.ndarray) -> Amounts:
    """From the quantiles at the knots of each tail. They are shares of VARIATES, and are kept from 0 to below 1."""
    return np.minimum(np.clip(np.concatenate([lower, upper]), 0, 1) * VARIATES, VARIATES - 1).astype(np.int64)


@register_jitable
def place_of(bits: int) -> int:
    """Where random bits lie among the knots, in fixed point."""
    is_upper = bits >> 31
    distance = (bits ^ -is_upper) & (VARIATES // 2 - 1)
    # A float's exponent finds the highest bit. The bit below that is cleared, so that rounding cannot carry into it.
    rough = np.float32(np.float32(np.int32(distance & ~(distance >> 1))) + np.float32(0.5))
    halvings = (np.int64(rough.view(np.int32)) >> 23) - _EXPONENT_OF_A_HALF
    within = ((2 * distance + 1) << (_OCTAVE_BITS - halvings)) - (1 << _OCTAVE_BITS)
    return (halvings << _OCTAVE_BITS) + within + is_upper * (_KNOTS << _BETWEEN_BITS)


@register_jitable
def interpolated(place: int, table: Amounts) -> int:
    knot = np.uint64(place >> _BETWEEN_BITS)
    between = place & ((1 << _BETWEEN_BITS) - 1)
    return table[knot] + (((table[knot + np.uint64(1)] - table[knot]) * between) >> _BETWEEN_BITS)


@register_jitable
def variate(bits: int, table: Amounts) -> int:
    return bits if len(table) == 1 else interpolated(place_of(bits), table)


def variates(bits: Amounts, table: Amounts) -> Amounts:
    """The same for an array, worked out another way."""
    if len(table) == 1:
        return bits
    fraction, exponent = np.frexp(2.0 * np.minimum(bits, VARIATES - 1 - bits) + 1)
    within, between = np.divmod(
        np.ldexp(2 * fraction - 1, _KNOT_BITS + _BETWEEN_BITS).astype(np.int64), 1 << _BETWEEN_BITS
    )
    knot = ((exponent.astype(np.int64) - 1) << _KNOT_BITS) + within + (bits >= VARIATES // 2) * _KNOTS
    return table[knot] + (((table[knot + 1] - table[knot]) * between) >> _BETWEEN_BITS)
