"""KONECT: an edge list under ``% sym|asym|bip weights`` and, often, ``% edges vertices vertices``."""

import re

import numpy as np

from ..counts import check_edge_count, with_declared_vertices
from ..document import Document
from ..edges import Edges, label_array
from ..layout import detect_layout
from ..table import read_table

HEADER = re.compile(rb"\s*%\s*(sym|asym|bip)\b.*\s*(?:%\s*(\d+)\s+(\d+)\s+(\d+))?")


def read(document: Document) -> Edges:
    header = HEADER.match(document.text)
    if header is None:
        raise document.error("a KONECT file starts with '% sym', '% asym' or '% bip'", 1)
    edges = read_table(document, detect_layout(document))
    if header[1] == b"bip":
        document.note("the graph is bipartite, so labels got the prefix L or R for their side")
        edges = _two_sided(edges)
    edges.arrows = header[1] == b"asym"
    if header[2]:
        check_edge_count(document, edges, int(header[2]), 2)
        if header[1] != b"bip":
            edges = with_declared_vertices(document, edges, max(int(header[3]), int(header[4])), 2)
    return edges


def _two_sided(edges: Edges) -> Edges:
    """Each column has its own numbering."""
    (left, tails), (right, heads) = (np.unique(end, return_inverse=True) for end in (edges.tails, edges.heads))
    labels = [f"L{label}" for label in edges.labels[left]] + [f"R{label}" for label in edges.labels[right]]
    return Edges(tails, heads + len(left), label_array(labels))
