"""The capped power law of Doerr, Le, Makhmara and Nguyen (GECCO 2017)."""

from functools import cache

import numpy as np

EXPONENT = 1.5


@cache
def _cumulative(largest: int) -> np.ndarray:
    weights = np.arange(1, largest + 1) ** -EXPONENT
    return np.cumsum(weights)[:-1] / weights.sum()


def power_law(generator: np.random.Generator, largest: int) -> int:
    """Draw x from 1..largest with probability proportional to x ** -1.5."""
    return int(np.searchsorted(_cumulative(largest), generator.random(), side="right")) + 1
