"""What a trial draws for one vertex. The CPU and GPU kernels both call these, in integers, so they agree bit for bit.

A trial is a stream of the generator, and a vertex's *word* is at the position of its number in that stream. The word's
low half decides whether it accepts. Its high half picks a *variate* from the distribution that all vertices share, and
the vertex's *rule* stretches that into its own threshold. Only this module and `quantiles.py` know how.
"""

from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from .arrays import Amounts, Counts, Mask, Vertices, Words
from .quantiles import UNIFORM, VARIATES, interpolated, place_of, variate, variates
from .rng import draw

CERTAIN_ODDS = 1 << 32
NO_ARCS, ONE_ARC, EACH_ARC = range(3)
"""Some models are the same as drawing *live* arcs, along which activation always passes. In the linear threshold model
at most ONE_ARC into a vertex is live, and in the independent cascade EACH_ARC may be."""
_LOW, _STEP, _SHIFT, _LEAST, _MOST = range(5)
"""A rule's threshold is (LOW + STEP x variate) >> SHIFT, kept from LEAST to MOST."""
_MAGNITUDE_BITS = 61

Rule = tuple[int, int, int, int, int]


class Chance(NamedTuple):
    """An empty array stands for the plain case."""

    odds: Amounts = np.empty(0, np.int64)
    """That each vertex accepts to be a seed, out of CERTAIN_ODDS."""
    rules: Amounts = np.empty((0, 5), np.int64)
    quantiles: Amounts = UNIFORM
    live_arcs: int = NO_ARCS
    arc_odds: Vertices = np.empty(0, np.uint32)
    """In the independent cascade model, that each arc is live. Whole cascades then toss coins, and use no rules."""

    @property
    def draws_thresholds(self) -> bool:
        return len(self.rules) > 0

    def least(self, threshold: Counts) -> Counts:
        """The lowest threshold that each vertex can have. `threshold` is what it has if none are drawn."""
        return self.rules[:, _LEAST].astype(threshold.dtype) if self.draws_thresholds else threshold

    def most(self, threshold: Counts) -> Counts:
        return self.rules[:, _MOST].astype(threshold.dtype) if self.draws_thresholds else threshold

    def of(self, vertices: Vertices) -> "Chance":
        """For some of the vertices, numbered in that order."""
        odds, rules = (part[vertices] if len(part) else part for part in (self.odds, self.rules))
        return self._replace(odds=odds, rules=rules, arc_odds=CERTAIN.arc_odds)


CERTAIN = Chance()


def fixed(threshold: Counts) -> Chance:
    """Rules that always give these thresholds."""
    none = np.zeros_like(threshold)
    return Chance(rules=np.column_stack([threshold, none, none, threshold, threshold]).astype(np.int64))


def centred(centre: np.ndarray, reach: np.ndarray, least: np.ndarray, most: np.ndarray) -> Chance:
    """Thresholds that are uniform within `reach` of `centre`, rounded up, and kept from `least` to `most`."""
    shift = _shift_for(np.abs(centre) + reach)
    step = np.maximum(np.ldexp(2 * reach / VARIATES, shift), 1).astype(np.int64)
    low = np.ldexp(centre, shift).astype(np.int64) - step * (VARIATES - 1) // 2
    return _rounded_up(low, step, shift, least, most, UNIFORM)


def scaled(quantiles: Amounts, scale: np.ndarray, least: np.ndarray, most: np.ndarray) -> Chance:
    """Thresholds of `scale` times the variate over VARIATES, rounded up, and kept from `least` to `most`."""
    shift = _shift_for(scale)
    # Rounding the step down keeps a draw that equals a whole number from being rounded up past it.
    step = np.ldexp(scale / VARIATES, shift).astype(np.int64)
    return _rounded_up(np.zeros_like(step), step, shift, least, most, quantiles)


def _shift_for(largest: np.ndarray) -> np.ndarray:
    return _MAGNITUDE_BITS - np.frexp(largest + 1)[1].astype(np.int64)


def _rounded_up(
    low: Amounts, step: Amounts, shift: Amounts, least: np.ndarray, most: np.ndarray, quantiles: Amounts
) -> Chance:
    low = low + (np.int64(1) << shift) - 1
    ends = [
        np.clip((low + step * end) >> shift, least, most) for end in variates(np.array([0, VARIATES - 1]), quantiles)
    ]
    return Chance(rules=np.column_stack([low, step, shift, *ends]).astype(np.int64), quantiles=quantiles)


@register_jitable
def accepts(word: np.uint64, odds: int) -> bool:
    return np.int64(word & np.uint64(0xFFFFFFFF)) < odds


@register_jitable
def rule_of(rules: Amounts, vertex: int | np.integer) -> Rule:
    return rules[vertex, _LOW], rules[vertex, _STEP], rules[vertex, _SHIFT], rules[vertex, _LEAST], rules[vertex, _MOST]


@register_jitable
def fixed_rule(threshold: int) -> Rule:
    return np.int64(threshold), np.int64(0), np.int64(0), np.int64(threshold), np.int64(threshold)


@register_jitable
def ends_of(rule: Rule) -> tuple[int, int]:
    """The lowest and the highest threshold that it gives."""
    return rule[_LEAST], rule[_MOST]


@register_jitable
def drawn_threshold(word: np.uint64, rule: Rule, quantiles: Amounts) -> int:
    return _stretched(variate(np.int64(word >> np.uint64(32)), quantiles), rule)


@register_jitable
def draw_for_many(
    streams: Words, vertex: int | np.integer, rule: Rule, quantiles: Amounts, thresholds: Amounts
) -> None:
    """One vertex's threshold in several trials. As separate loops, the steps take half the time."""
    count = np.uint64(len(streams))
    for trial in range(count):
        thresholds[trial] = draw(streams[trial], vertex) >> np.uint64(32)
    if len(quantiles) > 1:
        for trial in range(count):
            thresholds[trial] = place_of(thresholds[trial])
        for trial in range(count):
            thresholds[trial] = interpolated(thresholds[trial], quantiles)
    for trial in range(count):
        thresholds[trial] = _stretched(thresholds[trial], rule)


@register_jitable
def _stretched(value: int, rule: Rule) -> int:
    low, step, shift, least, most = rule
    return min(max((low + step * value) >> shift, least), most)


def trial_of(chance: Chance, threshold: Counts, stream: np.uint64) -> tuple[Counts, Mask]:
    """Every vertex's threshold in one trial, and whether it would accept; in NumPy, to check the kernels by."""
    with np.errstate(over="ignore"):
        words = np.asarray(draw(stream, np.arange(len(threshold), dtype=np.uint64)))
    low_half, high_half = (words % 2**32).astype(np.int64), (words >> np.uint64(32)).astype(np.int64)
    if chance.draws_thresholds:
        low, step, shift, least, most = chance.rules.T
        drawn = (low + step * variates(high_half, chance.quantiles)) >> shift
        threshold = np.clip(drawn, least, most).astype(threshold.dtype)
    return threshold, low_half < (chance.odds if len(chance.odds) else CERTAIN_ODDS)
