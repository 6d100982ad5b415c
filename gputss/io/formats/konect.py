"""KONECT: an edge list under ``% sym|asym|bip weights`` and, often, ``% edges vertices vertices``."""

import re
from dataclasses import replace

import numpy as np

from ..edges import Edges
from ..files.input_file import InputFile
from ..tables.apply import apply, checked_rows
from ..tables.fields import Row
from ..tables.infer import pairs_in_rows
from ..tables.layout import detect_layout
from ..tables.text import TextTable
from ..weights import Weighed
from ._counts import check_edge_count, with_declared_vertices

HEADER = re.compile(rb"\s*%\s*(sym|asym|bip)\b(.*)\s*(?:%\s*(\d+)\s+(\d+)\s+(\d+))?")


def read(file: InputFile) -> Edges:
    header = HEADER.match(file.text)
    if header is None:
        raise file.error("a KONECT file starts with '% sym', '% asym' or '% bip'", 1)
    layout, is_dynamic = detect_layout(table := TextTable(file)), b"dynamic" in header[2]
    if is_dynamic or layout.width == 2:
        table.file = replace(file, options=replace(file.options, weights=None))
    reading, _ = pairs_in_rows(table, layout, False)
    edges = apply(table, reading, layout)
    if file.options.weights and layout.width == 2:
        edges = edges.weighed(Weighed(np.ones(len(edges.tails)), "the number of lines for each pair"))
    if header[1] == b"bip":
        file.note("the graph is bipartite, so labels got the prefix L or R for their side")
        edges = edges.two_sided()
    if header[3]:
        lines, *sizes = (file.integer(count.decode(), "a count", 2) for count in header.groups()[2:])
        check_edge_count(file, edges, lines, 2)
        if header[1] != b"bip":
            edges = with_declared_vertices(file, edges, max(sizes), 2)
    edges.reading = edges.reading and replace(edges.reading, shape="konect")
    edges.arrows = header[1] == b"asym"
    if header[1] == b"sym" and edges.weights is not None:
        edges = edges.adding_up(True)
    return (
        _at_the_end(file, list(checked_rows(table, reading, layout)), edges)
        if is_dynamic and layout.width > 2
        else edges
    )


def _at_the_end(file: InputFile, rows: list[Row], edges: Edges) -> Edges:
    """In a dynamic file +1 adds an edge and -1 removes it, so the last event of each pair decides."""
    added = np.array([file.number(row.at(2), "+1 or -1", row.line) > 0 for row in rows])
    order = np.argsort([file.number(row.at(3) or "0", "a time", row.line) for row in rows], kind="stable")
    ends = np.stack([edges.tails, edges.heads]).astype(np.int64)
    low, high = ends if edges.arrows else np.sort(ends, axis=0)
    last = order[::-1][np.unique((low * len(edges.labels) + high)[order[::-1]], return_index=True)[1]]
    if removed := int(np.sum(~added[last])):
        file.note(f"read the graph as it is after the last event, without the {removed:,} edges that were removed")
    return edges.only(last[added[last]])
