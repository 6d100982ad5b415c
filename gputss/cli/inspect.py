"""The commands that only look: verify, info and datasets."""

import json
from argparse import Namespace
from typing import Any

import numpy as np

from .. import datasets as downloads
from .. import spread
from ..graph import arc_tails
from ..problem.statement import NOUNS, Statement
from ..report import verifications
from ..text import aligned, printable, some_of
from . import groups, options
from .problem import add_problem, problem_from, statement_from
from .status import FAILED, OK


def register(commands: Any) -> None:
    parser = options.add_command(commands, "verify", verify)
    options.add_graph(parser)
    parser.add_argument("seeds", metavar="SEEDS", help="a text, CSV or JSON file of labels")
    add_problem(parser)
    parser.add_argument(
        "--output",
        "-o",
        metavar="FILE",
        help="each vertex's round and activators as .csv, .xlsx, .json or text, or a page that plays them as .html",
    )
    parser.add_argument("--json", action="store_true", help="print all that as JSON")

    parser = options.add_command(commands, "info", info)
    options.add_graph(parser)
    add_problem(parser)
    parser.add_argument("--json", action="store_true")

    options.add_command(commands, "datasets", datasets)


def verify(arguments: Namespace) -> int:
    """Check that a seed set activates every vertex, or meets the problem's goal: exit 0 if it does, 1 if not.

    gputss verify example seeds.txt --output cascade.html
    """
    if groups.is_split(arguments):
        return groups.verify(arguments)
    options.check_output(arguments.output)
    problem = problem_from(arguments)
    outcome = spread.verify(problem, groups.seeds_for(problem, arguments.seeds))
    print(verifications.as_json(outcome).rstrip() if arguments.json else printable(str(outcome)))
    if arguments.output:
        verifications.write_verification(problem, outcome, arguments.output)
    return OK if outcome else FAILED


def info(arguments: Namespace) -> int:
    """Show what was read from a file, what was dropped, and each part's column, range and total.

    gputss info friends.csv --reverse --costs people.csv:price
    """
    if groups.is_split(arguments):
        return groups.info(arguments)
    statement = statement_from(arguments)
    graph, parts = statement.graph, _parts(statement)
    degree = np.diff(graph.csr.start)
    facts = {
        "vertices": graph.num_vertices,
        "edges": graph.num_edges,
        "directed": graph.directed,
        "isolated": int(((degree == 0) & (np.diff(graph.sources.start) == 0)).sum()),
        "max_degree": int(degree.max(initial=0)),
        "dropped_loops": graph.dropped_loops,
        "dropped_duplicates": graph.dropped_duplicates,
        "attributes": list(graph.attributes),
        "fingerprint": graph.fingerprint,
    }
    if arguments.json:
        print(
            json.dumps(
                {**facts, "notes": graph.notes, "parts": parts, "reading": graph.reading and graph.reading.to_dict()}
            )
        )
    else:
        facts["attributes"] = ", ".join(graph.attributes) or "none"
        print(aligned([[name.replace("_", " "), printable(str(value))] for name, value in facts.items()], 2), end="")
        print(f"\n{graph.reading}" if graph.reading else "", end="")
        rows = [[name, *map(_cell, part.values())] for name, part in parts.items()]
        print("\n" + aligned([["part", "source", "column", "least", "most", "total"], *rows], 3), end="")
    return OK


def _parts(statement: Statement) -> dict[str, dict[str, Any]]:
    def facts(source: str, column: str, values: np.ndarray) -> dict[str, Any]:
        least, most = (values.min().item(), values.max().item()) if len(values) else (None, None)
        return {"source": source, "column": column or None, "least": least, "most": most, "total": values.sum().item()}

    graph, parts = statement.graph, {}
    for name in ("thresholds", *NOUNS):
        if given := getattr(statement, name):
            parts[name] = facts(given.name, given.column, given.values)
    if graph.weights is not None:
        once = graph.directed | (arc_tails(graph.csr) < graph.csr.neighbours)
        parts["weights"] = facts(graph.name, graph.weights_origin, graph.weights[once])
    for name in ("required", "forbidden"):
        if count := len(getattr(statement, name)):
            parts[name] = {
                **facts(some_of(graph.labels_of(getattr(statement, name)[:11])), "", np.empty(0)),
                "total": count,
            }
    return parts


def _cell(value: Any) -> str:
    return "" if value is None else printable(value) if isinstance(value, str) else f"{value:,.10g}"


def datasets(arguments: Namespace) -> int:
    """List the graphs that snap:NAME downloads, with their best published sizes.

    gputss datasets
    """
    rows = []
    for item in downloads.available():
        cached = "yes" if downloads.cache_path(item).exists() else "no"
        record = "none" if item.record is None else f"{item.record:,}"
        rows.append([item.name, f"{item.vertices:,}", f"{item.edges:,}", record, cached])
    print(aligned([["name", "vertices", "edges", "record", "cached"], *rows], 1), end="")
    return OK
