"""Convergence and activation plots of one contest, as one SVG image."""

import warnings
from io import BytesIO
from typing import Any

import numpy as np

from ..batch.statistics import Contest
from ..errors import require
from ..text import printable


def plot_contest(contest: Contest, colour_of: dict[str, str]) -> bytes:
    figure = require("matplotlib.figure", "report", "an HTML report").Figure(figsize=(10, 3.4), layout="constrained")
    convergence, activation = figure.subplots(1, 2)
    handles = []
    for name, runs in contest.by_algorithm.items():
        best = min(runs, key=lambda result: result.size)
        for result in runs:
            seconds, sizes = np.array([*result.history, (result.seconds, result.size)]).T
            style = {"color": colour_of[name], "alpha": 1 if result is best else 0.3, "marker": "o", "markersize": 3}
            convergence.step(np.maximum(seconds, 1e-4), sizes, where="post", markevery=[-1], **style)
        shares = 100 * np.cumsum(best.activation) / max(best.vertices, 1)
        handles += activation.plot(shares, color=colour_of[name])
    labels = [printable(name) for name in contest.by_algorithm]
    if contest.record is not None:
        handles.append(convergence.axhline(contest.record, color="black", linestyle="--", linewidth=0.8))
        labels.append("published record")
    convergence.set(xscale="log", xlabel="seconds", ylabel="seeds", title="Convergence of every run")
    # At least two decades, so that there are round numbers to label and the minor ticks need none.
    left, right = convergence.get_xlim()
    convergence.set_xlim(min(left, right / 100), right)
    convergence.tick_params(axis="x", which="minor", labelbottom=False)
    activation.set(xlabel="round", ylabel="active vertices (%)", ylim=(0, 102), title="Activation by the best set")
    for axis in (convergence.yaxis, activation.xaxis):
        axis.get_major_locator().set_params(integer=True)
    for text in figure.legend(handles, labels, loc="outside right upper", frameon=False).get_texts():
        text.set_parse_math(False)
    return _svg(figure)


def _svg(figure: Any) -> bytes:
    image = BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Glyph")
        figure.savefig(image, format="svg", metadata={"Date": None})
    return image.getvalue()
