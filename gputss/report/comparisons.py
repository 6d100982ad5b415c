"""Strategies across groups, as a table and a figure."""

import math
from typing import Any

import numpy as np

from ..comparison import Comparison, Estimate
from ..text import aligned, printable, some_of
from .plots import new_figure
from .tables import Table


def _range(estimate: Estimate, layout: str) -> str:
    return "" if math.isnan(estimate.low) else f"{100 * estimate.low:{layout}} to {100 * estimate.high:{layout}}"


def display_table(comparison: Comparison) -> Table:
    header = ["strategy", comparison.measure, "95% interval", "against the best", "95% interval"]
    rows = [
        [printable(each.name), f"{each.share.mean:.1%}", _range(each.share, ".1f")]
        + ([f"{100 * each.difference.mean:+.1f}", _range(each.difference, "+.1f")] if place else ["", ""])
        for place, each in enumerate(comparison.strategies)
    ]
    caption = f"{comparison.title}; means over {len(comparison.groups):,} groups, and paired differences in points"
    notes = [f"Left out, as some strategy has no set there: {some_of(comparison.left_out)}"] * bool(comparison.left_out)
    return Table(header, rows, 1, printable(caption), tuple(map(printable, notes)))


def as_text(comparison: Comparison) -> str:
    table = display_table(comparison)
    return aligned([table.header, *table.rows], 1) + "".join(f"{line}\n" for line in (table.caption, *table.notes))


def as_record(comparison: Comparison) -> dict[str, Any]:
    def known(estimate: Estimate) -> dict[str, float | None]:
        return {name: None if math.isnan(value) else value for name, value in estimate._asdict().items()}

    strategies = [
        {
            "name": each.name,
            "shares": each.shares.tolist(),
            "share": known(each.share),
            "difference": known(each.difference),
        }
        for each in comparison.strategies
    ]
    return {**comparison._asdict(), "strategies": strategies}


def plot(comparisons: list[Comparison]) -> Any:
    """A faint dot for each group, and each mean with its interval."""
    heights = [1.3 + 0.42 * len(each.strategies) for each in comparisons]
    figure = new_figure(sum(heights))
    panels = figure.subplots(len(comparisons), 2, squeeze=False, sharey="row", height_ratios=heights)
    for comparison, (left, right) in zip(comparisons, panels, strict=True):
        best = comparison.strategies[0]
        for row, each in enumerate(comparison.strategies):
            scatter = row + np.linspace(-0.2, 0.2, len(each.shares))
            for axes, values, estimate in (
                (left, each.shares, each.share),
                (right, each.shares - best.shares, each.difference),
            ):
                axes.plot(100 * values, scatter, ".", color=f"C{row % 10}", alpha=0.35)
                axes.plot([100 * estimate.low, 100 * estimate.high], [row, row], color="black")
                axes.plot(100 * estimate.mean, row, "o", color="black", markersize=5)
        left.set_yticks(
            range(len(comparison.strategies)),
            [printable(each.name) for each in comparison.strategies],
            parse_math=False,
        )
        left.set(ylim=(len(comparison.strategies) - 0.5, -0.5), xlabel=f"{comparison.measure} (%)")
        left.set_title(printable(comparison.title), loc="left", fontsize="medium", parse_math=False)
        right.set_xlabel(f"difference from {printable(best.name)} in the same group (points)", parse_math=False)
        right.axvline(0, color="0.7", linewidth=0.8, zorder=0)
        for axes in (left, right):
            axes.spines[["top", "right"]].set_visible(False)
    return figure
