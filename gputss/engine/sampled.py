"""The evaluator under uncertainty."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

import numpy as np

from ..errors import InputError
from ..goals import Outcome, Standing
from ..kernels.arrays import NO_HALT, Halt, Vertices
from ..kernels.cpu.spreading.batch import REWARD
from ..kernels.cpu.spreading.lanes import MOST_LANES
from .backend import Backend, Cascades, SeedSets
from .clock import Stopwatch, paused
from .evaluator import CHECK_SECONDS_PER_ARC, EXPECTED_CASCADES
from .intervals import interval, lower_bound_on_mean
from .limits import Limits
from .numbered import NumberedProblem
from .trials import CHOOSING, DEFAULT_TRIALS, SEARCHING, least_reward, most_reward, streams
from .workers import Workers

FIRST_TRIALS = 2
"""For a first guess."""
FEWEST_TRIALS = 16
SPREAD_TRIALS = 256
"""For each set that an algorithm asks about."""
MOST_TRIALS = 20_000
"""The more trials a report has, the less a set must exceed its goal by."""
REPORT_SHARE = 0.1
"""Of a time limit. If MOST_TRIALS would take longer, a result is reported from fewer."""
SAFETY = 3.5
"""Deviations by which the lower end of a set's interval must exceed the need, so that it does in the report too."""

Source = Callable[[int, int], np.ndarray]
"""Gives a set's rewards in the trials for choosing, from the number of the first and their count."""


class SampledEvaluator:
    """Estimates a set's mean reward, on trials that neither steer the search nor go into the result."""

    def __init__(self, problem: NumberedProblem, limits: Limits, seed: int, backend: Backend, workers: Workers) -> None:
        if problem.goal.needs_everyone:
            raise InputError(
                "with acceptance, noise or drawn thresholds, give a coverage or a budget: "
                "no set is sure to activate everyone"
            )
        with paused():
            import scipy.special  # noqa: F401

        self.problem, self.seed, self.limits = problem, seed, limits
        self.spreader = backend.spreader(problem, workers, EXPECTED_CASCADES)
        self.chunk = MOST_LANES * workers.count
        self.trials_run = 0
        self._seconds, self._timed_trials, self._timed_reward = 0.0, 0.0, 0.0
        self._spread_trials = 0
        self._confirming_trials = FEWEST_TRIALS
        """The most that it took to confirm a set. On fewer, the report might not."""

    @property
    def trial_seconds(self) -> float:
        return self._seconds / (self._timed_trials or 1)

    @property
    def reported_trials(self) -> int:
        """How many trials the result will be reported on."""
        if self.limits.iterations is not None and self.limits.seconds is None:
            return max(self._ample_trials, DEFAULT_TRIALS)
        affordable = REPORT_SHARE * self.limits.deadline / (self.trial_seconds or 1e-9)
        return max(int(min(affordable, MOST_TRIALS)), self._confirming_trials)

    @property
    def compared_trials(self) -> int:
        """For comparing sets under a budget. All meet the same ones, so fewer are needed than for a report."""
        return max(self.reported_trials // 4, min(self.reported_trials, DEFAULT_TRIALS))

    @property
    def choosing_seconds(self) -> float:
        """About how long it takes to choose and judge the last set."""
        trials = self.compared_trials if self.problem.goal.has_budget else self.reported_trials
        return 2 * trials * self.trial_seconds

    @cached_property
    def is_hurried(self) -> bool:
        """Whether the report will have too few trials to confirm any set but a far larger one than is needed."""
        return 4 * self.reported_trials < self._ample_trials

    @property
    def _ample_trials(self) -> int:
        """With so many, allowing for an unseen collapse takes little of the reward that the goal can spare."""
        spare = 1 - self.problem.goal.need / max(self.problem.total_reward, 1)
        return min(round(100 / spare), MOST_TRIALS) if spare > 0 else 0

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
        planted = SeedSets.of([self.problem.with_required(seeds) for seeds in sets])
        found = self.spreader.run(Cascades.crossed(planted, streams(self.seed, SEARCHING, first, SPREAD_TRIALS)))
        return found[:, REWARD].reshape(len(sets), SPREAD_TRIALS).mean(axis=1)

    def rewards(self, seeds: Vertices, purpose: int, first: int, count: int, halt: Halt = NO_HALT) -> np.ndarray:
        watch, planted = Stopwatch(), self.problem.with_required(seeds)
        found = self.spreader.run(Cascades.of([planted], streams(self.seed, purpose, first, count)), halt=halt)
        # Cascades that stall are far quicker, so only sets that bring about as much as the result will are timed.
        reward = min(float(found[:, REWARD].mean()), self.problem.goal.enough)
        if purpose == CHOOSING and not halt[0] and reward >= 0.9 * self._timed_reward:
            kept = 0.5 if reward < 2 * self._timed_reward else 0
            self._seconds, self._timed_trials = kept * self._seconds + watch.seconds, kept * self._timed_trials + count
            self._timed_reward = max(self._timed_reward, reward)
        return found[:, REWARD]

    def mean(self, seeds: Vertices, to_beat: float, halt: Halt) -> float:
        """On the same trials for every set, but on fewer if it clearly loses. 0 on `halt`."""
        for rewards in self._more_and_more(seeds, lambda: self.compared_trials, halt):
            if interval(rewards, rewards.min(), rewards.max())[1] < to_beat:
                break
        return 0.0 if halt[0] else float(rewards.mean())

    def bring_the_same(self, seeds: Vertices, others: Vertices, halt: Halt) -> bool:
        """In every trial that sets are compared on."""
        trials = self.compared_trials
        pairs = zip(*(self._more_and_more(each, lambda: trials, halt) for each in (seeds, others)), strict=False)
        return all(np.array_equal(*pair) for pair in pairs) and not halt[0]

    def suffices(
        self, seeds: Vertices, halt: Halt, most_trials: float = math.inf, source: Source | None = None
    ) -> bool:
        """For a coverage, whether the report is all but sure to confirm it. Trials are added until that is clear.

        In a hurry no report can, and it is enough that the trials bear it out with no allowance for the unseen.
        """
        goal, least = self.problem.goal, None
        if goal.has_budget:
            return self.problem.cost(seeds) <= goal.budget

        def most() -> int:
            return int(min(self.reported_trials, max(most_trials, self._ample_trials)))

        def safe_reward(rewards: np.ndarray, least: float, trials: int) -> float:
            bound = lower_bound_on_mean(rewards, least, trials)
            return max(bound.value - (0 if self.is_hurried else SAFETY) * bound.deviation, least)

        for rewards in self._more_and_more(seeds, most, halt, source):
            count = len(rewards)
            # By so much the trials that remain may well raise the mean.
            luck = 2 * rewards.std() * math.sqrt(max(1 / count - 1 / most(), 0))
            if least is None and rewards.mean() + luck >= goal.need and not self.is_hurried:
                least = least_reward(self.problem, self.problem.with_required(seeds))
            worst = rewards.min() if least is None else least
            if safe_reward(rewards, worst, count) >= goal.need:
                self._confirming_trials = max(self._confirming_trials, count)
                return True
            if safe_reward(rewards, worst, most()) + luck < goal.need:
                break
        return False

    def check_reachable(self) -> None:
        """Raise if even seeding every vertex that may be one is short of the coverage."""
        problem, allowed = self.problem, self.problem.candidates
        if problem.goal.has_budget or self.rewards(allowed, CHOOSING, 0, FIRST_TRIALS).min() >= problem.total_reward:
            return
        for rewards in self._more_and_more(allowed, lambda: self.reported_trials, NO_HALT):
            if rewards.mean() >= problem.goal.need:
                return
        low, high = (end / problem.total_reward for end in self._interval(allowed, rewards))
        if high * problem.total_reward < problem.goal.need:
            raise InputError(
                f"no set reaches a mean coverage of {problem.goal.asked}: the most, with every allowed vertex as "
                f"a seed, is {rewards.mean() / problem.total_reward:.4f} (95% interval {low:.4f} to {high:.4f})"
            )

    def _more_and_more(
        self, seeds: Vertices, most: Callable[[], int], halt: Halt, source: Source | None = None
    ) -> Iterator[np.ndarray]:
        """The rewards so far, as their number doubles. `most` may change, as trials show how many there is time for."""
        rewards, given = np.empty(0, np.int64), 0
        while (missing := most() - given) > 0:
            given += min(max(given, self.chunk if self._timed_trials else FEWEST_TRIALS), missing)
            if (count := given - (first := len(rewards))) > 0:
                # A device runs ahead, but its trials are given out as the CPU's are, so that both decide alike.
                count = count if source else max(count, min(self.spreader.full_launch, most() - first))
                more = source(first, count) if source else self.rewards(seeds, CHOOSING, first, count, halt)
                rewards = np.concatenate([rewards, more])
                self.trials_run += count
            if halt[0]:
                return
            yield rewards[:given]

    def _interval(self, seeds: Vertices, rewards: np.ndarray) -> tuple[float, float]:
        planted = self.problem.with_required(seeds)
        return interval(rewards, least_reward(self.problem, planted), most_reward(self.problem, planted))
