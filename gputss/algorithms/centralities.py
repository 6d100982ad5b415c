"""Centralities, for the baselines and for MMAS-Learn. On a directed graph, each measures how far influence goes."""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ..engine.numbered import NumberedProblem
from ..engine.workers import Workers
from ..kernels.arrays import Halt
from ..kernels.cpu.paper.paths import path_sums

Floats = NDArray[np.float64]

SAMPLES = (16, 500)
SAMPLING_WORK = 250_000_000
"""A graph gets as many samples as this allows, within those limits."""
SAMPLE_PARTS = 8
"""Not the number of threads, so that the sums are the same on any."""
POWER_STEPS = 50
DAMPING = 0.85
PAGERANK_TOLERANCE = 1e-8
MOST_PAGERANK_STEPS = 200


def features(problem: NumberedProblem, workers: Workers, seed: int, halt: Halt) -> Floats:
    """MMAS-Learn's input: each vertex's five centralities, scaled from 0 to 1, and their means over its neighbours."""
    arcs, degree = adjacency(problem, False), np.diff(problem.graph.start).astype(float)
    own = np.stack(
        [degree, pagerank(problem, halt), *sampled(problem, workers, seed, halt), eigenvector(arcs, halt)], 1
    )
    own -= own.min(axis=0)
    own /= np.maximum(own.max(axis=0), 1e-12)
    return np.hstack([own, arcs @ own / np.maximum(degree, 1)[:, None]])


def adjacency(problem: NumberedProblem, weighed: bool) -> sparse.csr_array:
    """If it is `weighed`, an arc counts as the share of its target's threshold that it gives."""
    start, neighbours = problem.graph[:2]
    values = np.ones(len(neighbours))
    if weighed and problem.weighted:
        values = problem.graph[-1] / np.maximum(problem.threshold[neighbours], problem.graph[-1])
    return sparse.csr_array((values, neighbours, start), (problem.size, problem.size))


def pagerank(problem: NumberedProblem, halt: Halt) -> Floats:
    """The walk goes against the arcs, so that those who influence others rank high. It follows weights."""
    size, sources = problem.size, problem.sources
    weights = sources[-1].astype(float) if problem.weighted else np.ones(len(sources.neighbours))
    inward = sparse.csr_array((weights, sources.neighbours, sources.start), (size, size))
    total = inward.sum(axis=1)
    rank = np.full(size, 1 / max(size, 1))
    for _ in range(MOST_PAGERANK_STEPS):
        walked = DAMPING * (np.divide(rank, total, out=np.zeros(size), where=total > 0) @ inward)
        before, rank = rank, walked + (1 - walked.sum()) / max(size, 1)
        if halt[0] or np.abs(rank - before).sum() < PAGERANK_TOLERANCE:
            break
    return rank


def eigenvector(arcs: sparse.csr_array, halt: Halt, steps: int = POWER_STEPS) -> Floats:
    """By a fixed number of steps, since ARPACK can neither be halted nor be relied on to converge."""
    vector = np.ones(arcs.shape[0])
    for _ in range(steps):
        # Adding the vector itself keeps it from swinging between the sides of a bipartite graph.
        vector = vector if halt[0] else vector + arcs @ vector
        vector /= vector.max(initial=0)
    return vector


def sampled(problem: NumberedProblem, workers: Workers, seed: int, halt: Halt) -> tuple[Floats, Floats]:
    """Closeness, weighted by the share of the graph that is reached, and betweenness; both up to a factor."""
    count = int(np.clip(SAMPLING_WORK // problem.cascade_work, *SAMPLES))
    roots = np.random.default_rng(seed).permutation(problem.size)[:count].astype(np.uint32)
    parts = workers.map(lambda part: path_sums(problem.sources, part, halt), np.array_split(roots, SAMPLE_PARTS))
    reached, distance, between = sum(parts[1:], parts[0])
    others = len(roots) - np.isin(np.arange(problem.size), roots)
    return reached**2 / np.maximum(distance * others, 1), between
