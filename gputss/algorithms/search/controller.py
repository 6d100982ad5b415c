"""The search loop: start from a few pruned sets, then spend each round on the move that has been paying best.

Choices rest on counted work and never on the clock, so the same seed and threads give the same sets.
"""

from typing import NamedTuple

import numpy as np

from ...bounds import counting_bound
from ...instance import NO_VERTICES
from ...kernels.arrays import Vertices
from ...kernels.cpu.prune import NO_SWAPS
from ...kernels.cpu.swap import LOCAL_DAMAGE
from ...reduction import Core, reduce
from ...run import Run
from ..powerlaw import power_law
from . import starts
from .lane import CALL_WORK, DRIFT_LIMIT, Lane
from .recipes import BOLD, HARVEST, IGNITE, ROAM, Recipe
from .scheduler import Scheduler
from .solution import Solution, recombined
from .team import Team

ROUND_CASCADES = 200
LONGEST_ROUND = 60_000_000
"""A round repeats its recipe until it has done this much work, or ROUND_CASCADES cascades if that is less."""
PASS_BUDGET = 4_000_000_000
"""About twenty seconds of work."""
ROUGH_LIMIT = 1_000
SWEEPS = 100
FIRST_TURN_CASCADES = 800
LONG_PASS = 800_000_000
FIRST_TURN_PASSES = 20
"""Where one prune takes LONG_PASS, some seconds, trying every move would take minutes, so that is put off."""
RESTART_CASCADES = 2_500
"""How far the other moves must have come before the first restart, which costs about as much."""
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
    first = [whole.mdg_set()]
    if run.initial is not None:
        first.insert(0, whole.complete(run.initial))
    run.offer(min(first, key=len))
    if run.halted:
        return None
    core = reduce(whole, run.halt)
    if not core.instance.size:
        run.offer(core.settled_seeds)
        run.declare_optimal()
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
        self.scheduler = Scheduler(self._first_charges())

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

    def consider(self, seeds: Vertices) -> None:
        """Take up a target set of the core from elsewhere, where it is as good."""
        self._adopt([self.leader.prune(Solution.of(starts.by_degree(self.leader, seeds)), self.budget)])

    def _adopt(self, found: list[Solution]) -> None:
        self.best = recombined([*found, self.best], self.core.component)
        self.run.offer(self.core.lift(self.best.seeds))
        self.run.count_evaluations(self.leader.decisions)
        self.leader.decisions = 0
        if self.best.size <= self.floor:
            self.run.declare_optimal()

    @property
    def budget(self) -> int:
        """The work that a full pass may take. It grows with the run, so a long run's passes become exact."""
        return max(PASS_BUDGET, self.leader.work // 2)

    def _start(self, given: list[Vertices]) -> None:
        """Prune the given sets, while the other threads build and prune greedy ones."""
        # A rough prune answers within a few cascades.
        ordered = Solution.of(starts.by_degree(self.leader, self.best.seeds))
        self._adopt([self.team.stacked_pass(NO_VERTICES, ordered, NO_SWAPS, DRIFT_LIMIT)])

        def build(lane: Lane, index: int) -> Solution:
            if index < len(given):
                seeds = given[index]
            else:
                greedy = Solution.of(starts.by_pressure(lane, self.best.size))
                rough = lane.sift(NO_VERTICES, greedy, limit=ROUGH_LIMIT).tidy()
                if rough.size >= self.best.size:
                    return rough
                seeds = rough.seeds
                self.run.offer(self.core.lift(seeds))
            pruned = lane.prune(Solution.of(starts.by_degree(lane, seeds)), self.budget)
            self.run.offer(self.core.lift(pruned.seeds))
            return pruned

        self._adopt(self.team.each(build, max(len(given) + 1, self.run.workers.count)))

    def _first_charges(self) -> dict[Move, float]:
        """The kind of seeds says which move to try first. All the others get their turn later."""
        ignition = np.mean(self.best.damage >= LOCAL_DAMAGE) if self.best.size else 0.0
        likely = BOLD if ignition > 0.7 else ROAM if ignition < 0.02 else IGNITE
        moves = [Move(recipe) for recipe in (HARVEST, IGNITE, BOLD, ROAM)]
        if self.run.workers.count > 1:
            moves = [Move(HARVEST, True), *moves, Move(ROAM, True)]
        cascade = self.core.instance.cascade_work
        so_far = self.leader.work
        wait = max(FIRST_TURN_CASCADES * cascade, FIRST_TURN_PASSES * so_far if so_far > LONG_PASS else 0)
        charges = {move: 0.0 if move == Move(likely) else wait for move in moves}
        # A fresh start can only win where it matters where the cascade begins.
        return {**charges, RESTART: max(RESTART_CASCADES * cascade * (1 if ignition > 0.5 else 10), 3 * wait)}

    def _repeat(self, lane: Lane, maker: Lane | Team, solution: Solution, recipe: Recipe) -> Solution:
        until = lane.work + self.round_work
        while lane.work < until and not self.run.halted:
            solution = maker.improve(solution, recipe, self.budget)
        return solution

    def _restart(self, lane: Lane, _: int) -> Solution:
        """Build a rival from scratch and polish it for as long as it is catching up."""
        # All lanes draw the same effort, so that none waits long for another.
        effort = power_law(np.random.default_rng([self.run.seed, self.run.iterations]), 6)
        kind = lane.generator.random()
        if kind < 0.6:
            seeds = starts.by_annealing(lane, effort * SWEEPS)
        elif kind < 0.9:
            seeds = starts.by_rebuilding(lane, self.best.seeds)
        else:
            seeds = starts.by_pressure(lane, self.best.size)
        rival = lane.prune(Solution.of(seeds), self.budget)
        until = 3 * effort * SWEEPS * (starts.SWEEP_CASCADES * lane.instance.cascade_work + CALL_WORK)
        while lane.work < until and not self.run.halted:
            size, work = rival.size, lane.work
            rival = self._repeat(lane, lane, rival, BOLD)
            within_reach = (size - rival.size + 1) * (until - lane.work) / (lane.work - work + 1)
            if rival.size - within_reach > NEAR_MISS * self.best.size:
                break
        return rival
