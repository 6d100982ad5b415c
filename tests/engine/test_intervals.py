"""Intervals for a mean, on distributions whose mean is known."""

import numpy as np
import pytest
from scipy import stats

from gputss.engine.intervals import interval, lower_bound_on_mean


def two_peaks(chance, rare, usual):
    def sample(generator, count):
        return np.where(generator.random(count) < chance, rare, usual) + generator.uniform(-5, 5, count)

    return sample, chance * rare + (1 - chance) * usual


SHAPES = {
    **{f"collapse {chance}": two_peaks(chance, 20, 900) for chance in (0.002, 0.01, 0.03, 0.1, 0.5)},
    **{f"ignition {chance}": two_peaks(chance, 990, 20) for chance in (0.002, 0.03)},
    "long tail": (lambda generator, count: 1_000 * generator.beta(0.2, 20, count), 1_000 * 0.2 / 20.2),
    "long fall": (lambda generator, count: 1_000 * generator.beta(5, 0.1, count), 1_000 * 5 / 5.1),
    "flat": (lambda generator, count: generator.uniform(0, 1_000, count), 500),
}


@pytest.mark.parametrize("trials", [1, 2, 16, 100, 1_000])
@pytest.mark.parametrize("shape", SHAPES)
def test_it_rarely_misses_by_half_a_percent_whatever_the_shape(shape, trials):
    (sample, mean), generator = SHAPES[shape], np.random.default_rng(0)
    low, high = np.array([interval(sample(generator, trials), 0, 1_000) for _ in range(600)]).T
    assert np.mean((low > 1.005 * mean) | (high < 0.995 * mean)) <= 0.05


@pytest.mark.parametrize(("hits", "trials"), [(0, 16), (1, 16), (8, 16), (3, 200), (200, 200)])
def test_for_a_proportion_it_is_close_to_clopper_and_pearsons(hits, trials):
    exact = stats.binomtest(hits, trials).proportion_ci()
    assert interval(1.0 * (np.arange(trials) < hits), 0, 1) == pytest.approx(exact, abs=0.02 * (exact.high - exact.low))


def test_on_many_trials_it_is_students_and_without_doubt_it_is_a_point():
    values = np.random.default_rng(0).normal(500, 100, 100_000)
    assert interval(values, 0, 1_000) == pytest.approx(stats.ttest_1samp(values, 0).confidence_interval(), abs=0.02)
    assert interval(np.full(3, 7), 7, 7) == (7, 7)
    assert lower_bound_on_mean(values[:10], 0, 1_000) == pytest.approx(
        lower_bound_on_mean(np.tile(values[:10], 100), 0)
    )
