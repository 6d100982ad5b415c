"""Where to draw a network: its vertices, or its communities if there are too many. igraph does the work."""

import os
import pickle
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..errors import GputssError, needing
from ..graph import Graph, arc_tails
from ..kernels.arrays import NO_HALT
from ..kernels.cpu.reducing.cluster import community_order

MOST_VERTICES = 3_000
MOST_COMMUNITIES = 300
"""The smaller ones are drawn as one."""
MOST_CLUSTERED = 1_500_000
"""Edges. A larger graph is cut into equal parts, along the order in which the search numbers its communities."""
MOST_LINKS = 20_000
LINKS_OF_A_COMMUNITY = 3


class Drawing(NamedTuple):
    dot_of: np.ndarray
    """For each vertex, the dot that stands for it."""
    places: np.ndarray
    """x and y of each dot, from 0 to 1."""
    links: np.ndarray
    """Pairs of dots."""
    has_rest: bool = False
    """Whether the last dot is all the smaller communities."""


def _by_igraph(job: str, size: int, edges: np.ndarray) -> np.ndarray:
    """Have placing.py do one of its jobs."""
    command = [sys.executable, "-P", str(Path(__file__).with_name("placing.py"))]
    variables = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    question = pickle.dumps((job, size, edges))
    # In a session of its own, Ctrl-C reaches only this process, which then kills it.
    done = subprocess.run(command, input=question, capture_output=True, env=variables, start_new_session=True)
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2] or f"status {done.returncode}"
        raise GputssError(f"igraph could not draw the graph: {cause}")
    return pickle.loads(done.stdout)


def draw(graph: Graph) -> Drawing:
    check_igraph()
    size, edges = graph.num_vertices, np.stack([arc_tails(graph.csr), graph.csr.neighbours], axis=1)
    edges = edges if graph.directed else edges[edges[:, 0] < edges[:, 1]]
    if size <= MOST_VERTICES:
        shown = np.random.default_rng(0).permutation(edges)[:MOST_LINKS]
        return Drawing(np.arange(size), _places(size, edges), shown)
    if len(edges) <= MOST_CLUSTERED:
        found = _by_igraph("communities", size, edges)
    else:
        found = np.empty(size, np.int64)
        found[community_order(graph.csr, NO_HALT)] = np.arange(size) * MOST_COMMUNITIES // size
    by_size = np.argsort(np.argsort(-np.bincount(found), kind="stable"))
    dot_of = np.minimum(by_size[found], MOST_COMMUNITIES)
    links = _strongest_links(dot_of, edges)
    return Drawing(dot_of, _places(int(dot_of.max()) + 1, links), links, bool(by_size.max() > MOST_COMMUNITIES))


def check_igraph() -> None:
    with needing("igraph", "report", "a page of the cascade"):
        if find_spec("igraph") is None:
            raise ImportError


def _strongest_links(dot_of: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """Nearly all communities touch, so only those are linked that have most edges for their size."""
    sizes = np.bincount(dot_of)
    pairs = dot_of[edges[:, 0]] * len(sizes) + dot_of[edges[:, 1]]
    counts = np.bincount(pairs, minlength=len(sizes) ** 2).reshape(len(sizes), -1)
    strength = (counts + counts.T) / np.sqrt(sizes) * (1 - np.eye(len(sizes)))
    nearest = np.argsort(-strength, axis=1, kind="stable")[:, :LINKS_OF_A_COMMUNITY]
    links = np.stack([np.repeat(np.arange(len(sizes)), nearest.shape[1]), nearest.ravel()], axis=1)
    return np.unique(np.sort(links[strength[tuple(links.T)] > 0], axis=1), axis=0)


def _places(size: int, edges: np.ndarray) -> np.ndarray:
    if not size:
        return np.empty((0, 2))
    places = _by_igraph("layout", size, edges)
    # Stray parts would leave the bulk a speck, so distances from the middle count partly by their rank.
    places -= np.median(places, axis=0)
    distance = np.hypot(*places.T) + 1e-9
    by_rank = np.sqrt((np.argsort(np.argsort(distance)) + 0.5) / len(places))
    places *= ((by_rank + distance / distance.max()) / distance)[:, None]
    return (places - places.min(axis=0)) / np.maximum(np.ptp(places, axis=0), 1e-9)
