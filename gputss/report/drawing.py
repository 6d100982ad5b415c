"""Where to draw a network: its vertices, or its communities if there are too many. igraph does the work."""

import random
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from ..errors import require
from ..graph import Graph, arc_tails

MOST_VERTICES = 3_000
MOST_COMMUNITIES = 300
"""The smaller ones are drawn as one."""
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


@contextmanager
def _seeded_igraph() -> Iterator[Any]:
    igraph = require("igraph", "report", "a page of the cascade")
    igraph.set_random_number_generator(random.Random(0))
    try:
        yield igraph
    finally:
        igraph.set_random_number_generator(random)


def draw(graph: Graph) -> Drawing:
    edges = np.stack([arc_tails(graph.csr), graph.csr.neighbours], axis=1).astype(np.int64)
    edges = edges if graph.directed else edges[edges[:, 0] < edges[:, 1]]
    with _seeded_igraph() as igraph:
        network = igraph.Graph(graph.num_vertices, edges.tolist())
        if graph.num_vertices <= MOST_VERTICES:
            shown = np.random.default_rng(0).permutation(edges)[:MOST_LINKS]
            return Drawing(np.arange(graph.num_vertices), _places(network), shown)
        found = np.array(network.community_leiden("modularity", n_iterations=1).membership)
        by_size = np.argsort(np.argsort(-np.bincount(found), kind="stable"))
        dot_of = np.minimum(by_size[found], MOST_COMMUNITIES)
        links = _strongest_links(dot_of, edges)
        places = _places(igraph.Graph(int(dot_of.max()) + 1, links.tolist()))
    return Drawing(dot_of, places, links, bool(by_size.max() > MOST_COMMUNITIES))


def _strongest_links(dot_of: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """Nearly all communities touch, so only those are linked that have most edges for their size."""
    sizes = np.bincount(dot_of)
    counts = np.zeros((len(sizes), len(sizes)))
    np.add.at(counts, tuple(dot_of[edges].T), 1)
    strength = (counts + counts.T) / np.sqrt(sizes) * (1 - np.eye(len(sizes)))
    nearest = np.argsort(-strength, axis=1, kind="stable")[:, :LINKS_OF_A_COMMUNITY]
    links = np.stack([np.repeat(np.arange(len(sizes)), nearest.shape[1]), nearest.ravel()], axis=1)
    return np.unique(np.sort(links[strength[tuple(links.T)] > 0], axis=1), axis=0)


def _places(network: Any) -> np.ndarray:
    if not network.vcount():
        return np.empty((0, 2))
    places = np.array(
        network.layout_fruchterman_reingold(niter=300 if network.vcount() > 1_000 else 1_000, grid=False).coords
    )
    # Stray parts would leave the bulk a speck, so distances from the middle count partly by their rank.
    places -= np.median(places, axis=0)
    distance = np.hypot(*places.T) + 1e-9
    by_rank = np.sqrt((np.argsort(np.argsort(distance)) + 0.5) / len(places))
    places *= ((by_rank + distance / distance.max()) / distance)[:, None]
    return (places - places.min(axis=0)) / np.maximum(np.ptp(places, axis=0), 1e-9)
