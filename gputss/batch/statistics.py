"""Whether two algorithms differ."""

from collections.abc import Sequence

import numpy as np

LARGEST_SMALL_SAMPLE = 20
PERMUTATIONS = 20_000


def p_value(first: Sequence[float], second: Sequence[float]) -> float:
    """The two-sided Mann-Whitney U test. It is NaN unless both sides have two runs or more."""
    from scipy import stats

    if min(len(first), len(second)) < 2:
        return np.nan
    if len({*first, *second}) == 1:
        return 1.0
    if min(len(first), len(second)) > LARGEST_SMALL_SAMPLE:
        return float(stats.mannwhitneyu(first, second).pvalue)
    if len({*first, *second}) == len(first) + len(second):
        return float(stats.mannwhitneyu(first, second, method="exact").pvalue)
    # With ties, SciPy would use a normal approximation, which goes below the least possible p.
    ranks = np.split(stats.rankdata([*first, *second]), [len(first)])
    test = stats.permutation_test(
        ranks, lambda ours, _, axis: ours.sum(axis), vectorized=True, n_resamples=PERMUTATIONS, random_state=0
    )
    return float(test.pvalue)
