"""Graphs held by other libraries. They are recognised by their shape, so none of those libraries is imported."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from ..errors import InputError
from ..graph import Graph, arc_tails, check_size
from .edges import Edges, attribute_columns, encode, from_codes, from_integers, label_array
from .frames import arrows_from, from_frame
from .tables import columns


def edges_of(source: Any, wanted: columns.Columns) -> Edges:
    packages = {kind.__module__.partition(".")[0] for kind in type(source).__mro__}
    if isinstance(source, Graph):
        return Edges(arc_tails(source.csr), source.csr.neighbours, source.label_array, True, source.attributes)
    if "networkx" in packages and hasattr(source, "nodes"):
        return _from_networkx(source)
    if "igraph" in packages:
        return _from_igraph(source)
    if hasattr(source, "tocoo"):
        return _from_sparse(source)
    if packages & {"pandas", "cudf"} and hasattr(source, "columns"):
        return from_frame(source, wanted, "the frame")
    if "polars" in packages:
        return _from_polars(source.lazy().collect(), wanted)
    if "cupy" in packages or isinstance(source, np.ndarray):
        return _from_array(np.asarray(source.get() if "cupy" in packages else source))
    if isinstance(source, Iterable) and not isinstance(source, bytes | Mapping) and not hasattr(source, "read"):
        return _from_pairs(source)
    raise InputError(
        f"cannot take a {type(source).__name__} as a graph: give a path, a NetworkX or igraph graph, "
        "a sparse matrix, a frame, an edge array or pairs of labels"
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


def _from_sparse(matrix: Any) -> Edges:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix is square, but this one has shape {matrix.shape}")
    check_size(matrix.shape[0], matrix.nnz, "the matrix")
    pattern = (matrix.get() if type(matrix).__module__.startswith("cupyx") else matrix).tocsr() != 0
    symmetric = (pattern != pattern.T).nnz == 0
    tails, heads = pattern.nonzero()
    kept = (tails <= heads) | (not symmetric)
    return Edges(tails[kept], heads[kept], np.arange(matrix.shape[0]), not symmetric)


def _from_polars(frame: Any, wanted: columns.Columns) -> Edges:
    tails, heads = (frame.to_series(at) for at in columns.choose(frame.columns, wanted, "the frame"))
    if tails.dtype == heads.dtype and tails.dtype.is_integer() and not (tails.null_count() or heads.null_count()):
        edges = from_integers(tails.to_numpy(), heads.to_numpy())
    else:
        edges = _from_pairs(zip(tails, heads, strict=True))
    if (kind := columns.type_column(frame.columns)) is not None:
        edges.arrows = arrows_from(frame.to_series(kind).to_list())
    return edges


def _from_array(array: np.ndarray) -> Edges:
    if array.size and (array.ndim != 2 or array.shape[1] != 2):
        raise InputError(
            f"an edge array has shape (edges, 2), not {array.shape}; give an adjacency matrix as a SciPy sparse one"
        )
    array = array.reshape(-1, 2)
    if array.dtype.kind == "f" and np.all((np.abs(array) < 2**53) & (array == np.floor(array))):
        array = array.astype(np.int64)
    return from_integers(array[:, 0], array[:, 1]) if array.dtype.kind in "iu" else _from_pairs(array.tolist())


def _from_pairs(pairs: Iterable[Any]) -> Edges:
    def ends() -> Iterator[Any]:
        for row, pair in enumerate(pairs):
            if isinstance(pair, str | bytes) or not hasattr(pair, "__len__") or not 2 <= len(pair) <= 3:
                raise InputError(f"edge {row} is {pair!r}, not a pair of labels")
            for end in tuple(pair)[:2]:
                if end is None or end != end:
                    raise InputError(f"edge {row} lacks a label: {pair!r}")
                yield end

    try:
        return from_codes(*encode(ends()))
    except TypeError as error:
        raise InputError(f"a label cannot be used: {error}") from None
