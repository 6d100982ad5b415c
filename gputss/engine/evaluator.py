"""What a seed set is worth: exactly, by one cascade, or under uncertainty as a mean over random trials."""

from collections.abc import Sequence
from functools import cached_property
from typing import Protocol

import numpy as np

from ..goals import Outcome, Standing
from ..kernels.arrays import Halt, Vertices
from ..kernels.cpu.spreading.batch import REWARD
from .backend import Backend, Cascades, Spreader
from .numbered import NumberedProblem
from .workers import Workers

CHECK_SECONDS_PER_ARC = 7e-8
"""What the final check of a set is expected to take."""
EXPECTED_CASCADES = 100_000
"""Told to the backend, which decides by it whether a GPU is worth starting."""


class Evaluator(Protocol):
    """Algorithms leave the required seeds out of their sets, and an evaluator adds them."""

    def check_reachable(self) -> None:
        """Raise `InputError` if no set can meet the goal."""
        ...

    def suffices(self, seeds: Vertices, halt: Halt) -> bool:
        """Whether a set meets the goal."""
        ...

    def outcome_at_best(self, seeds: Vertices) -> Outcome:
        """What a set achieves, with the benefit of any doubt. If even that misses the goal, the set is not valid."""
        ...

    def standing(self, seeds: Vertices, rival: Standing | None, halt: Halt) -> Standing:
        """Of a set that meets the goal. It may be rough where the set clearly loses to `rival`."""
        ...

    def spread(self, sets: Sequence[Vertices]) -> np.ndarray:
        """The reward of each set, or an estimate of its mean, for an algorithm to steer by."""
        ...

    def final_seconds(self) -> float:
        """How long it will take to check and report the best set."""
        ...


class ExactEvaluator:
    """For a problem that leaves nothing to chance."""

    def __init__(self, problem: NumberedProblem, backend: Backend, workers: Workers) -> None:
        self.problem, self.backend, self.workers = problem, backend, workers

    def check_reachable(self) -> None:
        """`Problem` has already done so."""

    def suffices(self, seeds: Vertices, halt: Halt) -> bool:
        return self.problem.accepts(seeds)

    def outcome_at_best(self, seeds: Vertices) -> Outcome:
        return self.problem.outcome(seeds)

    def standing(self, seeds: Vertices, rival: Standing | None, halt: Halt) -> Standing:
        return self.problem.standing(seeds)

    def spread(self, sets: Sequence[Vertices]) -> np.ndarray:
        planted = [self.problem.with_required(seeds) for seeds in sets]
        return self._spreader.run(Cascades.of(planted, np.zeros(len(sets), np.uint64)))[:, REWARD]

    def final_seconds(self) -> float:
        return CHECK_SECONDS_PER_ARC * self.problem.cascade_work

    @cached_property
    def _spreader(self) -> Spreader:
        return self.backend.spreader(self.problem, self.workers, EXPECTED_CASCADES)
