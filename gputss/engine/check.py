"""The plain cascade that checks every answer. No algorithm uses it, so a fault in their kernels cannot hide here."""

import numpy as np

from ..kernels.arrays import NEVER, Counts, Vertices
from ..kernels.chance import trial_of
from ..kernels.coins import live_graph
from ..kernels.cpu.check import activation_rounds
from .numbered import NumberedProblem


def checked_rounds(problem: NumberedProblem, seeds: Vertices) -> Counts:
    """Each vertex's round, or NEVER. `seeds` must include the required ones."""
    return activation_rounds(problem.graph, problem.threshold, seeds, problem.last_round)


def checked_reward(problem: NumberedProblem, seeds: Vertices, stream: np.uint64) -> int:
    """In one random trial."""
    threshold, accepting = trial_of(problem.chance, problem.threshold, stream)
    graph = problem.graph
    if problem.coins:
        graph, threshold = live_graph(problem.coins, stream), np.ones(problem.size, np.int32)
    rounds = activation_rounds(graph, threshold, seeds[accepting[seeds]], problem.last_round)
    return problem.worth(np.flatnonzero(rounds != NEVER))
