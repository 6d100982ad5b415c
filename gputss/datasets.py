"""The paper's graphs from SNAP (Leskovec and Krevl, snap.stanford.edu/data), downloaded once into a cache."""

import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import platformdirs

from .catalog import DATASETS, Dataset
from .errors import InputError, StorageError
from .graph import Graph
from .io import as_graph, read_graph
from .io.atomic import write_atomically
from .synthetic import clustered_edges

__all__ = ["available", "load"]

SNAP_URL = "https://snap.stanford.edu/data"
TIMEOUT_SECONDS = 30


def available() -> list[Dataset]:
    """The data sets that `load` can download."""
    return [item for item in DATASETS if item.snap_path]


def cache_path(dataset: Dataset) -> Path:
    root = os.environ.get("GPUTSS_CACHE") or platformdirs.user_cache_path("gputss")
    return Path(root, "datasets", Path(dataset.snap_path or "").name)


def load(name: str, *, directed: bool = False) -> Graph:
    """A data set by name, in any case, or ``example`` for a small synthetic graph.

    The variable GPUTSS_CACHE moves the cache, and GPUTSS_SNAP_URL names a mirror. Raises `InputError` if the name
    is unknown, the download fails, or the file does not have the published numbers of vertices and edges.
    """
    if name == "example":
        return as_graph(clustered_edges(500, 2_000), directed=directed, name="example")
    dataset = next(
        (item for item in available() if name.lower() in (item.name.lower(), item.name.lower().removesuffix("_edges"))),
        None,
    )
    if dataset is None:
        raise InputError(f"unknown data set {name!r}: use {', '.join(item.name for item in available())}")
    path = cache_path(dataset)
    fresh = not path.exists()
    if fresh:
        _download(f"{os.environ.get('GPUTSS_SNAP_URL', SNAP_URL).rstrip('/')}/{dataset.snap_path}", path)
    try:
        graph = read_graph(path, member=dataset.member, directed=directed)
        _check_counts(dataset, as_graph(graph, directed=False), path)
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


def _download(url: str, path: Path) -> None:
    from http.client import HTTPException
    from urllib.request import urlopen

    from tqdm import tqdm

    def chunks() -> Iterator[bytes]:
        try:
            with urlopen(url, timeout=TIMEOUT_SECONDS) as response:
                expected, received = int(response.headers.get("Content-Length") or 0), 0
                with tqdm(total=expected or None, desc=path.name, unit="B", unit_scale=True, disable=None) as bar:
                    while chunk := response.read(1 << 16):
                        received += len(chunk)
                        bar.update(len(chunk))
                        yield chunk
            if received < expected:
                raise HTTPException(f"it broke off after {received:,} of {expected:,} bytes")
        except (OSError, HTTPException, ValueError) as error:
            raise InputError(f"cannot download {url} ({error}); fetch it elsewhere and save it as {path}") from None

    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StorageError(f"cannot make {path.parent}: {error.strerror}; set GPUTSS_CACHE to another folder") from None
    write_atomically(path, chunks())
