"""A report's pictures, each as a Matplotlib figure."""

import warnings
from collections import defaultdict
from io import BytesIO
from statistics import fmean
from typing import Any

import numpy as np

from ..batch.carrying import carried_forward
from ..batch.contests import Contest, Sweep, is_one_pass
from ..errors import require
from ..result import Result
from ..simulation import Simulation
from ..text import printable, short_names

MARKERS = "os^DvPX*"
HISTOGRAM_BINS = 50
DOTS_PER_INCH = 200


def new_figure(height: float) -> Any:
    return require("matplotlib.figure", "report", "a plot").Figure(figsize=(10, height), layout="constrained")


def _legend(figure: Any, handles: list[Any], labels: list[str]) -> None:
    for text in figure.legend(handles, map(printable, labels), loc="outside right upper", frameon=False).get_texts():
        text.set_parse_math(False)


def plot_overview(contests: list[Contest], colour_of: dict[str, str]) -> Any:
    """How far each algorithm's mean is behind the best mean, with a row for each problem."""
    figure = new_figure(max(1.3 + 0.36 * len(contests), 0.5 + 0.25 * len(colour_of)))
    axes, handles = figure.subplots(), []
    means = [{name: fmean(each.losses(name)) for name in each.by_algorithm} for each in contests]
    for at, (name, colour) in enumerate(colour_of.items()):
        rows = [row for row, mean in enumerate(means) if name in mean]
        behind = [
            100 * (means[row][name] - min(means[row].values())) / (abs(min(means[row].values())) or 1) for row in rows
        ]
        # Ties would hide each other.
        shift = 0.5 * ((at + 0.5) / len(colour_of) - 0.5)
        handles += axes.plot(behind, np.add(rows, shift), MARKERS[at % len(MARKERS)], color=colour, clip_on=False)
    labels = _differences(contests)
    axes.set_yticks(range(len(contests)), labels, parse_math=False)
    axes.set(
        ylim=(len(contests) - 0.5, -0.5), xlim=(0, max(axes.get_xlim()[1], 1)), xlabel="mean, % behind the best mean"
    )
    axes.grid(axis="y", color="0.9")
    axes.spines[["top", "right"]].set_visible(False)
    _legend(figure, handles, list(colour_of))
    return figure


def _differences(contests: list[Contest]) -> list[str]:
    """For each, just what tells it from the others."""
    short = short_names([each.graph for each in contests])
    described = [
        {
            "graph": short[each.graph],
            "thresholds": each.results[0].thresholds,
            **{name: f"{name}={value}" for name, value in each.results[0].parts.items()},
            "settings": each.settings,
        }
        for each in contests
    ]
    varied = {
        name for words in described for name in words if any(other.get(name) != words[name] for other in described)
    }
    return [
        printable(", ".join(words[name] for name in words if name in (varied or {"graph"}) and words[name]))
        for words in described
    ]


def plot_contest(contest: Contest, colour_of: dict[str, str]) -> Any:
    """Activation, and convergence if any algorithm searches."""
    figure, searched = new_figure(3.4), not all(map(is_one_pass, contest.results))
    *others, activation = figure.subplots(1, 1 + searched, squeeze=False)[0]
    handles, labels = [], list(contest.by_algorithm)
    for name, runs in contest.by_algorithm.items():
        best = min(runs, key=lambda result: result.rank)
        handles += activation.plot(100 * np.cumsum(best.activation) / max(best.vertices, 1), color=colour_of[name])
    activation.set(xlabel="round", ylabel="active vertices (%)", ylim=(0, 102), title="Activation by the best set")
    activation.xaxis.get_major_locator().set_params(integer=True, min_n_ticks=1)
    for convergence in others:
        _plot_convergence(convergence, contest, colour_of)
        if contest.record is not None:
            handles.append(convergence.axhline(contest.record, color="black", linestyle="--", linewidth=0.8))
            labels.append("published record")
    _legend(figure, handles, labels)
    return figure


def plot_sweep(sweep: Sweep, colour_of: dict[str, str]) -> Any:
    """Each algorithm's best set at each point: reward against cost, or else its figure against the part."""
    figure, best_runs = new_figure(3.8), defaultdict(list)
    axes = figure.subplots()
    for contest in sweep.contests:
        for name, runs in contest.by_algorithm.items():
            best_runs[name].append(min(runs, key=lambda result: result.rank))
    points = {name: _sweep_points(sweep.part, runs) for name, runs in best_runs.items()}
    handles, labels = [], list(points)
    hollow: list[Any] = []
    for name, found in points.items():
        handles += axes.plot(*np.array(found)[:, :2].T, "o-", color=colour_of[name])
        for across_at, up_at, is_carried in found:
            hollow += axes.plot(across_at, up_at, "o", color=colour_of[name], mfc="white") if is_carried else []
    if hollow:
        handles, labels = [*handles, hollow[0]], [*labels, "a smaller budget's set"]
    across, up = "cost", "reward"
    if sweep.part != "goal":
        across, up = sweep.part.removeprefix("max_"), _noun([run for each in sweep.contests for run in each.results])
    if sweep.part == "max_rounds":
        limits = sorted({limit for found in points.values() for limit, *_ in found})
        axes.set_xscale("symlog", linthresh=1, linscale=0.3)
        axes.set_xticks(limits, [f"{limit:,}" for limit in limits])
    axes.set(xlabel=across, ylabel=up, title=f"{up.capitalize()} against {across}")
    axes.set_ylim(bottom=0)
    _legend(figure, handles, labels)
    return figure


def _sweep_points(part: str, runs: list[Result]) -> list[tuple[float, float, bool]]:
    """Each with whether it shows the set of a smaller budget."""
    if part != "goal":
        return sorted((run.parts[part], run.value, False) for run in runs)
    # A run may spend less than a smaller budget did, so a set that is carried forward stands at the budget.
    return sorted(
        (run.cost, run.reward, False) if shown is run else (run.budget or 0, shown.reward, True)
        for run, shown in zip(runs, carried_forward(runs), strict=True)
    )


def _noun(results: list[Result]) -> str:
    figure = results[0].goal.figure
    return "seeds" if figure == "cost" and all(result.cost == result.size for result in results) else figure


def plot_simulations(found: list[Simulation]) -> Any:
    figure, handles = new_figure(3.6), []
    curves, spread = figure.subplots(1, 2)
    reach = [100 * each.activated / max(each.graph.num_vertices, 1) for each in found]
    bins = np.histogram_bin_edges(np.concatenate(reach), HISTOGRAM_BINS)
    for each, shares in zip(found, reach, strict=True):
        handles += curves.plot(100 * np.cumsum(each.activation) / max(each.graph.num_vertices, 1))
        weights = np.full(each.trials, 100 / each.trials)
        spread.hist(shares, bins, weights=weights, color=handles[-1].get_color(), alpha=0.55)
    curves.set(xlabel="round", ylabel="active vertices (%)", ylim=(0, None), title="Mean activation")
    curves.xaxis.get_major_locator().set_params(integer=True, min_n_ticks=1)
    spread.set(xlabel="active vertices at the end (%)", ylabel="trials (%)", title="Distribution of reach")
    _legend(figure, handles, [each.name for each in found])
    return figure


def _plot_convergence(axes: Any, contest: Contest, colour_of: dict[str, str]) -> None:
    for name, runs in contest.by_algorithm.items():
        best = min(runs, key=lambda result: result.rank)
        for result in runs:
            steps = [] if is_one_pass(result) else result.history
            seconds, sizes = np.array([*steps, (result.seconds, result.value)]).T
            style = {"color": colour_of[name], "alpha": 1 if result is best else 0.3, "marker": "o", "markersize": 3}
            axes.step(np.maximum(seconds, 1e-4), sizes, where="post", markevery=[-1], **style)
    noun = _noun(contest.results)
    axes.set(xscale="log", xlabel="seconds", ylabel=noun, title="Convergence of every run")
    # At least two decades, so that there are round numbers to label and the minor ticks need none.
    left, right = axes.get_xlim()
    axes.set_xlim(min(left, right / 100), right)
    axes.tick_params(axis="x", which="minor", labelbottom=False)
    axes.yaxis.get_major_locator().set_params(integer=noun == "seeds", min_n_ticks=1)


def saved(figure: Any, kind: str) -> bytes:
    """As pdf, svg or png. The same figure gives the same bytes."""
    from matplotlib import rc_context

    image, undated = BytesIO(), {"pdf": {"CreationDate": None}, "svg": {"Date": None}}.get(kind)
    # Publishers refuse the Type 3 fonts that Matplotlib would put into a PDF.
    with warnings.catch_warnings(), rc_context({"pdf.fonttype": 42, "svg.hashsalt": "gputss"}):
        warnings.filterwarnings("ignore", message="Glyph")
        figure.savefig(image, format=kind, dpi=DOTS_PER_INCH, metadata=undated)
    return image.getvalue()
