"""KONECT: an edge list under ``% sym|asym|bip weights`` and, often, ``% edges vertices vertices``."""

import re

import numpy as np

from ..edges import Edges, label_array
from ..files.input_file import InputFile
from ..tables.layout import detect_layout
from ..tables.parse import read_table
from ._counts import check_edge_count, with_declared_vertices

HEADER = re.compile(rb"\s*%\s*(sym|asym|bip)\b.*\s*(?:%\s*(\d+)\s+(\d+)\s+(\d+))?")


def read(file: InputFile) -> Edges:
    header = HEADER.match(file.text)
    if header is None:
        raise file.error("a KONECT file starts with '% sym', '% asym' or '% bip'", 1)
    edges = read_table(file, detect_layout(file))
    if header[1] == b"bip":
        file.note("the graph is bipartite, so labels got the prefix L or R for their side")
        edges = _two_sided(edges)
    edges.arrows = header[1] == b"asym"
    if header[2]:
        check_edge_count(file, edges, int(header[2]), 2)
        if header[1] != b"bip":
            edges = with_declared_vertices(file, edges, max(int(header[3]), int(header[4])), 2)
    return edges


def _two_sided(edges: Edges) -> Edges:
    """Each column has its own numbering."""
    (left, tails), (right, heads) = (np.unique(end, return_inverse=True) for end in (edges.tails, edges.heads))
    labels = [f"L{label}" for label in edges.labels[left]] + [f"R{label}" for label in edges.labels[right]]
    return Edges(tails, heads + len(left), label_array(labels))
