"""One page that plays a cascade on its network."""

import os
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from ..cascade import Cascade
from ..errors import require
from ..output.atomic import write_atomically
from ..output.result_files import label_text
from ..problem import Problem, as_problem
from ..problem.thresholds import MAJORITY, Thresholds
from ..read import GraphLike
from ..spread import Verification, verify
from .drawing import MOST_LINKS, MOST_VERTICES, Drawing, check_igraph, draw
from .page import rendered


def check_installed() -> None:
    """Before a search, which may be long."""
    check_igraph()
    require("jinja2", "report", "a page of the cascade")


def write_cascade(
    graph: GraphLike,
    seeds: Iterable[Hashable],
    path: str | os.PathLike[str],
    thresholds: Thresholds = MAJORITY,
    *,
    directed: bool | None = None,
) -> None:
    """Write one self-contained HTML page that plays the cascade of some seeds. It needs the `report` extra.

    Parameters
    ----------
    graph, thresholds, directed
        As in `solve`.
    seeds
        Labels. They need not meet the goal.
    path
        The page's file.

    Raises
    ------
    InputError
        If a seed is not a label of the graph, or the extra is missing.
    StorageError
        If writing fails.

    Examples
    --------
    >>> import gputss
    >>> gputss.write_cascade([("a", "b"), ("b", "c")], ["a"], "cascade.html")
    """
    problem = as_problem(graph, thresholds, directed)
    write_atomically(path, as_html(problem, verify(problem, seeds)))


def as_html(problem: Problem, outcome: Verification) -> str:
    assert outcome.cascade is not None
    graph, rounds = outcome.cascade
    drawing, grouped = draw(graph), graph.num_vertices > MOST_VERTICES
    data = {
        "grouped": grouped,
        "vertices": graph.num_vertices,
        "places": drawing.places.round(4).tolist(),
        "links": drawing.links.tolist(),
        "curve": np.bincount(rounds[rounds >= 0], minlength=1).cumsum().tolist(),
        "dots": _communities(outcome.cascade, drawing) if grouped else _vertices(problem, outcome.cascade),
    }
    notes = []
    if not grouped and graph.num_edges > MOST_LINKS:
        notes.append(f"A random {MOST_LINKS:,} of the {graph.num_edges:,} edges are drawn.")
    if problem.stated.uncertain:
        fixed = "each threshold is its median" if problem.statement.thresholds.model else "no threshold moves"
        notes.append(f"This is the cascade in which every seed accepts and {fixed}.")
    summary = f"{np.sum(rounds == 0):,} seeds, thresholds {problem.thresholds} {problem.variant}".rstrip()
    name = os.path.basename(graph.name) if os.path.isfile(graph.name) else graph.name
    return rendered("cascade.html", name=name, summary=summary, verdict=str(outcome), notes=notes, data=data)


def _vertices(problem: Problem, cascade: Cascade) -> list[dict[str, Any]]:
    start, activators = cascade.activators()
    thresholds, degree = problem.statement.thresholds.values, np.diff(cascade.graph.csr.start)
    return [
        {
            "label": label_text(label),
            "threshold": f"{thresholds[vertex]:.6g}",
            "degree": int(degree[vertex]),
            "round": int(cascade.rounds[vertex]),
            "activators": activators[start[vertex] : start[vertex + 1]].tolist(),
        }
        for vertex, label in enumerate(cascade.graph.labels)
    ]


def _communities(cascade: Cascade, drawing: Drawing) -> list[dict[str, Any]]:
    graph, rounds = cascade
    by_degree = np.lexsort((-np.diff(graph.csr.start).astype(np.int64), drawing.dot_of))
    dots = []
    for members in np.split(by_degree, np.cumsum(np.bincount(drawing.dot_of))[:-1]):
        changes, counts = np.unique(rounds[members][rounds[members] >= 0], return_counts=True)
        label = "The community around " + ", ".join(map(label_text, graph.labels_of(members[:3])))
        dots.append(
            {"label": label, "size": len(members), "rounds": changes.tolist(), "active": counts.cumsum().tolist()}
        )
    if drawing.has_rest:
        dots[-1]["label"] = "All smaller communities"
    return dots
