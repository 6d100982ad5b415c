"""The plain cascade that checks every answer. No algorithm uses it, so a fault in their kernels cannot hide here."""

from ..kernels.arrays import Counts, Vertices
from ..kernels.cpu.check import activation_rounds
from .numbered import NumberedProblem


def checked_rounds(problem: NumberedProblem, seeds: Vertices) -> Counts:
    """Each vertex's round, or NEVER. `seeds` must include the required ones."""
    return activation_rounds(problem.graph, problem.threshold, seeds, problem.last_round)
