"""Random small instances, in the forms that the references and gputss each take."""

from dataclasses import dataclass

import numpy as np
import reference
from hypothesis import strategies as st
from scipy import sparse

import gputss
from gputss.datasets.synthetic import clustered_edges
from gputss.problem import Problem

RUNNING = np.zeros(1, np.uint8)
HALTED = np.ones(1, np.uint8)


@dataclass
class Case:
    out: list
    threshold: list
    directed: bool

    @property
    def size(self):
        return len(self.out)

    @property
    def graph(self):
        matrix = np.zeros((self.size, self.size), np.int8)
        for vertex, targets in enumerate(self.out):
            matrix[vertex, list(targets)] = 1
        return gputss.as_graph(sparse.csr_array(matrix), directed=self.directed)

    @property
    def numbered(self):
        return Problem(self.graph, self.threshold).numbered

    def solve(self, algorithm, **settings):
        return gputss.solve(self.graph, self.threshold, algorithm, **settings)

    def accepts(self, seeds):
        return reference.is_target_set(self.out, self.threshold, [int(seed) for seed in seeds])


def random_case(seed, size):
    """Thresholds are majority, or uniform from 1 to the degree, or uniform from 0 to above the degree."""
    generator = np.random.default_rng(seed)
    directed, kind = bool(generator.random() < 0.3), generator.integers(3)
    arcs = generator.random((size, size)) < generator.uniform(1, 7) / max(size, 1)
    np.fill_diagonal(arcs, False)
    if not directed:
        arcs = np.triu(arcs) | np.triu(arcs).T
    degree = arcs.sum(axis=0)
    choices = ((degree + 1) // 2, generator.integers(1, np.maximum(degree, 1) + 1), generator.integers(0, degree + 3))
    return Case([set(np.flatnonzero(row).tolist()) for row in arcs], choices[kind].tolist(), directed)


seeds = st.integers(0, 2**32)


def cases(largest=30):
    return st.builds(random_case, seeds, st.integers(0, largest))


def clustered(vertices=600, edges=2_400, seed=0):
    return gputss.as_graph(clustered_edges(vertices, edges, seed))


def vertices(items):
    return np.array(list(items), np.uint32)


def edge_set(graph):
    start, neighbours = graph.csr
    pairs = {
        (graph.labels[v], graph.labels[u])
        for v in range(graph.num_vertices)
        for u in neighbours[start[v] : start[v + 1]]
    }
    return pairs if graph.directed else {frozenset(pair) for pair in pairs}


def arc_weights(graph):
    """By the labels of each arc's ends; 1 without weights."""
    tails = np.repeat(np.arange(graph.num_vertices), np.diff(graph.csr.start))
    arcs = zip(graph.labels_of(tails), graph.labels_of(graph.csr.neighbours), strict=True)
    return dict(zip(arcs, np.ones(len(tails)) if graph.weights is None else graph.weights, strict=True))
