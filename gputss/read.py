"""The ways in: graphs from paths and from objects, and seed sets."""

import logging
import os
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from . import datasets
from .backends import check_backend
from .engine.limits import whole
from .errors import InputError
from .graph import Graph
from .io import vertex_files
from .io.edges import label_array
from .io.graph_files import finished, read_file
from .io.objects import edges_of, name_of
from .io.options import ReadOptions, Weights, codes, conditions
from .io.weights import OWN_NAMES
from .text import some_of

log = logging.getLogger("gputss")

GraphLike = Any
"""A Graph, a path, or an object that `as_graph` takes."""
VertexList = Iterable[Hashable] | os.PathLike[str]
Where = Mapping[str, Any] | Iterable[str] | None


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
    bipartite: bool = False,
    labels: str | None = None,
    weights: Weights = None,
    backend: str = "auto",
    device: int = 0,
    vertices: VertexList | None = None,
    split: str | None = None,
    reverse: bool = False,
    count_repeats: bool = False,
    sum_directions: bool = False,
    where: Where = None,
    missing: Any = None,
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
        The names, or positions from 1, of the two columns that hold an edge's ends. With more, or a pattern such as
        ``friend*``, edges run from the first to each of the others.
    delimiter
        What separates fields.
    header
        Whether the first line is names or counts.
    comments
        The characters that start a comment.
    encoding
        Of the text.
    member
        The file, sheet or matrix to take from an archive or workbook.
    check_counts
        False reads a file even though its declared counts disagree with its content.
    bipartite
        Keep the two columns' ids apart, or a matrix's rows and columns, by the prefixes L and R.
    labels
        The vertex attribute to take labels from.
    weights
        The column or edge attribute that holds the weights, or True for the file's own. By default they are ignored.
    backend, device
        Unless the backend is ``cpu``, cuDF may parse a huge table of text labels on the GPU of this number.
    vertices
        All labels, so that some may have no edge; or a file of them, as ``people.csv`` or ``people.csv:id``.
    split
        What separates several names in one cell; "" keeps cells whole.
    reverse
        Let influence run against the arrows, as it does from those who are named in a survey. It implies `directed`.
    count_repeats
        Take the number of rows for each pair as its weight.
    sum_directions
        Give an undirected edge the sum of the weights of its two directions. It implies `weights`.
    where
        Keep only some rows of a table, as ``{"village": 3}`` or ``"village=3"``. A column may have several values.
    missing
        The codes for no answer, such as ``[99, -9]``. A row with one at an end is no edge.

    Raises
    ------
    InputError
        If the file is missing, damaged or ambiguous. The message names the line, and the option that settles it.

    Examples
    --------
    >>> import gputss
    >>> from pathlib import Path
    >>> _ = Path("ties.csv").write_text("from,to,wave\\nAda,Ben,1\\nBen,Cy,2\\n")
    >>> gputss.read_graph("ties.csv", where={"wave": 2}).labels
    ['Ben', 'Cy']
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"read_graph takes a path, not a {type(path).__name__}; as_graph takes objects")
    check_backend(backend)
    options = ReadOptions(
        format, columns, delimiter, header, comments, encoding, member, check_counts, bipartite, labels, weights
    )
    options = replace(options, backend=backend, device=whole("device", device), split=split)
    options = replace(options, reverse=reverse, count_repeats=count_repeats, sum_directions=sum_directions)
    options = replace(options, where=conditions(where), missing=codes(missing))
    return _with_vertices(path, options, directed, None, vertices)


def read_if_path(source: GraphLike, directed: bool | None, backend: str, device: int = 0) -> GraphLike:
    """For calls that take both a graph and a backend, so that reading keeps to it."""
    is_path = isinstance(source, str | os.PathLike)
    return read_graph(source, directed=bool(directed), backend=backend, device=device) if is_path else source


def read_seeds(path: str | os.PathLike[str], graph: GraphLike) -> list[Any]:
    """The seeds in a file that `write_result` wrote, in a plain list of labels, or in one column of a table.

    Parameters
    ----------
    path
        The file, or ``FILE:COLUMN``. The column may hold labels, or flags such as yes and no.
    graph
        Whose labels they are.

    Raises
    ------
    InputError
        If a seed is not a label of the graph, or the file can be read in several ways.

    Examples
    --------
    >>> import gputss
    >>> from pathlib import Path
    >>> _ = Path("people.csv").write_text("name,leader\\na,no\\nb,yes\\nc,no\\n")
    >>> gputss.read_seeds("people.csv:leader", gputss.as_graph([("a", "b"), ("b", "c")]))
    ['b']
    """
    return vertex_files.read_seeds(path, as_graph(graph))


def _data_set(path: object, directed: bool) -> Graph | None:
    if isinstance(path, str) and (path == "example" or path.startswith("snap:")) and not os.path.isfile(path):
        return datasets.load(path.removeprefix("snap:"), directed=directed)
    return None


def as_graph(
    source: GraphLike,
    *,
    directed: bool | None = None,
    columns: Sequence[str | int] | str | None = None,
    name: str | None = None,
    vertices: VertexList | None = None,
    bipartite: bool = False,
    labels: str | None = None,
    weights: Weights = None,
    format: str | None = None,
    split: str | None = None,
    reverse: bool = False,
    count_repeats: bool = False,
    sum_directions: bool = False,
    where: Where = None,
    missing: Any = None,
) -> Graph:
    """Convert anything that gputss takes as a graph.

    Parameters
    ----------
    source
        A path, a NetworkX or igraph graph, a sparse or dense matrix (labels 0..n-1), a NumPy or CuPy array of shape
        (edges, 2), a pandas, Polars or cuDF frame of edges or of a matrix, or pairs of labels.
    directed
        By default edges are undirected, and a `Graph` keeps its own direction.
    name
        What results call the graph.
    vertices
        All labels, in their order, so that some may have no edge.
    columns, bipartite, labels, weights, format, split, reverse, count_repeats, sum_directions, where, missing
        As in `read_graph`.

    Raises
    ------
    InputError
        If it is no graph, or can be read in several ways. The message names the option that settles it.

    Examples
    --------
    >>> import gputss
    >>> gputss.as_graph([("a", "b")], vertices=["a", "b", "c"]).num_vertices
    3
    """
    options = ReadOptions(columns=columns, bipartite=bipartite, labels=labels, weights=weights, format=format)
    options = replace(options, split=split, reverse=reverse, count_repeats=count_repeats, sum_directions=sum_directions)
    options = replace(options, where=conditions(where), missing=codes(missing))
    return _with_vertices(source, options, directed, name, vertices)


def with_isolated(graph: Graph, labels: list[Any], where: str) -> Graph:
    """With the vertices that a table lists besides the graph's own."""
    if not labels:
        return graph
    note = f"added {len(labels):,} of its rows as vertices that have no edge: {some_of(labels)}"
    log.warning("%s: %s", where, note)
    return replace(graph.with_isolated(label_array(labels)), notes=(*graph.notes, f"{where}: {note}"))


def _with_vertices(
    source: Any, options: ReadOptions, directed: bool | None, name: str | None, vertices: VertexList | None
) -> Graph:
    directed = options.reverse or directed
    if options.sum_directions and not options.count_repeats:
        options = replace(options, weights=options.weights or True)
        directed = bool(directed)
    if not isinstance(vertices, str | os.PathLike):
        return _converted(source, options, directed, name, None if vertices is None else list(vertices))
    graph = _converted(source, options, directed, name, None)
    return with_isolated(graph, vertex_files.read_vertices(vertices, graph), os.fspath(vertices))


def _converted(
    source: Any, options: ReadOptions, directed: bool | None, name: str | None, vertices: list[Any] | None
) -> Graph:
    source = _data_set(source, bool(directed)) or source
    if isinstance(getattr(source, "graph", None), Graph):
        source = source.graph
    if isinstance(source, Graph):
        if options.weights and not _has_weights(source, options.weights):
            source = _with_weights(source, options.weights)
        if directed and not source.directed:
            raise InputError(
                f"{source.name} was read as undirected and has lost its arrows; read it with directed=True"
            )
        directed = source.directed if directed is None else directed
        changed = options.labels is not None or options.bipartite or options.reverse or options.count_repeats
        changed |= bool(options.grouping or options.missing)
        if directed == source.directed and vertices is None and not changed:
            return replace(source, name=name) if name else source
    if isinstance(source, str | os.PathLike):
        graph = read_file(source, options, bool(directed), vertices)
    else:
        graph = _from_object(source, options, bool(directed), name or name_of(source), vertices)

    def reread(weights: Weights) -> Graph:
        return _converted(source, replace(options, weights=weights), directed, name, vertices)

    # A source that is used up, or has no room for weights, is let go.
    spent = (
        isinstance(source, Iterator)
        or (isinstance(source, str) and source == "-")
        or getattr(source, "shape", ())[1:] == (2,)
    )
    weights_name = options.weights if isinstance(options.weights, str) else getattr(source, "weights_name", None)
    return replace(graph, name=name or graph.name, reread=None if spent else reread, weights_name=weights_name)


def _from_object(source: Any, options: ReadOptions, directed: bool, name: str, vertices: list[Any] | None) -> Graph:
    edges = finished(edges_of(source, options), options, directed, name, "object")
    return (edges if vertices is None else edges.on_vertices(vertices, name)).to_graph(name, directed)


def _has_weights(graph: Graph, wanted: Weights) -> bool:
    if graph.weights is None:
        return False
    if graph.weights_name is None and graph.reread is None:
        return wanted is True or str(wanted).lower() in OWN_NAMES
    return wanted is True or wanted == graph.weights_name


def _with_weights(graph: Graph, weights: Weights) -> Graph:
    if graph.reread is None:
        had = "without edge weights" if graph.weights is None else "with other weights"
        raise InputError(f"{graph.name} was read {had}; read its source with weights={weights!r}")
    weighted = graph.reread(weights)
    if weighted.labels != graph.labels:
        raise InputError(f"the source of {graph.name} has changed since it was read")
    return replace(weighted, name=graph.name)
