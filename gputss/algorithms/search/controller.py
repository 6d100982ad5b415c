"""The search loop: start from a few pruned sets, then spend each round on the move that has been paying best.

Choices rest on counted work and never on the clock, so the same seed and threads give the same sets.
"""

from typing import NamedTuple

import numpy as np

from ...bounds import counting_bound
from ...instance import NO_VERTICES
from ...kernels.arrays import Vertices
from ...kernels.cpu.prune import NO_SWAPS
from ...reduction import Core, reduce
from ...run import Run
from ..powerlaw import power_law
from . import starts
from .lane import CALL_WORK, DRIFT_LIMIT, Lane
from .recipes import BOLD, HARVEST, IGNITE, ROAM, Recipe, P
from .scheduler import Scheduler
from .solution import Solution, recombined
from .team import Team

ROUND_CASCADES = 200
LONGEST_ROUND = 60_000_000
"""A round repeats its recipe until it has done this much work, or ROUND_CASCADES cascades if that is less."""
PASS_BUDGET = 1_200_000_000
"""The most work for a pass over all seeds, which on a large graph would take minutes."""
START_BUDGET = 6_000_000_000
SWEEPS = 100
RESTART_PATIENCE = 3
"""The first restart waits until the other moves have done this many times its work."""
NEAR_MISS = 1.02


class Move(NamedTuple):
    recipe: Recipe | None
    """None for a restart."""
    together: bool = False
    """Whether the threads share one pass; otherwise each makes its own, and the best wins."""


RESTART = Move(None)


def begin(run: Run) -> "Search | None":
    """Offer the first sets. Returns None if the run is over by then."""
    whole = run.instance
    first = [whole.decode(whole.by_degree)]
    if run.initial is not None:
        first.insert(0, whole.complete(run.initial))
    run.offer(min(first, key=len))
    if run.halted:
        return None
    core = reduce(whole, run.halt)
    if not core.instance.size:
        run.offer(core.settled_seeds)
        run.stop("optimal")
    return None if run.halted else Search(run, core, [core.instance.complete(core.project(seeds)) for seeds in first])


class Search:
    def __init__(self, run: Run, core: Core, given: list[Vertices]) -> None:
        self.run, self.core = run, core
        self.leader = Lane(core, np.random.default_rng(run.seed), run.halt)
        self.team = Team(self.leader, run.workers)
        self.round_work = min(ROUND_CASCADES * core.instance.cascade_work + 20 * CALL_WORK, LONGEST_ROUND)
        self.floor = counting_bound(core.instance)
        self.best = Solution.of(min(given, key=len))
        self._start(given)

        moves = [Move(recipe) for recipe in (HARVEST, IGNITE, BOLD, ROAM)]
        if run.workers.count > 1:
            moves = [Move(HARVEST, True), *moves, Move(ROAM, True), Move(IGNITE, True)]
        self.ALL=moves
        if P('MV',-1)>=0: moves=[moves[int(c)] for c in str(P('MV',-1)) if c!='9']
        restart_work = 2 * SWEEPS * starts.SWEEP_CASCADES * core.instance.cascade_work
        self.scheduler = Scheduler({**dict.fromkeys(moves, 0.0), RESTART: RESTART_PATIENCE * restart_work * P('RP',1.)})

    def step(self) -> None:
        move, size, work = self.scheduler.next(), self.best.size, self.leader.work
        threads = self.run.workers.count
        if move.recipe is None:
            found = self.team.each(self._restart, threads)
        elif move.together:
            found = [self._repeat(self.leader, self.team, self.best, move.recipe)]
        else:
            recipe = move.recipe
            found = self.team.each(lambda lane, _: self._repeat(lane, lane, self.best, recipe), threads)
        self._adopt(found)
        # A restart that comes close may win next time, and its wins are the ones that no other move can make.
        close = move == RESTART and min(solution.size for solution in found) <= NEAR_MISS * size
        self.scheduler.record(move, size - self.best.size + close, self.leader.work - work)
        if P('V',0): print(f'{self.run.watch.seconds:.1f}', self.ALL.index(move) if move.recipe else 'R', self.best.size+len(self.core.settled_seeds), [s.size-size for s in found], (self.leader.work-work)//self.core.instance.cascade_work, end='; ')

    def consider(self, seeds: Vertices) -> None:
        """Take up a target set of the core from elsewhere, where it is as good."""
        self._adopt([self.leader.prune(Solution.of(starts.by_degree(self.leader, seeds)))])

    def _adopt(self, found: list[Solution]) -> None:
        self.best = recombined([*found, self.best], self.core.component)
        self.run.offer(self.core.lift(self.best.seeds))
        self.run.count_evaluations(self.leader.decisions)
        self.leader.decisions = 0
        if self.best.size <= self.floor:
            self.run.stop("optimal")

    def _start(self, given: list[Vertices]) -> None:
        # A rough prune answers within a few cascades, and is all that a huge graph may have time for.
        rough = self.team.stacked_pass(NO_VERTICES, Solution.of(starts.by_degree(self.leader, self.best.seeds)), NO_SWAPS, DRIFT_LIMIT)
        self._adopt([rough])
        if P('V',0): print('rough', rough.size+len(self.core.settled_seeds), round(self.run.watch.seconds,1))
        if P('AD',0): given = [rough.seeds]

        def prune_a_start(lane: Lane, index: int) -> Solution:
            seeds = starts.by_degree(lane, given[index]) if index < len(given) else starts.by_pressure(lane, rough.size)
            pruned = lane.prune(Solution.of(seeds), budget=START_BUDGET)
            self.run.offer(self.core.lift(pruned.seeds))
            if P('V',0): print('start', index, pruned.size+len(self.core.settled_seeds), round(self.run.watch.seconds,1))
            return pruned

        self._adopt(self.team.each(prune_a_start, max(len(given), self.run.workers.count)))

    def _repeat(self, lane: Lane, maker: Lane | Team, solution: Solution, recipe: Recipe) -> Solution:
        until = lane.work + self.round_work
        while lane.work < until and not self.run.halted:
            solution = maker.improve(solution, recipe, PASS_BUDGET)
        return solution

    def _restart(self, lane: Lane, index: int) -> Solution:
        """Build a rival from scratch and polish it for as long as it is catching up."""
        effort = power_law(np.random.default_rng([self.run.seed, self.run.iterations]), 6)
        kind = lane.generator.random()
        if kind < 0.6:
            seeds = starts.by_annealing(lane, effort * SWEEPS)
        elif kind < 0.9:
            seeds = starts.by_rebuilding(lane, self.best.seeds)
        else:
            seeds = starts.by_pressure(lane, self.best.size)
        rival = lane.prune(Solution.of(seeds), budget=START_BUDGET)
        until = 3 * effort * SWEEPS * (starts.SWEEP_CASCADES * lane.instance.cascade_work + CALL_WORK)
        while lane.work < until and not self.run.halted:
            rival = self._repeat(lane, lane, rival, BOLD)
        return rival
