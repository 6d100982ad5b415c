"""Raising a lower bound round by round: find the constraints that the relaxation breaks, add them, solve again."""

import os
from collections.abc import Sequence

import numpy as np

from ..instance import Instance
from ..kernels.arrays import Halt, Vertices
from ..kernels.cpu.cascade import new_cascade
from ..kernels.cpu.pieces import LARGEST_PIECE, load, new_piece, optimum
from ..kernels.cpu.separate import Grower, Rows, find_pieces, leave_minimal_fort
from ..workers import Workers
from .counting import counting_bound
from .covering import Covering

P = lambda k, d: type(d)(float(os.environ.get(k, d)))

FEWEST_ROOTS = 2_000
LONGEST_REACH = P("LR", 24)
STEPS_PER_REACH = P("SR", 20)
IDLE_ROUNDS = P("IR", 2)
WHOLE_STEPS = 2_000_000
"""Closures spent on enumerating a core that is small enough to be one piece: a few tenths of a second."""
FORTS_PER_SET = 8


def _joined(sets: Sequence[Vertices], demand: Sequence[int]) -> Rows:
    start = np.cumsum([0, *map(len, sets)]).astype(np.int32)
    return Rows(start, np.concatenate(sets), np.array(demand, np.int32))


class Prover:
    """Works on a reduced instance. `bound` is valid at every moment."""

    def __init__(self, instance: Instance, workers: Workers, seed: int, halt: Halt) -> None:
        self.instance, self.workers, self.halt = instance, workers, halt
        self.generator = np.random.default_rng(seed)
        self.covering = Covering(instance.size, lambda: bool(halt[0]))
        self.bound = counting_bound(instance)
        self.final = False
        """Whether the bound is known to be the optimum."""
        self.rounds = 0
        self._spare = np.diff(instance.sources.start).astype(np.int32) - instance.threshold
        self._roots = np.flatnonzero(self._spare < LARGEST_PIECE // 2).astype(np.uint32)
        self._roots = self._roots[np.argsort(self._spare[self._roots], kind="stable")]

    def enumerate_whole(self) -> None:
        """Bound a small instance as a single piece."""
        instance = self.instance
        if 0 < instance.size <= LARGEST_PIECE:
            piece, everyone = new_piece(instance.size), np.arange(instance.size, dtype=np.uint32)
            load(piece, instance.sources, instance.threshold, everyone)
            bound, self.final = optimum(piece, instance.size, WHOLE_STEPS)
            self.bound = max(self.bound, bound)

    def step(self) -> int:
        """One round. Returns the number of constraints that it found."""
        self.rounds += 1
        self.covering.forget_slack_rows(IDLE_ROUNDS)
        # Cheap pieces first: on a large graph the time may be up after a few rounds.
        reach = min(LONGEST_REACH, P("R0", 6) + P("R1", 2) * self.rounds)
        repeats = 1 + FEWEST_ROOTS // max(len(self._roots), 20)
        shares = (
            np.array_split(self._roots, self.workers.count)
            if P("SPL", 0)
            else [self._roots[i :: self.workers.count] for i in range(self.workers.count)]
        )
        x = self.covering.x.copy()
        jobs = list(zip(shares, self.generator.spawn(len(shares)), strict=True))
        import time

        t = time.time()
        found = [
            rows
            for batch in self.workers.map(lambda job: self._separate(*job, x, reach, repeats), jobs)
            for rows in batch
        ]
        count = sum(len(rows.demand) for rows in found)
        t1 = time.time()
        if count and not self.halt[0]:
            for rows in found:
                self.covering.add(rows)
            self.bound = max(self.bound, self.covering.relax())
        if P("V", 0):
            print(
                self.rounds,
                count,
                len(self.covering.demand),
                self.bound,
                round(self.covering.x.sum()),
                f"{t1 - t:.1f} {time.time() - t1:.1f}",
            )
        return count

    def _separate(self, roots: Vertices, generator: np.random.Generator, x, reach: int, repeats: int) -> list[Rows]:
        instance, found = self.instance, []
        members = np.empty((2, LARGEST_PIECE), np.uint32)
        grower = Grower(
            self._spare, np.zeros(instance.size, np.int32), members[0], members[1], new_piece(instance.size)
        )
        for _ in range(repeats):
            space = np.zeros((2, len(roots) + 1), np.int32)
            rows = Rows(space[0], np.empty(LARGEST_PIECE * len(roots), np.uint32), space[1])
            stream = generator.integers(0, 1 << 64, dtype=np.uint64)
            problem = (instance.graph, instance.sources, instance.threshold)
            count = find_pieces(*problem, x, roots, reach, STEPS_PER_REACH * reach, stream, grower, rows, self.halt)
            if count:
                found.append(
                    Rows(rows.start[: count + 1], rows.members[: rows.start[count]].copy(), rows.demand[:count])
                )
        return found

    def exclude(self, invalid: Vertices) -> None:
        """Add minimal forts that a set misses."""
        instance, forts = self.instance, {}
        state = new_cascade(instance.size)
        for _ in range(FORTS_PER_SET):
            order = np.concatenate([invalid, self.generator.permutation(instance.size).astype(np.uint32)])
            leave_minimal_fort(instance.graph, instance.threshold, order, state, self.halt)
            fort = np.flatnonzero(state.residual > 0).astype(np.uint32)
            forts[fort.tobytes()] = fort
        self.covering.add(_joined(list(forts.values()), [1] * len(forts)))
