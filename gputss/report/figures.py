"""A batch's plots, for its page or as files."""

import os
from pathlib import Path
from typing import Any, NamedTuple

from ..batch import Batch
from ..batch.contests import Contest, Sweep, contests, sweeps
from ..comparison import across_groups
from ..errors import InputError
from ..output.atomic import write_atomically
from ..text import file_name_part, short_names
from . import comparisons
from .plots import plot_contest, plot_overview, plot_sweep, saved


class Figures(NamedTuple):
    """Matplotlib figures. An algorithm has one colour in all of them."""

    overview: Any
    """None if there is only one algorithm."""
    sweeps: list[tuple[Sweep, Any]]
    contests: list[tuple[Contest, Any]]


def figures(batch: Batch) -> Figures:
    found = contests(batch.results)
    algorithms = dict.fromkeys(name for contest in found for name in contest.by_algorithm)
    colour_of = {name: f"C{position % 10}" for position, name in enumerate(algorithms)}
    return Figures(
        plot_overview(found, colour_of) if len(algorithms) > 1 else None,
        [(sweep, plot_sweep(sweep, colour_of)) for sweep in sweeps(found)],
        [(contest, plot_contest(contest, colour_of)) for contest in found],
    )


def write_figures(batch: Batch, path: str | os.PathLike[str], kind: str) -> list[Path]:
    """The first plot goes to `path`, and each of the others to a file beside it that is named after what it shows."""
    drawn, first = figures(batch), Path(path)
    short = short_names(contest.graph for contest, _ in drawn.contests)
    titled = [("groups", comparisons.plot(across))] if (across := across_groups(batch)) else []
    titled += [] if drawn.overview is None else [("overview", drawn.overview)]
    titled += [(f"{short[sweep.contests[0].graph]} by {sweep.part}", figure) for sweep, figure in drawn.sweeps]
    titled += [(f"{short[contest.graph]} {contest.results[0].variant}", figure) for contest, figure in drawn.contests]
    if not titled:
        raise InputError("there is nothing to plot, as no run has finished")
    paths = [first]
    for number, (title, _) in enumerate(titled[1:], 2):
        paths.append(first.with_stem(f"{first.stem}-{number}-{file_name_part(title)}"))
    for target, (_, figure) in zip(paths, titled, strict=True):
        write_atomically(target, [saved(figure, kind)])
    return paths
