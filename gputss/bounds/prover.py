"""Raising a lower bound round by round: find the constraints that the relaxation breaks, add them, solve again."""

import numpy as np

from ..engine.numbered import NumberedProblem
from ..engine.timed import TimedProblem
from ..engine.workers import Workers
from ..goals import Standing
from ..kernels.arrays import Halt, Vertices, Words
from ..kernels.cpu.bounds.pieces import LARGEST_PIECE, load, new_piece, optimum
from ..kernels.cpu.bounds.separate import Grower, Rows, find_pieces, leave_minimal_fort
from ..kernels.cpu.spreading.cascade import new_cascade
from ..kernels.cpu.timely.greedy import add_while_late
from .counting import counted, counting_bound
from .covering import Covering
from .edges import EdgeRule
from .one_round import one_round_rows
from .stars import Stars

FEWEST_ROOTS = 2_000
"""A small graph goes over its vertices several times in a round."""
MOST_ROOTS = 20_000
"""For each thread in one slice, so that the bound on a large graph rises about every second."""
LONGEST_REACH = 24
STEPS_PER_REACH = 20
IDLE_ROUNDS = 2
WHOLE_STEPS = 2_000_000
"""Closures spent on enumerating a reduced problem that is small enough to be one piece: a few tenths of a second."""
WHOLE_WORK = 50_000_000
"""The same in the kernels' unit of work, with costs or weights."""
FORTS_PER_SET = 8
LARGEST_SIMPLEX = 10_000
"""With more vertices, the simplex method proves nothing for too long."""


class Prover:
    """Works on a reduced problem. `bound` is valid at every moment."""

    def __init__(self, problem: NumberedProblem, workers: Workers, seed: int, halt: Halt) -> None:
        self.problem, self.workers, self.halt = problem, workers, halt
        self.generator = np.random.default_rng(seed)
        self._one_round = problem.last_round <= 1
        by_simplex = problem.size <= LARGEST_SIMPLEX and not self._one_round
        self.covering = Covering(
            problem.costs_of(np.arange(problem.size, dtype=np.uint32)), lambda: bool(halt[0]), by_simplex
        )
        self._counted = counted(problem.unlimited if isinstance(problem, TimedProblem) else problem)
        if isinstance(problem, TimedProblem) and self._one_round:
            self.covering.add_matrix(*one_round_rows(problem))
        self.bound = counting_bound(self._counted)
        self.final = False
        """Whether the bound is known to be the optimum."""
        self.rounds = 0
        self._prices_edges = False
        self._slices: list[Vertices] = []
        self._stars = Stars(self._counted)
        self._spare = self._stars.spare.astype(np.int32)
        self._roots = np.flatnonzero(self._spare < LARGEST_PIECE // 2).astype(np.uint32)
        self._roots = self._roots[np.argsort(self._spare[self._roots], kind="stable")]

    def enumerate_whole(self) -> None:
        """Bound a small problem as a single piece."""
        problem = self.problem
        if problem.plain and 0 < problem.size <= LARGEST_PIECE:
            piece, everyone = new_piece(problem.size), np.arange(problem.size, dtype=np.uint32)
            load(piece, problem.sources, problem.threshold, everyone)
            bound, self.final = optimum(piece, problem.size, WHOLE_STEPS)
            self.bound = max(self.bound, bound)
        elif 0 < problem.size <= LARGEST_PIECE:
            cost = problem.cost(problem.mdg_set())
            found, self.final = problem.exhaust(Standing(0, cost), WHOLE_WORK, self.halt)
            self.bound = (cost if found is None else problem.cost(found)) if self.final else self.bound

    def price_edges(self) -> None:
        """Add the rule that an edge helps only one end. It says much where thresholds are high, but slows each step."""
        if not self._one_round:
            self.covering.add_edge_rule(EdgeRule(self._counted))
            self._prices_edges = True

    def step(self) -> None:
        """One slice of a round."""
        self.rounds += not self._slices
        if self._one_round:
            self.bound = max(self.bound, self.covering.relax())
            return
        if not self._slices:
            self.covering.forget_slack_rows(IDLE_ROUNDS)
            self._slices = np.array_split(self._roots, 1 + len(self._roots) // (MOST_ROOTS * self.workers.count))
        roots = self._slices.pop(0)
        # Cheap pieces first: on a large graph the time may be up after a few rounds.
        reach = min(LONGEST_REACH, 6 + 2 * self.rounds)
        repeats, threads = 1 + FEWEST_ROOTS // max(len(self._roots), 20), self.workers.count
        streams = self.generator.integers(0, 1 << 64, (threads, repeats), np.uint64)

        def separate(thread: int) -> list[Rows]:
            return self._separate(roots[thread::threads].copy(), streams[thread], reach)

        found = [rows for share in self.workers.map(separate, range(threads)) for rows in share]
        stars, demand = self._stars.violated(self.covering.x)
        if (found or len(demand) or self._prices_edges) and not self.halt[0]:
            self.covering.add_matrix(stars, demand)
            if found:
                self.covering.add(found)
            self.bound = max(self.bound, self.covering.relax())

    def _separate(self, roots: Vertices, streams: Words, reach: int) -> list[Rows]:
        size, x, found = self.problem.size, self.covering.x.copy(), []
        members = np.empty((2, LARGEST_PIECE), np.uint32)
        grower = Grower(self._spare, np.zeros(size, np.int32), members[0], members[1], new_piece(size))
        for stream in streams:
            start, demand = np.zeros((2, len(roots) + 1), np.int32)
            rows = Rows(start, np.empty(LARGEST_PIECE * len(roots), np.uint32), demand)
            steps = STEPS_PER_REACH * reach
            if count := find_pieces(*self._counted.arrays, x, roots, reach, steps, stream, grower, rows, self.halt):
                found.append(Rows(start[: count + 1], rows.members[: start[count]].copy(), demand[:count]))
        return found

    def exclude(self, invalid: Vertices) -> None:
        """Add minimal vertex sets that a set misses, and in which every valid one has a seed."""
        problem, forts = self.problem, {}
        state = new_cascade(problem.threshold)
        for _ in range(FORTS_PER_SET):
            order = np.concatenate([invalid, self.generator.permutation(problem.size).astype(np.uint32)])
            if isinstance(problem, TimedProblem):
                timetable = problem.timetable(problem.rounds(invalid))
                add_while_late(timetable, order, self.halt)
                fort = np.flatnonzero(timetable.rounds > 0).astype(np.uint32)
            else:
                leave_minimal_fort(problem.graph, problem.threshold, order, state, self.halt)
                fort = np.flatnonzero(state.residual > 0).astype(np.uint32)
            forts[fort.tobytes()] = fort
        one = np.ones(1, np.int32)
        self.covering.add([Rows(np.array([0, len(fort)], np.int32), fort, one) for fort in forts.values()])
