"""Choosing a prefix of a ranking under uncertainty. In any one trial, a longer prefix never brings less."""

import math
from bisect import bisect_left
from collections.abc import Callable
from typing import cast

from ..engine.run import Run
from ..engine.sampled import FIRST_TRIALS, SampledEvaluator
from ..engine.trials import CHOOSING
from ..kernels.arrays import Vertices

PRECISION = 0.002
"""The share of its length to which the shortest prefix is found."""
ROUGH_PRECISION = 0.01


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


def _confirmed_length(run: Run, ranking: Vertices, guess: int, trials: float) -> int | None:
    evaluator = cast(SampledEvaluator, run.evaluator)

    def suffices(length: int) -> bool:
        run.count_evaluations(1)
        return not run.halted and evaluator.suffices(ranking[:length], run.halt, trials)

    # Ever longer strides lead away from the guess, until a length that is short and one that is enough are known.
    stride = math.ceil(ROUGH_PRECISION * guess + 0.5)
    if suffices(guess):
        enough = guess
        while (short := max(enough - stride, -1)) >= 0 and suffices(short):
            enough, stride = short, 2 * stride
    else:
        short = guess
        while short < len(ranking) and not suffices(enough := min(short + stride, len(ranking))):
            short, stride = enough, 2 * stride
        if short == len(ranking):
            return None
    return _narrowed(suffices, short, enough, PRECISION)


def _narrowed(is_enough: Callable[[int], bool], short: int, enough: int, precision: float) -> int:
    """Bisect on a logarithmic scale, and return a length that is enough."""
    while enough - short > max(1, precision * enough):
        middle = min(max(int(math.sqrt((short + 2) * (enough + 2))) - 2, short + 1), enough - 1)
        short, enough = (short, middle) if is_enough(middle) else (middle, enough)
    return enough
