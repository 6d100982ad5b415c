"""The two ways in: from a path, and from anything."""

import logging
import os
from collections.abc import Sequence
from typing import Any

from ..errors import InputError
from ..graph import Graph
from .document import Document, ReadOptions
from .formats import FORMATS
from .objects import edges_of
from .sniff import detect_format

GraphLike = Any
"""A Graph, a path, or an object that `as_graph` takes."""

log = logging.getLogger("gputss")


def read_graph(
    path: str | os.PathLike[str],
    *,
    directed: bool = False,
    format: str | None = None,
    columns: Sequence[str | int] | str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    comments: str | None = None,
    encoding: str | None = None,
    member: str | None = None,
    check_counts: bool = True,
) -> Graph:
    """Read a graph file, packed or not. What is dropped or assumed is logged and kept in `Graph.notes`.

    Parameters
    ----------
    path
        A file, ``-`` for standard input, ``snap:NAME`` for a data set, or ``example`` for a small built-in graph.
    directed
        Let influence follow the arrows. By default edges are undirected.
    format
        A name from docs/input.md, in place of detection.
    columns
        The names, or positions from 1, of the two columns that hold an edge's ends.
    delimiter, header, comments
        What separates fields; whether the first line is names or counts; the characters that start a comment.
    encoding, member
        The text encoding, and the file to take from an archive.
    check_counts
        False reads a file even though its declared counts disagree with its content.

    Raises
    ------
    InputError
        If the file is missing, damaged or ambiguous. The message names the line, and the option that settles it.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"read_graph takes a path, not a {type(path).__name__}; as_graph takes objects")
    if isinstance(path, str) and (path == "example" or path.startswith("snap:")) and not os.path.isfile(path):
        from .. import datasets

        return datasets.load(path.removeprefix("snap:"), directed=directed)
    if format is not None and format not in FORMATS:
        raise InputError(f"unknown format {format!r}: use {', '.join(FORMATS)}")
    options = ReadOptions(format, columns, delimiter, header, comments, encoding, member, check_counts)
    document = Document.open(path, options)
    edges = FORMATS[format or detect_format(document)](document)
    name, notes = document.where, list(dict.fromkeys(document.notes))
    del document  # The text is as large as the graph that is about to be built.
    if not len(edges.labels):
        notes.append("it holds no vertices")
    return _announced(edges.to_graph(name, directed, notes))


def as_graph(
    source: GraphLike,
    *,
    directed: bool | None = None,
    columns: Sequence[str | int] | str | None = None,
    name: str | None = None,
) -> Graph:
    """Convert anything that gputss takes as a graph.

    That is a path, a NetworkX or igraph graph, a SciPy sparse matrix (labels 0..n-1), a NumPy or CuPy array of
    shape (edges, 2), a pandas, Polars or cuDF frame, or pairs of labels. Edges are undirected unless `directed` is
    true; a `Graph` keeps its own direction. `name` is what results call an object.
    """
    if isinstance(source, Graph):
        if directed in (None, source.directed):
            return source
        if directed:
            raise InputError(
                f"{source.name} was read as undirected and has lost its arrows; read it with directed=True"
            )
        name = name or source.name
    if isinstance(source, str | os.PathLike):
        return read_graph(source, directed=bool(directed), columns=columns)
    return _announced(edges_of(source, columns).to_graph(name or "graph", bool(directed)))


def _announced(graph: Graph) -> Graph:
    for note in graph.notes:
        log.warning("%s: %s", graph.name, note)
    return graph
