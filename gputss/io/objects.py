"""Graphs held by other libraries. They are recognised by their shape, so none of those libraries is imported."""

from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from ..errors import InputError
from ..graph import Graph, arc_tails
from .edges import Edges, attribute_columns, from_integers, from_pairs, label_array
from .frames import from_frame, from_polars
from .matrices import WIDE, Grid, from_matrix, has_matrix_pattern
from .options import ReadOptions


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
            arc_tails(source.csr), source.csr.neighbours, source.label_array, source.directed, source.attributes
        )
        return edges if source.directed else edges.only(edges.tails < edges.heads)
    if "networkx" in packages and hasattr(source, "nodes"):
        return _from_networkx(source)
    if "igraph" in packages:
        return _from_igraph(source)
    if hasattr(source, "tocoo"):
        return from_matrix(source.get() if "cupyx" in packages else source, "the matrix", options.bipartite)
    if packages & {"pandas", "cudf"} and hasattr(source, "columns"):
        return from_frame(source, options, "the frame")
    if "polars" in packages:
        return from_polars(source.lazy().collect(), options)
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


def _from_networkx(graph: Any) -> Edges:
    number = {node: position for position, node in enumerate(graph.nodes)}
    ends = np.fromiter((number[end] for edge in graph.edges() for end in edge), np.uint32)
    attributes = attribute_columns([data for _, data in graph.nodes(data=True)])
    return Edges(ends[0::2], ends[1::2], label_array(number), graph.is_directed(), attributes)


def _from_igraph(graph: Any) -> Edges:
    ends = np.array(graph.get_edgelist(), np.uint32).reshape(-1, 2)
    attributes = {name: graph.vs[name] for name in graph.vs.attributes()}
    names = attributes.get("name", [])
    labels = label_array(names if len(set(names) - {None}) == graph.vcount() else range(graph.vcount()))
    return Edges(ends[:, 0], ends[:, 1], labels, graph.is_directed(), attributes)


def from_array(array: np.ndarray, options: ReadOptions, where: str, first_label: int = 0) -> Edges:
    """An array of edges, one to a row, or a dense matrix."""
    if array.ndim == 2 and array.size and array.dtype.kind in "biuf":
        height, width = array.shape
        if height == width == 2:
            is_matrix = array.dtype.kind == "b" or Grid(array, None, None, where).edges(False) is not None
        else:
            is_matrix = (height == width and (width != 3 or has_matrix_pattern(array))) or (
                options.bipartite and width != 2
            )
        if is_matrix:
            return from_matrix(array, where, options.bipartite, first_label)
    if array.size and (array.ndim != 2 or array.shape[1] != 2):
        raise InputError(
            f"{where}: an edge array has shape (edges, 2) and an adjacency matrix is square, not {array.shape}; "
            "transpose it, take two of its columns, or give --bipartite for a two-mode matrix"
        )
    array = array.reshape(-1, 2)
    if array.dtype.kind == "f" and np.all((np.abs(array) < 2**53) & (array == np.floor(array))):
        array = array.astype(np.int64)
    edges = from_integers(array[:, 0], array[:, 1]) if array.dtype.kind in "iu" else from_pairs(array.tolist())
    return edges.two_sided() if options.bipartite else edges


def _from_rows(rows: list[Any], options: ReadOptions) -> Edges:
    """Pairs of labels, or a matrix as a list of lists."""
    square = len(rows) > 2 and all(isinstance(row, list | np.ndarray) and len(row) == len(rows) for row in rows)
    if square and all(isinstance(cell, Real) for row in rows for cell in row):
        values = np.array(rows, np.float64)
        if len(rows) >= WIDE - 1 or has_matrix_pattern(values):
            return from_matrix(values, "the matrix", options.bipartite)
    edges = from_pairs(rows)
    return edges.two_sided() if options.bipartite else edges
