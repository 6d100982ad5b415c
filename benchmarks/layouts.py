"""Making a problem of an instance. docs/benchmarks.md describes the files."""

import json
from collections.abc import Callable
from pathlib import Path

import networkx as nx
import numpy as np

import gputss
from gputss import Problem
from gputss.datasets.synthetic import AMAZON_EDGES, AMAZON_VERTICES, clustered_edges

from .instances import Instance, content_of


def _below_degree(path: Path, directed: bool, by: int) -> Problem:
    graph = gputss.read_graph(path, directed=directed)
    return Problem(graph, np.maximum(np.diff(graph.sources.start).astype(np.int64) - by, 0))


def _domination(path: Path, threshold: int) -> Problem:
    graph = gputss.read_graph(path)
    return Problem(graph, np.full(graph.num_vertices, threshold), max_rounds=1)


def _lines(path: Path) -> list[list[str]]:
    return [line.split() for line in content_of(path).decode().splitlines() if line.strip()]


def _costs(path: Path) -> Problem:
    *edges, costs, thresholds = _lines(path)
    graph = gputss.as_graph(np.array(edges, np.int64), vertices=range(len(costs)))
    return Problem(graph, np.array(thresholds, np.int64), np.array(costs, np.int64))


def _coverage(path: Path) -> Problem:
    lines = _lines(path)
    # Weights are whole, so a threshold of 1 asks for one active in-neighbour, as their 0 does.
    thresholds = {int(line[1]): max(int(line[2]), 1) for line in lines if line[0] == "a"}
    arcs = [tuple(map(int, line[1:])) for line in lines if line[0] == "i"]
    graph = gputss.as_graph(arcs, vertices=list(thresholds), weights=True, directed=True)
    return Problem(graph, thresholds, coverage=0.75)


def _budget(path: Path, name: str) -> Problem:
    record = next(record for record in map(json.loads, content_of(path).splitlines()) if record["name"] == name)
    size = len(record["cost"])
    graph = gputss.as_graph(record["arcs"], vertices=range(size), weights=True, directed=True)
    return Problem(graph, [1] * size, record["cost"], record["reward"], budget=record["budget"])


def _regular(vertices: int, degree: int = 5) -> gputss.Graph:
    """Pair up stubs at random until the pairing has no loop or repeat."""
    generator = np.random.default_rng(0)
    while True:
        graph = gputss.as_graph(generator.permutation(np.repeat(np.arange(vertices), degree)).reshape(-1, 2))
        if not graph.dropped_loops and not graph.dropped_duplicates:
            return graph


def _shuffled(graph: nx.Graph) -> np.ndarray:
    edges = np.array(nx.convert_node_labels_to_integers(graph).edges)
    return np.random.default_rng(0).permutation(len(graph))[edges]


READERS: dict[str, Callable[[Path, str], Problem]] = {
    "graph": lambda path, _: Problem(gputss.read_graph(path)),
    "degree": lambda path, _: _below_degree(path, False, 0),
    "degree-1": lambda path, _: _below_degree(path, False, 1),
    "in-degree": lambda path, _: _below_degree(path, True, 0),
    "domination": lambda path, threshold: _domination(path, int(threshold)),
    "costs": lambda path, _: _costs(path),
    "coverage": lambda path, _: _coverage(path),
    "budget": _budget,
    "villages": lambda path, _: gputss.pool(path, by="village"),
}
"""They take the file, and what follows a colon in the layout or else the instance's name."""
GENERATORS: dict[str, Callable[[int], object]] = {
    "synthetic": lambda size: clustered_edges(size, round(size * AMAZON_EDGES / AMAZON_VERTICES)),
    "regular": _regular,
    "grids": lambda count: nx.disjoint_union_all([nx.grid_2d_graph(5, 5)] * count),
    "cycle": lambda size: _shuffled(nx.cycle_graph(size)),
    "grid": lambda side: _shuffled(nx.grid_2d_graph(side, side)),
}


def problem_of(instance: Instance, path: Path | None) -> Problem:
    kind, _, argument = instance.layout.partition(":")
    if path is None:
        return Problem(gputss.as_graph(GENERATORS[kind](int(argument))))
    return READERS[kind](path, argument or instance.name)
