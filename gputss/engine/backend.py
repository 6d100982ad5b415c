"""What a backend provides: population-wide keys and rankings, and propagation of many seed sets."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from ..kernels.arrays import NO_HALT, Amounts, Counts, Halt, Vertices, Words
from ..kernels.cpu.spreading.batch import Block, Tally
from ..kernels.keys import Keys
from ..kernels.probing import Findings, Gauge, Probes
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


class SeedSets(NamedTuple):
    """Set i is ``seeds[first[i]:last[i]]``. No seed repeats within one."""

    seeds: Vertices
    first: Amounts
    last: Amounts

    @classmethod
    def of(cls, sets: Sequence[Vertices] | Sequence[tuple[int, ...]]) -> "SeedSets":
        ends = np.cumsum([0, *map(len, sets)], dtype=np.int64)
        if len(sets) and isinstance(sets[0], np.ndarray):
            return cls(sets[0] if len(sets) == 1 else np.concatenate(sets), ends[:-1], ends[1:])
        return cls(np.fromiter(chain.from_iterable(sets), np.uint32, ends[-1]), ends[:-1], ends[1:])

    def take(self, which: np.ndarray | slice) -> "SeedSets":
        return SeedSets(self.seeds, self.first[which], self.last[which])


class Cascades(NamedTuple):
    """Cascade i runs the i-th set in the trial ``streams[i]``."""

    sets: SeedSets
    streams: Words

    @classmethod
    def of(cls, sets: Sequence[Vertices], streams: Words) -> "Cascades":
        """A set for each stream, or a single set for all."""
        joined = SeedSets.of(sets)
        return cls.crossed(joined, streams) if len(sets) == 1 else cls(joined, streams)

    @classmethod
    def crossed(cls, sets: SeedSets, streams: Words) -> "Cascades":
        """Each set in turn, in every one of the trials."""
        count = len(sets.first)
        return cls(sets.take(np.arange(count).repeat(len(streams))), np.tile(streams, count))

    @property
    def number(self) -> int:
        return len(self.streams)

    def part(self, first: int, last: int) -> "Cascades":
        return Cascades(self.sets.take(slice(first, last)), self.streams[first:last])

    def block(self) -> Block:
        return Block(*self.sets, self.streams)


def new_tally(problem: NumberedProblem | None) -> Tally:
    """Room to count how often each vertex activates, and how many do in each round. With None, nothing is counted."""
    size = 0 if problem is None else problem.size + 1
    return Tally(np.zeros(max(size - 1, 0), np.int64), np.zeros(size, np.int64))


def add_to(total: Tally, more: Sequence[np.ndarray]) -> None:
    for sums, further in zip(total, more, strict=True):
        sums += further[: len(sums)]


NO_TALLY = new_tally(None)


class Spreader(Protocol):
    """Propagates many cascades on one problem."""

    @property
    def full_launch(self) -> int:
        """So many cascades take hardly longer than fewer do. It is 1 on the CPU."""
        ...

    def run(self, cascades: Cascades, tally: Tally = NO_TALLY, halt: Halt = NO_HALT) -> Amounts:
        """A row for each cascade: how many vertices activate, the last round, and the reward. Wrong after `halt`."""
        ...


class Prober(Protocol):
    """Runs probes on one problem."""

    work: int
    """So far, by the busiest thread. Only the CPU counts it."""

    @property
    def full_launch(self) -> int:
        """So many probes take hardly longer than fewer do. It is 1 on the CPU."""
        ...

    def run(self, probes: Probes, halt: Halt) -> Findings:
        """Wrong after `halt`."""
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

    def prober(self, problem: NumberedProblem, gauge: Gauge, workers: Workers) -> Prober: ...

    def spreader(self, problem: NumberedProblem, workers: Workers, expected: int) -> Spreader:
        """`expected` is about how many cascades it will be given in all."""
        ...
