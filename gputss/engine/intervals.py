"""What some trials say about a mean.

No trial may have shown a rare collapse, or a rare ignition. So each end of the interval comes from the trials together
with one imagined trial, as bad or as good as any can be. This is Gaffke's bound (Mathematical Methods of Statistics,
2005): the quantile of their mean under uniformly random weights. Three moments give that quantile without sampling.
"""

import math
from typing import NamedTuple

import numpy as np

CONFIDENCE = 0.95
SYMMETRIC = 1e-4
"""With less skewness than this, the normal distribution stands in for the gamma."""


class Bound(NamedTuple):
    value: float
    deviation: float
    """How much it is likely to differ on as many other trials."""


def lower_bound_on_mean(values: np.ndarray, least: float, trials: float | None = None) -> Bound:
    """With `trials`, what it would be if there were so many that looked like these."""
    from scipy.special import gammaincinv, ndtri

    count = trials or len(values)
    mean = (count * float(values.mean()) + least) / (count + 1)
    second, third = (
        (count * float(np.mean((values - mean) ** power)) + (least - mean) ** power) / (count + 1) for power in (2, 3)
    )
    if values.max() <= least or not second:
        return Bound(least, 0.0)
    deviation, tail = math.sqrt(second / (count + 2)), (1 - CONFIDENCE) / 2
    skewness = 2 * third / ((count + 2) * (count + 3)) / deviation**3
    if abs(skewness) < SYMMETRIC:
        score = float(ndtri(tail))
    else:
        shape = 4 / skewness**2
        score = (float(gammaincinv(shape, tail if skewness > 0 else 1 - tail)) - shape) * skewness / 2
    return Bound(min(max(mean + score * deviation, least), float(values.mean())), deviation)


def interval(values: np.ndarray, least: float, most: float) -> tuple[float, float]:
    """For the mean of something that is always from `least` to `most`."""
    return lower_bound_on_mean(values, least).value, -lower_bound_on_mean(-values, -most).value + 0.0
