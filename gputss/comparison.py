"""Strategies compared across groups. Each group counts once, and the intervals are over groups."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from .engine.intervals import CONFIDENCE
from .result import Result


class Estimate(NamedTuple):
    mean: float
    low: float
    high: float
    """Student's interval, which is NaN for a single group."""

    @classmethod
    def of(cls, values: np.ndarray) -> "Estimate":
        from scipy.special import stdtrit

        mean, count = float(values.mean()), len(values)
        margin = (
            stdtrit(count - 1, (1 + CONFIDENCE) / 2) * values.std(ddof=1) / math.sqrt(count) if count > 1 else math.nan
        )
        return cls(mean, mean - float(margin), mean + float(margin))


class Strategy(NamedTuple):
    name: str
    shares: np.ndarray
    """In each group."""
    share: Estimate
    difference: Estimate
    """From the best strategy's share in the same group."""


class Comparison(NamedTuple):
    title: str
    measure: str
    groups: list[str]
    strategies: list[Strategy]
    """The best first."""
    left_out: list[str]
    """The groups in which some strategy has no figure."""


def compare(title: str, measure: str, shares: Mapping[str, Mapping[str, float]], sign: int = 1) -> Comparison | None:
    """`shares` is by strategy and then by group. With a `sign` of -1, less is better. None if no group has them all."""
    everywhere = list(dict.fromkeys(group for own in shares.values() for group in own))
    if not (groups := [group for group in everywhere if all(group in own for own in shares.values())]):
        return None
    rows = {name: np.array([own[group] for group in groups]) for name, own in shares.items()}
    ranked = sorted(rows, key=lambda name: -sign * rows[name].mean())
    strategies = [
        Strategy(name, rows[name], Estimate.of(rows[name]), Estimate.of(rows[name] - rows[ranked[0]]))
        for name in ranked
    ]
    return Comparison(title, measure, groups, strategies, [group for group in everywhere if group not in groups])


def across_groups(results: Iterable[Result]) -> list[Comparison]:
    """One for each problem that was put to groups. A strategy's runs in a group are averaged."""
    runs: dict[tuple[str, bool], dict[str, dict[str, list[float]]]] = defaultdict(
        lambda: defaultdict(lambda: defaultdict(list))
    )
    for result in results:
        if result.reading and result.reading.get("group") is not None and result.goal_met:
            # Groups differ in how many of their vertices are required or forbidden.
            parts = [f"{name}={value}" for name, value in result.parts.items() if name not in ("required", "forbidden")]
            seeks_reward = result.goal.figure == "reward"
            reward = result.strategy["reward"] if result.strategy else result.reward
            share = reward / (result.total_reward or 1) if seeks_reward else result.size / max(result.vertices, 1)
            title = " ".join([f"by {result.reading['by']}:", result.thresholds, *parts])
            runs[title, seeks_reward][result.algorithm][result.reading["group"]].append(share)
    found = []
    for (title, seeks_reward), by_name in runs.items():
        shares = {name: {group: float(np.mean(own)) for group, own in each.items()} for name, each in by_name.items()}
        found.append(
            compare(title, "share reached" if seeks_reward else "share seeded", shares, 1 if seeks_reward else -1)
        )
    return [comparison for comparison in found if comparison]
