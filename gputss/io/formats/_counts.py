"""Checking an edge list against the counts that it declares."""

from dataclasses import replace

import numpy as np

from ...graph import csr_from_arcs
from ..edges import Edges
from ..files.input_file import InputFile


def edge_count_fits(edges: Edges, declared: int) -> bool:
    """Files count lines or distinct edges, and some list every edge both ways."""
    rows = len(edges.tails)
    if rows == declared:
        return True
    if rows < declared:
        return False
    distinct = len(csr_from_arcs(len(edges.labels), edges.tails, edges.heads, both_ways=True).neighbours) // 2
    return declared in (distinct, distinct + len(np.unique(edges.tails[edges.tails == edges.heads])))


def check_edge_count(file: InputFile, edges: Edges, declared: int, line: int | None) -> None:
    if not edge_count_fits(edges, declared):
        file.disagree(declared, len(edges.tails), "edges", line)


def numbering_base(edges: Edges, declared: int) -> int | None:
    """1 or 0 if the labels lie in 1..n or 0..n-1; otherwise None."""
    labels = edges.labels
    if not len(labels):
        return 1
    if labels.dtype == object or labels[0] < 0:
        return None
    base = int(labels[0] > 0)
    return base if labels[-1] < declared + base else None


def with_declared_vertices(file: InputFile, edges: Edges, declared: int, line: int | None) -> Edges:
    """Add the vertices that are declared but have no edge."""
    file.check_declared(declared)
    if declared == len(edges.labels):
        return edges
    base = numbering_base(edges, declared)
    if base is None:
        file.disagree(declared, len(edges.labels), "vertices", line)
        return edges
    file.note(f"added {declared - len(edges.labels):,} of the {declared:,} declared vertices that have no edge")
    number = (edges.labels - base).astype(np.uint32)
    return replace(edges, tails=number[edges.tails], heads=number[edges.heads], labels=np.arange(base, declared + base))


def numbered_edges(file: InputFile, ends: np.ndarray, lines: np.ndarray, size: int) -> Edges:
    """Edges whose ends, an array of shape (m, 2), must lie in 1..size."""
    for row in np.flatnonzero(((ends < 1) | (ends > size)).any(axis=1))[:1]:
        raise file.error(
            f"edge {ends[row, 0]} {ends[row, 1]} has an end outside the declared 1..{size}", int(lines[row])
        )
    return Edges(ends[:, 0] - 1, ends[:, 1] - 1, np.arange(1, size + 1))
