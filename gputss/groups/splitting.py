"""Making a problem of each group, or one of all groups together."""

import logging
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields, replace
from typing import Any

import numpy as np

from ..errors import InputError
from ..graph import Graph, arc_tails
from ..io.edges import Edges, label_array
from ..io.graph_files import read_groups
from ..io.options import ReadOptions, codes, conditions
from ..io.vertex_files import read_vertices
from ..problem import Problem
from ..problem.statement import AS_FRACTIONS, Statement, state
from ..read import with_isolated
from ..text import some_of
from .parts import SEED_RULES, Sharer, without_edges

log = logging.getLogger("gputss")


class Groups(dict[str, Problem]):
    """From each group's name to its problem."""

    def __init__(self, by: str) -> None:
        self.by = by
        self.left_out: dict[str, str] = {}
        """The groups that have no problem, each with the reason."""


def split(source: Any, by: str, *, vertices: Any = None, directed: bool = False, **parts: Any) -> Groups:
    """Make a problem of each group of a table's rows. Labels may begin anew in each group.

    Parameters
    ----------
    source
        A file or a frame, with a row for each edge or person.
    by
        The column that names each row's group.
    vertices
        A file that lists everyone, so that some may have no edge.
    directed, parts
        Whatever `read_graph` and `Problem` take. A table about the vertices is split too, if it has the column `by`.

    Returns
    -------
    dict
        From each group's name, as text, to its `Problem`. `solve_batch` takes it. A group that has no edges, or whose
        problem cannot be stated, is named in a warning and in the dict's `left_out`.

    Raises
    ------
    InputError
        If the table cannot be read, no group has a problem, or a table about the vertices lacks the column `by` while
        labels repeat between groups.

    Examples
    --------
    >>> import gputss, pandas
    >>> ties = pandas.DataFrame({"village": ["a", "a", "b"], "from": [1, 2, 1], "to": [2, 3, 2]})
    >>> problems = gputss.split(ties, by="village", budget=1)
    >>> {name: problem.graph.num_vertices for name, problem in problems.items()}
    {'a': 3, 'b': 2}
    """
    groups = Groups(by)
    graphs, shared = graphs_and_parts(source, by, vertices, directed, parts, groups.left_out)
    with said_once():
        for name, graph in graphs.items():
            try:
                groups[name] = Problem(graph, **{part: sharer.of(name, graph) for part, sharer in shared.items()})
            except InputError as error:
                groups.left_out[name] = str(error)
    if not groups:
        raise InputError(next(iter(groups.left_out.values()), f"{by}: the table has no rows"))
    _warn_of(groups.left_out, by)
    if small := [name for name, problem in groups.items() if _pays_for_everyone(problem)]:
        log.warning("%s %s: too small for the budget, which pays for every allowed vertex", by, some_of(small))
    return groups


def _warn_of(left_out: Mapping[str, str], by: str) -> None:
    for name, reason in left_out.items():
        log.warning("%s %s is left out: %s", by, name, reason)


def _pays_for_everyone(problem: Problem) -> bool:
    numbered = problem.numbered
    return numbered.goal.has_budget and numbered.cost(numbered.candidates) <= numbered.goal.budget


def pool(source: Any, by: str, *, vertices: Any = None, directed: bool = False, **parts: Any) -> Problem:
    """Make one problem of all groups, so that they share one budget or coverage.

    Each label is a pair of the group's name and the vertex's own label.

    Parameters
    ----------
    source, by, vertices, directed, parts
        As in `split`.

    Raises
    ------
    InputError
        As `split` does, and also if any one group's values cannot be used.

    Examples
    --------
    >>> import gputss, pandas
    >>> ties = pandas.DataFrame({"village": ["a", "b"], "from": [1, 1], "to": [2, 2]})
    >>> gputss.pool(ties, by="village", budget=1).graph.labels
    [('a', 1), ('a', 2), ('b', 1), ('b', 2)]
    """
    left_out: dict[str, str] = {}
    graphs, shared = graphs_and_parts(source, by, vertices, directed, parts, left_out)
    _warn_of(left_out, by)
    by_label = {part: sharer for part, sharer in shared.items() if sharer.is_by_label}
    with said_once():
        statements = {
            name: state(graph, {part: sharer.of(name, graph) for part, sharer in by_label.items()}, warn=False)
            for name, graph in graphs.items()
        }
    pooled = {part: _pooled(part, statements) if part in by_label else sharer.given for part, sharer in shared.items()}
    # A table of numbers may have added vertices that have no edge.
    return Problem(_side_by_side({name: statement.graph for name, statement in statements.items()}), **pooled)


def _pooled(part: str, statements: Mapping[str, Statement]) -> Any:
    """One part of all groups, under the pooled labels."""
    if part in SEED_RULES:
        return [(name, label) for name, own in statements.items() for label in own.graph.labels_of(getattr(own, part))]
    pooled: dict[Any, Any] = {}
    for name, own in statements.items():
        numbers: Any = own.thresholds.source if part == "fractions" else getattr(own, part).values
        pooled |= {(name, label): number for label, number in zip(own.graph.labels, numbers, strict=True)}
    return pooled


def _side_by_side(graphs: Mapping[str, Graph]) -> Graph:
    first, offsets = next(iter(graphs.values())), np.cumsum([0, *(graph.num_vertices for graph in graphs.values())])
    ends = [
        np.stack([arc_tails(graph.csr), graph.csr.neighbours]) + offset
        for graph, offset in zip(graphs.values(), offsets, strict=False)
    ]
    (tails, heads), weights = np.concatenate(ends, axis=1), [graph.weights for graph in graphs.values()]
    labels = label_array((name, label) for name, graph in graphs.items() for label in graph.labels)
    edges = Edges(tails, heads, labels, weights=None if first.weights is None else np.concatenate(weights))  # type: ignore[arg-type]
    assert first.reading
    edges.reading = replace(first.reading, group=None, rows={}, flags=(*first.reading.flags, "--pooled"))
    name = first.name.rpartition(f", {first.reading.by} ")[0]
    graph = (edges if first.directed else edges.only(tails < heads)).to_graph(name, first.directed)
    return replace(graph, weights_name=first.weights_name)


def members_of(pooled: Graph) -> dict[str, Graph]:
    """Each group's vertices under their own labels, without edges."""
    labels: dict[str, list[Any]] = {}
    for name, label in pooled.labels:
        labels.setdefault(name, []).append(label)
    return {name: without_edges(own, f"{pooled.name}, group {name}") for name, own in labels.items()}


def graphs_and_parts(
    source: Any, by: str, vertices: Any, directed: bool, parts: dict[str, Any], left_out: dict[str, str]
) -> tuple[dict[str, Graph], dict[str, Sharer]]:
    """Each group's graph, and what gives each group its share of the problem's parts."""
    reading = {item.name: parts[item.name] for item in fields(ReadOptions) if item.name in parts}
    reading |= {"by": by, "where": conditions(parts.get("where")), "missing": codes(parts.get("missing"))}
    options = ReadOptions(**reading)
    if options.sum_directions and not options.count_repeats:
        options = replace(options, weights=options.weights or True)
    with said_once():
        graphs = read_groups(source, options, directed or options.reverse)
        if not graphs:
            raise InputError(f"{source if isinstance(source, str | os.PathLike) else 'the frame'}: it has no rows")
        if vertices is not None:
            everyone = Sharer("vertices", vertices, by, graphs)
            if not everyone.tables:
                raise InputError(f"the list of vertices must be a file with the column {by!r}")
            for name, graph in graphs.items():
                graphs[name] = with_isolated(graph, read_vertices(everyone.of(name, graph), graph), os.fspath(vertices))
            # With a condition on the rows, a group without edges may be one that was not asked for.
            if not options.where:
                left_out |= dict.fromkeys([name for name in everyone.tables if name not in graphs], "it has no edges")
    given = {part: value for part, value in parts.items() if part == "weights" or part not in reading}
    thresholds = given.get("thresholds")
    if isinstance(thresholds, str) and thresholds.startswith(AS_FRACTIONS) and given.get("fractions") is None:
        given["fractions"] = given.pop("thresholds").removeprefix(AS_FRACTIONS)
    shared = {part: Sharer(part, value, by, graphs) for part, value in given.items()}
    if not any(column.lower() == by.lower() for column, _ in options.where):
        for part in shared.keys() & SEED_RULES:
            shared[part].warn_of_unknown_groups()
    return graphs, shared


@contextmanager
def said_once() -> Iterator[None]:
    """Of warnings that differ only in their figures and labels, the first stands for all."""
    alike: dict[Any, list[str]] = {}

    def gather(record: logging.LogRecord) -> bool:
        if record.levelno != logging.WARNING:
            return True
        text = record.getMessage()
        words = [word for word in text.partition(": ")[2].partition(":")[0].split() if word.isalpha()]
        alike.setdefault(tuple(word.removesuffix("s") for word in words[:6]), []).append(text)
        return False

    log.addFilter(gather)
    try:
        yield
    finally:
        log.removeFilter(gather)
        for first, *others in (dict.fromkeys(texts) for texts in alike.values()):
            log.warning("%s%s", first, f" (and {len(others):,} more like it)" if others else "")
