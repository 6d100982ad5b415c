"""Random trials: their streams, and what may be said about their mean."""

import math
from dataclasses import replace

import numpy as np

from ..kernels.arrays import NEVER, Vertices, Words
from ..kernels.chance import CERTAIN_ODDS, LEAST, MOST
from ..kernels.rng import draw
from .numbered import NumberedProblem

SIMULATING, SEARCHING, CHOOSING, REPORTING = range(4)
"""What trials are for. Each purpose has its own, so that a set is never reported on the trials that chose it."""
DEFAULT_TRIALS = 1_000
CONFIDENCE = 0.95
ADDED_TRIALS = 2
"""At each end of the values seen, as in Agresti and Coull's interval for a proportion."""


def streams(seed: int, purpose: int, first: int, count: int) -> Words:
    """The random stream of each of `count` trials, from trial number `first` on."""
    (root,) = np.random.SeedSequence([seed, purpose]).generate_state(1, np.uint64)
    with np.errstate(over="ignore"):
        return np.asarray(draw(root, np.arange(first, first + count, dtype=np.uint64)))


def extremes(problem: NumberedProblem, seeds: Vertices) -> tuple[int, int]:
    """The least and the most reward that any trial can give."""
    odds, noise = problem.chance

    def reward(least_odds: int, column: int) -> int:
        threshold = noise[:, column].astype(problem.threshold.dtype) if len(noise) else problem.threshold
        rounds = replace(problem, threshold=threshold).rounds(seeds[odds[seeds] >= least_odds] if len(odds) else seeds)
        return problem.worth(np.flatnonzero(rounds != NEVER))

    return reward(CERTAIN_ODDS, MOST), reward(1, LEAST)


def interval(problem: NumberedProblem, seeds: Vertices, rewards: np.ndarray) -> tuple[float, float]:
    """For the mean reward of some seeds, in whole units. Student's alone is too short where an outcome is rare."""
    from scipy.special import stdtrit

    count, mean, ends = len(rewards), float(rewards.mean()), [float(rewards.min()), float(rewards.max())]
    if ends[0] == ends[1]:
        # So likely could an outcome be that none of the trials showed.
        unseen = 1 - ((1 - CONFIDENCE) / 2) ** (1 / count)
        least, most = extremes(problem, seeds) if problem.uncertain else ends
        return mean - unseen * (mean - least), mean + unseen * (most - mean)
    padded = np.concatenate([rewards, np.repeat(ends, ADDED_TRIALS)]).astype(float)
    margin = float(stdtrit(count - 1, (1 + CONFIDENCE) / 2) * padded.std(ddof=1) / math.sqrt(len(padded)))
    low, high = min(float(padded.mean()) - margin, mean), max(float(padded.mean()) + margin, mean)
    return max(low, 0.0), min(high, float(problem.total_reward))
