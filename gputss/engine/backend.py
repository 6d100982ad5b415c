"""What a backend provides: population-wide keys and rankings, and propagation of many seed sets."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from ..kernels.arrays import NO_HALT, Amounts, Counts, Halt, Vertices, Words
from ..kernels.cpu.spreading.batch import Block, Tally
from ..kernels.keys import Keys
from .numbered import NumberedProblem
from .workers import Workers

Decoder = Callable[[Vertices], Vertices]
"""Turns a vertex order into a target set, on a CPU worker. It must not keep the order."""


class Brood(NamedTuple):
    """The individuals to make in one generation of the genetic algorithm, with an entry for each in every field."""

    row: Counts
    """Its row in the matrix of keys, which no parent occupies."""
    parent: Counts
    elite: Counts
    """The elite parent's row, or `kernels.keys.MUTANT` or `NEUTRAL`."""
    bias: NDArray[np.float32]
    stream: Words


class Cascades(NamedTuple):
    """Cascade i runs ``sets[i]`` in the trial ``streams[i]``. A single set runs in every trial. No seed repeats."""

    sets: Sequence[Vertices]
    streams: Words

    @property
    def number(self) -> int:
        return len(self.streams)

    def part(self, first: int, last: int) -> "Cascades":
        return Cascades(self.sets if len(self.sets) == 1 else self.sets[first:last], self.streams[first:last])

    def block(self) -> Block:
        ends = np.cumsum([0, *map(len, self.sets)], dtype=np.int64)
        first, last = (np.resize(edges, self.number) for edges in (ends[:-1], ends[1:]))
        return Block(self.sets[0] if len(self.sets) == 1 else np.concatenate(self.sets), first, last, self.streams)


def new_tally(problem: NumberedProblem | None) -> Tally:
    """Room to count how often each vertex activates, and how many do in each round. With None, nothing is counted."""
    size = 0 if problem is None else problem.size + 1
    return Tally(np.zeros(max(size - 1, 0), np.int64), np.zeros(size, np.int64), np.zeros((0, 0), np.bool_))


def add_to(total: Tally, more: Sequence[np.ndarray]) -> None:
    for sums, further in zip(total[:2], more[:2], strict=True):
        sums += further[: len(sums)]


def rows_of(tally: Tally, first: int, last: int) -> Tally:
    """The tally for the cascades from `first` to `last`. It adds to the same sums."""
    return tally._replace(states=tally.states[first:last])


NO_TALLY = new_tally(None)


class Spreader(Protocol):
    """Propagates many cascades on one problem."""

    def run(self, cascades: Cascades, tally: Tally = NO_TALLY, halt: Halt = NO_HALT) -> Amounts:
        """A row for each cascade: how many vertices activate, the last round, and the reward. Wrong after `halt`."""
        ...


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

    def spreader(self, problem: NumberedProblem, workers: Workers, expected: int) -> Spreader:
        """`expected` is about how many cascades it will be given in all."""
        ...
