"""Graphs held by other libraries. They are recognised by their shape, so none of those libraries is imported."""

from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from ..errors import InputError
from ..graph import Graph, arc_tails
from .edges import Edges, attribute_columns, from_integers, from_pairs, label_array
from .formats.table import read_frame
from .matrices import WIDE, Grid, from_matrix, has_matrix_pattern
from .options import ReadOptions
from .tables.frame import from_polars
from .weights import as_float, from_attributes, unnamed


def packages_of(value: Any) -> set[str]:
    return {kind.__module__.partition(".")[0] for kind in type(value).__mro__}


def name_of(source: Any) -> str:
    """What an object calls itself."""
    packages, name = packages_of(source), None
    if isinstance(source, Graph) or "networkx" in packages:
        name = getattr(source, "name", None)
    elif "igraph" in packages and "name" in source.attributes():
        name = source["name"]
    return name if isinstance(name, str) and name else "graph"


def edges_of(source: Any, options: ReadOptions) -> Edges:
    packages = packages_of(source)
    if isinstance(source, Graph):
        edges = Edges(
            arc_tails(source.csr),
            source.csr.neighbours,
            source.label_array,
            source.directed,
            source.attributes,
            source.weights,
            weights_origin=source.weights_origin,
        )
        return edges if source.directed else edges.only(edges.tails < edges.heads)
    if "networkx" in packages and hasattr(source, "nodes"):
        return _from_networkx(source, options)
    if "igraph" in packages:
        return _from_igraph(source, options)
    if hasattr(source, "tocoo"):
        return from_matrix(source.get() if "cupyx" in packages else source, "the matrix", options)
    if packages & {"pandas", "cudf"} and hasattr(source, "columns"):
        return read_frame(source, options, "the frame")
    if "polars" in packages:
        return read_frame(from_polars(source.lazy().collect()), options, "the frame")
    if "cupy" in packages or isinstance(source, np.ndarray):
        return from_array(np.asarray(source.get() if "cupy" in packages else source), options, "the array")
    edge_view = "networkx" in packages and "Edge" in type(source).__name__
    if edge_view or (
        isinstance(source, Iterable) and not isinstance(source, bytes | Mapping) and not hasattr(source, "read")
    ):
        edges = _from_rows(list(source), options)
        edges.arrows = type(source).__name__.startswith(("In", "Out")) if edge_view else edges.arrows
        return edges
    raise InputError(
        f"cannot take a {type(source).__name__} as a graph: give a path, a NetworkX or igraph graph, "
        "a matrix, a frame, an edge array or pairs of labels"
    )


def _from_networkx(graph: Any, options: ReadOptions) -> Edges:
    number = {node: position for position, node in enumerate(graph.nodes)}
    ends = np.fromiter((number[end] for edge in graph.edges() for end in edge), np.uint32)
    records = [edge[-1] for edge in graph.edges(data=True)] if options.weights else []
    attributes = attribute_columns([data for _, data in graph.nodes(data=True)])
    edges = Edges(ends[0::2], ends[1::2], label_array(number), graph.is_directed(), attributes)
    return edges.weighed(from_attributes(records, options.weights, name_of(graph)))


def _from_igraph(graph: Any, options: ReadOptions) -> Edges:
    ends = np.array(graph.get_edgelist(), np.uint32).reshape(-1, 2)
    attributes = {name: graph.vs[name] for name in graph.vs.attributes()}
    names = attributes.get("name", [])
    labels = label_array(names if len(set(names) - {None}) == graph.vcount() else range(graph.vcount()))
    records = [edge.attributes() for edge in graph.es] if options.weights else []
    edges = Edges(ends[:, 0], ends[:, 1], labels, graph.is_directed(), attributes)
    return edges.weighed(from_attributes(records, options.weights, name_of(graph)))


def from_array(array: np.ndarray, options: ReadOptions, where: str, first_label: int = 0) -> Edges:
    """An array of edges, one to a row, or a dense matrix."""
    if array.ndim == 2 and array.size and array.dtype.kind in "biuf":
        height, width = array.shape
        if height == width == 2:
            is_matrix = array.dtype.kind == "b" or Grid(array, None, None, where, ReadOptions()).edges() is not None
        else:
            is_matrix = (height == width and (width != 3 or has_matrix_pattern(array))) or (
                options.bipartite and width != 2
            )
        if is_matrix:
            return from_matrix(array, where, options, first_label)
    weights = None
    if options.weights and array.ndim == 2 and array.shape[1] == 3:
        array, weights = (
            array[:, :2],
            unnamed(np.array([as_float(value) for value in array[:, 2]]), options.weights, where),
        )
    if array.size and (array.ndim != 2 or array.shape[1] != 2):
        raise InputError(
            f"{where}: an edge array has shape (edges, 2) and an adjacency matrix is square, not {array.shape}; "
            "transpose it, take two of its columns, or give --bipartite for a two-mode matrix"
        )
    array = array.reshape(-1, 2)
    if array.dtype.kind == "f" and np.all((np.abs(array) < 2**53) & (array == np.floor(array))):
        array = array.astype(np.int64)
    edges = from_integers(array[:, 0], array[:, 1]) if array.dtype.kind in "iu" else from_pairs(array.tolist())
    edges.weights = weights
    return edges.two_sided() if options.bipartite else edges


def _from_rows(rows: list[Any], options: ReadOptions) -> Edges:
    """Pairs of labels, or a matrix as a list of lists."""
    square = len(rows) > 2 and all(isinstance(row, list | np.ndarray) and len(row) == len(rows) for row in rows)
    if square and all(isinstance(cell, Real) for row in rows for cell in row):
        values = np.array(rows, np.float64)
        if len(rows) >= WIDE - 1 or has_matrix_pattern(values):
            return from_matrix(values, "the matrix", options)
    edges = from_pairs(rows)
    extras = (tuple(row)[2:] for row in rows) if options.weights else ()
    records = [
        extra[0] if extra and isinstance(extra[0], Mapping) else dict(zip(["weight"], extra, strict=False))
        for extra in extras
    ]
    edges = edges.weighed(from_attributes(records, options.weights, "the edges"))
    return edges.two_sided() if options.bipartite else edges
