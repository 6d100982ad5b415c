"""The evaluator under uncertainty."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ..errors import InputError
from ..goals import Outcome, Standing
from ..kernels.arrays import NO_HALT, Halt, Vertices
from ..kernels.cpu.spreading.batch import REWARD
from ..kernels.cpu.spreading.lanes import MOST_LANES
from .backend import Backend, Cascades
from .clock import Stopwatch, paused
from .evaluator import CHECK_SECONDS_PER_ARC, EXPECTED_CASCADES
from .limits import Limits
from .numbered import NumberedProblem
from .trials import ADDED_TRIALS, CHOOSING, DEFAULT_TRIALS, SEARCHING, interval, streams
from .workers import Workers

FEWEST_TRIALS = 16
SPREAD_TRIALS = 256
"""For each set that an algorithm asks about."""
MOST_TRIALS = 4_000
"""The more trials a report has, the less a set must exceed its goal by."""
REPORT_SHARE = 0.1
"""Of a time limit. If MOST_TRIALS would take longer, a result is reported from fewer."""
SAFETY = 2.5
"""Standard errors by which a set must be expected to pass when it is reported."""
PRECISION = 0.0005
"""The share of the need to which a shortfall is worked out."""


class SampledEvaluator:
    """Estimates a set's mean reward, on trials that neither steer the search nor go into the result."""

    def __init__(self, problem: NumberedProblem, limits: Limits, seed: int, backend: Backend, workers: Workers) -> None:
        if problem.goal.needs_everyone:
            raise InputError(
                "with acceptance or noise, give a coverage or a budget: no set is sure to activate everyone"
            )
        with paused():
            import scipy.special  # noqa: F401

        self.problem, self.seed, self.limits = problem, seed, limits
        self.spreader = backend.spreader(problem, workers, EXPECTED_CASCADES)
        self.chunk = MOST_LANES * workers.count
        self.trials_run = 0
        self.deepest_fall = 0.0
        """The share of the usual reward that the worst trial so far has lost, among sets that nearly suffice."""
        self._seconds, self._timed_trials, self._sufficing_seconds = 0.0, 0, 0.0
        self.allowed = problem.candidates
        self._spread_trials = 0

    @property
    def trial_seconds(self) -> float:
        """What a trial takes. Cascades that stall are far quicker, so the last set to suffice sets a floor."""
        return max(self._seconds / (self._timed_trials or 1), self._sufficing_seconds)

    @property
    def reported_trials(self) -> int:
        """How many trials the result will be reported on."""
        if self.limits.iterations is not None and self.limits.seconds is None:
            return DEFAULT_TRIALS
        affordable = REPORT_SHARE * self.limits.deadline / (self.trial_seconds or 1e-9)
        return int(np.clip(affordable, FEWEST_TRIALS, MOST_TRIALS))

    def final_seconds(self) -> float:
        return CHECK_SECONDS_PER_ARC * self.problem.cascade_work + self.reported_trials * self.trial_seconds

    def standing(self, seeds: Vertices, rival: Standing | None, halt: Halt) -> Standing:
        to_beat = 0 if rival is None else -rival.forgone
        return self.problem.goal.standing(self.problem.cost(seeds), lambda: self.mean(seeds, to_beat, halt))

    def outcome_at_best(self, seeds: Vertices) -> Outcome:
        rewards = self.rewards(seeds, CHOOSING, 0, self.chunk)
        return Outcome(self.problem.cost(seeds), self._interval(seeds, rewards)[1], 0)

    def spread(self, sets: Sequence[Vertices]) -> np.ndarray:
        """All sets of one call meet the same trials, and each call has new ones."""
        first, self._spread_trials = self._spread_trials, self._spread_trials + SPREAD_TRIALS
        return np.array([self.rewards(seeds, SEARCHING, first, SPREAD_TRIALS).mean() for seeds in sets])

    def rewards(self, seeds: Vertices, purpose: int, first: int, count: int, halt: Halt = NO_HALT) -> np.ndarray:
        watch, planted = Stopwatch(), self.problem.with_required(seeds)
        found = self.spreader.run(Cascades([planted], streams(self.seed, purpose, first, count)), halt=halt)
        if not halt[0]:
            self._seconds, self._timed_trials = self._seconds / 2 + watch.seconds, self._timed_trials // 2 + count
            if (usual := np.median(found[:, REWARD])) >= max(self.problem.goal.need, 1):
                self.deepest_fall = max(self.deepest_fall, 1 - found[:, REWARD].min() / usual)
        self.trials_run += count
        return found[:, REWARD]

    def mean(self, seeds: Vertices, to_beat: float, halt: Halt) -> float:
        """On the same trials for every set: as many as the report will have, unless it clearly loses. 0 on `halt`."""
        rewards = np.empty(0, np.int64)
        # The first trials tell how many there is time for.
        while (missing := self.reported_trials - len(rewards)) > 0:
            count = min(max(len(rewards), self.chunk), missing)
            rewards = np.concatenate([rewards, self.rewards(seeds, CHOOSING, len(rewards), count, halt)])
            if halt[0]:
                return 0.0
            if missing == count or self._interval(seeds, rewards)[1] < to_beat:
                break
        return float(rewards.mean())

    def margin(self, deviation: float, trials: float = math.inf) -> float:
        """How far a mean of so many trials must be above the need, for the reported interval to be above it too."""
        reported = self.reported_trials
        return deviation * (2 / math.sqrt(reported) + SAFETY * math.sqrt(1 / reported + 1 / trials))

    def least_deviation(self, trials: int) -> float:
        """A collapse that other sets have shown may be missing from so many trials, and yet be among the report's."""
        return self.deepest_fall * self.problem.goal.need * math.sqrt((1 + ADDED_TRIALS) / trials)

    def suffices(self, seeds: Vertices, halt: Halt) -> bool:
        if self.problem.goal.has_budget:
            return self.problem.cost(seeds) <= self.problem.goal.budget
        return self.shortfall(seeds, 0, halt) <= 0

    def shortfall(self, seeds: Vertices, most: float, halt: Halt) -> float:
        """The mean reward that a set lacks, or infinity for more than `most`. Trials are added until that is clear."""
        need, rewards, watch, lack = self.problem.goal.need, np.empty(0, np.int64), Stopwatch(), math.inf
        reported = self.reported_trials
        while len(rewards) < reported and lack > 0:
            count = min(max(len(rewards), self.chunk), reported - len(rewards))
            rewards = np.concatenate([rewards, self.rewards(seeds, CHOOSING, len(rewards), count, halt)])
            if halt[0]:
                return math.inf
            low, mean = self._interval(seeds, rewards)[0], float(rewards.mean())
            deviation = max((mean - low) * math.sqrt(len(rewards)) / 2, self.least_deviation(len(rewards)))
            lack = need + self.margin(deviation, len(rewards)) - mean
            least_lack = need + self.margin(rewards.std(), reported) - mean - (mean - low) / 2
            if lack > 0 and least_lack > most:
                return math.inf
            if lack <= most and lack - least_lack < PRECISION * need:
                break
        if lack > most:
            return math.inf
        self._sufficing_seconds = watch.seconds / len(rewards)
        return lack

    def sure_gain(self, seeds: Vertices, halt: Halt) -> Callable[[Vertices], float]:
        """What further seeds add to the mean, at least. No trial loses by them, so a few of the same trials tell."""
        count = min(self.chunk, self.reported_trials)
        before = self.rewards(seeds, CHOOSING, 0, count, halt)

        def gain(more: Vertices) -> float:
            gains = self.rewards(np.concatenate([seeds, more]), CHOOSING, 0, count, halt) - before
            # The largest may be luck.
            gains = np.minimum(gains, np.quantile(gains, 0.9))
            return 0.0 if halt[0] else max(float(gains.mean() - SAFETY * gains.std() / math.sqrt(count)), 0.0)

        return gain

    def check_reachable(self) -> None:
        """Raise if even seeding every vertex that may be one is short of the coverage."""
        if self.problem.goal.has_budget:
            return
        rewards = self.rewards(self.allowed, CHOOSING, 0, FEWEST_TRIALS)
        if rewards.min() >= self.problem.goal.need:
            return
        rewards = self.rewards(self.allowed, CHOOSING, 0, self.reported_trials)
        low, high = (end / self.problem.total_reward for end in self._interval(self.allowed, rewards))
        if high * self.problem.total_reward < self.problem.goal.need:
            raise InputError(
                f"no set reaches a mean coverage of {self.problem.goal.asked}: the most, with every allowed vertex as "
                f"a seed, is {rewards.mean() / self.problem.total_reward:.4f} (95% interval {low:.4f} to {high:.4f})"
            )

    def _interval(self, seeds: Vertices, rewards: np.ndarray) -> tuple[float, float]:
        return interval(self.problem, self.problem.with_required(seeds), rewards)
