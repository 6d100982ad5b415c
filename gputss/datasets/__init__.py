"""The paper's graphs from SNAP (Leskovec and Krevl, snap.stanford.edu/data), downloaded once into a cache."""

import os
from dataclasses import replace
from pathlib import Path

import platformdirs

from ..errors import InputError
from ..graph import Graph
from ..io.graph_files import read_file
from ..io.objects import edges_of
from ..io.options import ReadOptions
from .catalog import DATASETS, Dataset
from .download import download
from .synthetic import clustered_edges

__all__ = ["available", "load"]

SNAP_URL = "https://snap.stanford.edu/data"


def available() -> list[Dataset]:
    """The data sets that `load` can download.

    Examples
    --------
    >>> import gputss
    >>> "com-dblp" in [dataset.name for dataset in gputss.datasets.available()]
    True
    """
    return [item for item in DATASETS if item.snap_path]


def cache_path(dataset: Dataset) -> Path:
    root = os.environ.get("GPUTSS_CACHE") or platformdirs.user_cache_path("gputss")
    return Path(os.path.expanduser(root), "datasets", Path(dataset.snap_path or "").name)


def load(name: str, *, directed: bool = False) -> Graph:
    """A data set, downloaded on first use. GPUTSS_CACHE moves the cache, and GPUTSS_SNAP_URL names a mirror.

    Parameters
    ----------
    name
        One of `available`, in any case, or ``example`` for a small synthetic graph.
    directed
        Let influence follow the arrows.

    Raises
    ------
    InputError
        If the name is unknown, the download fails, or the file does not have the published counts.

    Examples
    --------
    >>> import gputss
    >>> gputss.datasets.load("example").num_vertices
    499
    """
    if name == "example":
        return edges_of(clustered_edges(500, 2_000), ReadOptions()).to_graph("example", directed)
    dataset = next(
        (item for item in available() if name.lower() in (item.name.lower(), item.name.lower().removesuffix("_edges"))),
        None,
    )
    if dataset is None:
        raise InputError(f"unknown data set {name!r}: use {', '.join(item.name for item in available())}")
    path = cache_path(dataset)
    fresh = not path.exists()
    if fresh:
        download(f"{os.environ.get('GPUTSS_SNAP_URL', SNAP_URL).rstrip('/')}/{dataset.snap_path}", path)
    try:
        graph = read_file(path, ReadOptions(member=dataset.member), directed)
        _check_counts(dataset, edges_of(graph, ReadOptions()).to_graph(graph.name, False) if directed else graph, path)
    except InputError as error:
        if fresh:
            path.unlink()
        raise InputError(
            f"{error}; {'the download was discarded' if fresh else 'delete it to download it again'}"
        ) from None
    return replace(graph, name=dataset.name)


def _check_counts(dataset: Dataset, graph: Graph, path: Path) -> None:
    if (graph.num_vertices, graph.num_edges) != (dataset.vertices, dataset.edges):
        raise InputError(
            f"{path}: {dataset.name} has {dataset.vertices:,} vertices and {dataset.edges:,} edges, "
            f"but this file has {graph.num_vertices:,} and {graph.num_edges:,}"
        )
