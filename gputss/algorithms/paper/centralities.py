"""The five centralities that MMAS-Learn's network reads. On a directed graph, each measures how far influence goes."""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ...engine.numbered import NumberedProblem
from ...engine.workers import Workers
from ...kernels.arrays import Halt
from ...kernels.cpu.paper.paths import path_sums

Floats = NDArray[np.float64]

SAMPLES = (16, 500)
SAMPLING_WORK = 250_000_000
"""A graph gets as many samples as this allows, within those limits."""
SAMPLE_PARTS = 8
"""Not the number of threads, so that the sums are the same on any."""
POWER_STEPS = 50
DAMPING = 0.85


def features(problem: NumberedProblem, workers: Workers, seed: int, halt: Halt) -> Floats:
    """A row for each vertex: its centralities, each scaled from 0 to 1, and then their means over its neighbours."""
    start, neighbours = problem.graph[:2]
    arcs = sparse.csr_array((np.ones(len(neighbours)), neighbours, start), (problem.size, problem.size))
    degree = np.diff(start).astype(float)
    own = np.stack([degree, pagerank(arcs, halt), *sampled(problem, workers, seed, halt), eigenvector(arcs, halt)], 1)
    own -= own.min(axis=0)
    own /= np.maximum(own.max(axis=0), 1e-12)
    return np.hstack([own, arcs @ own / np.maximum(degree, 1)[:, None]])


def pagerank(arcs: sparse.csr_array, halt: Halt) -> Floats:
    """Up to a factor."""
    ranks, inward = np.ones(arcs.shape[0]), np.maximum(arcs.sum(axis=0), 1)
    for _ in range(POWER_STEPS):
        ranks = ranks if halt[0] else 1 + DAMPING * (arcs @ (ranks / inward))
    return ranks


def eigenvector(arcs: sparse.csr_array, halt: Halt) -> Floats:
    """By a fixed number of steps, since ARPACK can neither be halted nor be relied on to converge."""
    vector = np.ones(arcs.shape[0])
    for _ in range(POWER_STEPS):
        # Adding the vector itself keeps it from swinging between the sides of a bipartite graph.
        vector = vector if halt[0] else vector + arcs @ vector
        vector /= vector.max()
    return vector


def sampled(problem: NumberedProblem, workers: Workers, seed: int, halt: Halt) -> tuple[Floats, Floats]:
    """Closeness, weighted by the share of the graph that is reached, and betweenness; both up to a factor."""
    count = int(np.clip(SAMPLING_WORK // problem.cascade_work, *SAMPLES))
    roots = np.random.default_rng(seed).permutation(problem.size)[:count].astype(np.uint32)
    parts = workers.map(lambda part: path_sums(problem.sources, part, halt), np.array_split(roots, SAMPLE_PARTS))
    reached, distance, between = sum(parts[1:], parts[0])
    others = len(roots) - np.isin(np.arange(problem.size), roots)
    return reached**2 / np.maximum(distance * others, 1), between
