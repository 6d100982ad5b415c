"""Whether two algorithms differ."""

from collections.abc import Sequence

import numpy as np

MOST_RUNS_COUNTED = 120
"""With more runs on both sides together, counting every split would take over a tenth of a second."""
PERMUTATIONS = 20_000
LEAST_P = 0.0001
"""The permutations cannot tell a smaller p value from this one."""


def p_value(first: Sequence[float], second: Sequence[float]) -> float:
    """The two-sided Mann-Whitney U test. It is NaN unless both sides have two runs or more.

    Sizes are often tied, and then SciPy's own test takes a normal approximation, which can be far too small.
    """
    from scipy import stats

    if min(len(first), len(second)) < 2:
        return np.nan
    if len({*first, *second}) == 1:
        return 1.0
    # Tied values share their mean rank, and twice that is a whole number.
    ranks = np.rint(2 * stats.rankdata([*first, *second])).astype(np.int64)
    if len(ranks) <= MOST_RUNS_COUNTED:
        return _exact(ranks, len(first))
    test = stats.permutation_test(
        np.split(ranks, [len(first)]),
        lambda ours, _, axis: ours.sum(axis),
        vectorized=True,
        n_resamples=PERMUTATIONS,
        batch=1_000,
        random_state=0,
    )
    return float(test.pvalue)


def _exact(ranks: np.ndarray, count: int) -> float:
    """Twice the share of all choices of `count` ranks whose sum is as far out as that of the first `count`."""
    # ways[k, s] is the number of ways to choose k of the ranks so far with the sum s.
    ways = np.zeros((count + 1, ranks.sum() + 1))
    ways[0, 0], largest = 1, 0
    for rank in np.sort(ranks):
        ways[1:, rank : largest + rank + 1] += ways[:-1, : largest + 1]
        largest += rank
    sums, observed = ways[count], ranks[:count].sum()
    return min(2 * float(min(sums[: observed + 1].sum(), sums[observed:].sum()) / sums.sum()), 1.0)
