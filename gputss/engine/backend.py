"""What a backend provides: population-wide keys and rankings, and propagation of many seed sets."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from ..kernels.arrays import Counts, Halt, Vertices, Words
from ..kernels.cpu.spreading.rounds import NEVER
from ..kernels.keys import Keys
from .numbered import NumberedProblem
from .workers import Workers

Decoder = Callable[[Vertices], Vertices]
"""Turns a vertex order into a target set, on a CPU worker. It must not keep the order."""


class Brood(NamedTuple):
    """The individuals to make in one generation. They take rows that no parent occupies."""

    row: Counts
    parent: Counts
    elite: Counts
    """The elite parent's row, or `kernels.keys.MUTANT` or `NEUTRAL`."""
    bias: NDArray[np.float32]
    stream: Words


class Reach(NamedTuple):
    activated: int
    rounds: int
    """The last in which a vertex activated."""
    reward: int

    @classmethod
    def of(cls, problem: NumberedProblem, rounds: Counts) -> "Reach":
        active = np.flatnonzero(rounds != NEVER)
        return cls(len(active), int(rounds.max(initial=0)), problem.worth(active))


class Population(Protocol):
    """A matrix of random keys, one row for each individual, that stays wherever the backend keeps it."""

    def breed(self, brood: Brood, decode: Decoder, halt: Halt) -> list[Vertices | None]:
        """Make, rank and decode each individual. Those skipped because of `halt` give None."""
        ...

    def read_keys(self) -> Keys: ...

    def write_keys(self, keys: Keys) -> None: ...


class Backend(Protocol):
    @property
    def name(self) -> str:
        """Who has done the work so far: ``cpu``, ``cuda``, or ``cuda+cpu`` if both have."""
        ...

    def population(self, problem: NumberedProblem, rows: int, workers: Workers) -> Population: ...

    def spread(self, problem: NumberedProblem, seed_sets: Sequence[Vertices], workers: Workers) -> list[Reach]:
        """For each set of distinct seeds, how far it spreads."""
        ...
