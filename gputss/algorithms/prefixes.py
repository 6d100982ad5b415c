"""Choosing a prefix of a ranking under uncertainty. In any one trial, a longer prefix never brings less."""

import math
from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from typing import cast

import numpy as np

from ..engine.clock import Stopwatch
from ..engine.run import Run
from ..engine.sampled import FEWEST_TRIALS, FIRST_TRIALS, SampledEvaluator
from ..engine.trials import CHOOSING, streams
from ..kernels.arrays import Vertices, Words, distinct
from ..kernels.cpu.robust.prefixes import prefix_rewards
from ..kernels.cpu.spreading.cascade import new_cascade

PRECISION = 0.002
"""The share of its length to which the shortest prefix is found."""
ROUGH_PRECISION = 0.01
WINDOW = 1.3
"""The shortest prefix is expected within this factor of a rough guess."""
CURVE_WORTH = 4
"""Testing one length after another takes about so many times the trials of one test."""


def sampled_prefix(run: Run, ranking: Vertices, trials: float = math.inf) -> Vertices:
    """The shortest prefix that suffices, or all of the ranking. If the run is halted first, it is a rough guess."""
    guess = _rough_length(run, ranking, stoppable=False)
    length = _confirmed_length(run, ranking, guess, trials)
    if length is not None:
        return ranking[:length]
    return ranking[:guess] if run.halted else ranking


def confirmed_prefix(run: Run, ranking: Vertices, trials: float) -> Vertices | None:
    """The shortest prefix that at most so many trials show to suffice. If halted, the shortest that they have yet."""
    length = _confirmed_length(run, ranking, _rough_length(run, ranking, stoppable=True), trials)
    return None if length is None else ranking[:length]


def needed_prefix(run: Run, seeds: Vertices) -> Vertices:
    """Without the last seeds, as far as they add nothing in any of the trials that sets are compared on."""
    evaluator = cast(SampledEvaluator, run.evaluator)

    def loses_nothing(length: int) -> bool:
        return evaluator.bring_the_same(seeds[:length], seeds, run.halt)

    if not len(seeds) or not loses_nothing(len(seeds) - 1):
        return seeds
    return seeds[: bisect_left(range(len(seeds) - 1), True, key=loses_nothing)]


def _rough_length(run: Run, ranking: Vertices, stoppable: bool) -> int:
    evaluator = cast(SampledEvaluator, run.evaluator)

    def seems_enough(length: int) -> bool:
        if stoppable and run.halted:
            return True
        return bool(evaluator.rewards(ranking[:length], CHOOSING, 0, FIRST_TRIALS).mean() >= run.problem.goal.need)

    return _narrowed(seems_enough, -1, len(ranking), ROUGH_PRECISION)


class _Curves:
    """For each trial, the rewards of all the `lengths` around a guess.

    Where some trials collapse, many lengths must each be given many trials. One cascade then does for them all.
    """

    def __init__(self, run: Run, ranking: Vertices, guess: int) -> None:
        self.run, self.ranking = run, run.problem.with_required(ranking)
        count = math.ceil(2 * math.log(WINDOW) / PRECISION)
        self.lengths = distinct(np.geomspace((guess + 1) / WINDOW, (guess + 1) * WINDOW, count).astype(np.int64))
        self.lengths = distinct(np.minimum(self.lengths, len(ranking)))
        self.table = np.empty((0, len(self.lengths)), np.int64)

    def rounded(self, length: int) -> int:
        """Down to one of `lengths`, if it is among them."""
        place = np.searchsorted(self.lengths, length, "right") - 1
        return int(self.lengths[place]) if self.lengths[0] <= length <= self.lengths[-1] else length

    def rewards(self, length: int, first: int, count: int) -> np.ndarray:
        if (missing := first + count - len(self.table)) > 0:
            drawn = streams(self.run.seed, CHOOSING, len(self.table), missing)
            parts = self.run.workers.map(self._rows, np.array_split(drawn, self.run.workers.count))
            self.table = np.concatenate([self.table, *parts])
        return self.table[first : first + count, np.searchsorted(self.lengths, length)]

    def _rows(self, drawn: Words) -> np.ndarray:
        problem, rows = self.run.problem, np.zeros((len(drawn), len(self.lengths)), np.int64)
        lengths, state = self.lengths + len(problem.required), new_cascade(problem.threshold)
        prefix_rewards(problem.model, self.ranking, lengths, drawn, state, rows, self.run.halt)
        return rows


def _confirmed_length(run: Run, ranking: Vertices, guess: int, trials: float) -> int | None:
    evaluator, curves = cast(SampledEvaluator, run.evaluator), _Curves(run, ranking, guess)
    # A full block of trials shows how many there is time for.
    evaluator.rewards(
        ranking[: curves.lengths[-1]], CHOOSING, 0, min(evaluator.chunk, evaluator.reported_trials), run.halt
    )
    # Both ways give the same numbers, so it does not matter that the clock chooses.
    watch, uses_curves = Stopwatch(), not run.problem.timed and not run.problem.coins
    if uses_curves:
        curves.rewards(guess, 0, FEWEST_TRIALS)
        uses_curves = watch.seconds < CURVE_WORTH * FEWEST_TRIALS * evaluator.trial_seconds

    def suffices(length: int) -> bool:
        length = curves.rounded(length)
        known = partial(curves.rewards, length) if uses_curves and length in curves.lengths else None
        run.count_evaluations(1)
        return not run.halted and evaluator.suffices(ranking[:length], run.halt, trials, known)

    length = _shortest(suffices, guess, len(ranking))
    return None if length is None else curves.rounded(length)


def _shortest(suffices: Callable[[int], bool], guess: int, longest: int) -> int | None:
    # Ever longer strides lead away from the guess, until a length that is short and one that is enough are known.
    stride = math.ceil(ROUGH_PRECISION * guess + 0.5)
    if suffices(guess):
        enough = guess
        while (short := max(enough - stride, -1)) >= 0 and suffices(short):
            enough, stride = short, 2 * stride
    else:
        short = guess
        while short < longest and not suffices(enough := min(short + stride, longest)):
            short, stride = enough, 2 * stride
        if short == longest:
            return None
    return _narrowed(suffices, short, enough, PRECISION)


def _narrowed(is_enough: Callable[[int], bool], short: int, enough: int, precision: float) -> int:
    """Bisect on a logarithmic scale, and return a length that is enough."""
    while enough - short > max(1, precision * enough):
        middle = min(max(int(math.sqrt((short + 2) * (enough + 2))) - 2, short + 1), enough - 1)
        short, enough = (short, middle) if is_enough(middle) else (middle, enough)
    return enough
