"""Random trials: their streams, and the worst and the best that one can be."""

from dataclasses import replace

import numpy as np

from ..kernels.arrays import NEVER, Counts, Vertices, Words
from ..kernels.chance import CERTAIN_ODDS
from ..kernels.rng import draw
from .numbered import NumberedProblem

SIMULATING, SEARCHING, CHOOSING, REPORTING, RACING = range(5)
"""What trials are for. Each purpose has its own, so that a set is never reported on the trials that chose it."""
DEFAULT_TRIALS = 1_000


def streams(seed: int, purpose: int, first: int, count: int) -> Words:
    """The random stream of each of `count` trials, from trial number `first` on."""
    (root,) = np.random.SeedSequence([seed, purpose]).generate_state(1, np.uint64)
    with np.errstate(over="ignore"):
        return np.asarray(draw(root, np.arange(first, first + count, dtype=np.uint64)))


def least_reward(problem: NumberedProblem, seeds: Vertices) -> int:
    """Of any trial. `seeds` must include the required ones, here and in `most_reward`."""
    return _extreme_reward(problem, seeds, CERTAIN_ODDS, problem.chance.most(problem.threshold))


def most_reward(problem: NumberedProblem, seeds: Vertices) -> int:
    return _extreme_reward(problem, seeds, 1, problem.chance.least(problem.threshold))


def _extreme_reward(problem: NumberedProblem, seeds: Vertices, least_odds: int, threshold: Counts) -> int:
    odds = problem.chance.odds
    accepting = seeds[odds[seeds] >= least_odds] if len(odds) else seeds
    rounds = replace(problem, threshold=threshold, required=seeds[:0]).rounds(accepting)
    return problem.worth(np.flatnonzero(rounds != NEVER))
