"""The two ways in: from a path, and from anything."""

import os
from collections.abc import Sequence
from typing import Any

from . import datasets
from .errors import InputError
from .graph import Graph
from .io.files.input_file import ReadOptions
from .io.graph_files import read_file
from .io.objects import edges_of

GraphLike = Any
"""A Graph, a path, or an object that `as_graph` takes."""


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
        return datasets.load(path.removeprefix("snap:"), directed=directed)
    options = ReadOptions(format, columns, delimiter, header, comments, encoding, member, check_counts)
    return read_file(path, options, directed)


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
    return edges_of(source, columns).to_graph(name or "graph", bool(directed))
