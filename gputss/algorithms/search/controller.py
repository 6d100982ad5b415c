"""The search loop: start from a pruned set, then spend each step on the move that has been paying best.

Choices rest on counted work, so the same seed and threads give the same sets. Only tempering looks at the clock, and
only where time is the only limit.
"""

from collections.abc import Iterator

from ...bounds.counting import counting_bound
from ...engine.reduction import Reduction
from ...engine.run import Run
from ...goals import Standing
from ...kernels.arrays import Vertices
from ...kernels.cpu.bounds.pieces import LARGEST_PIECE
from .moves import MOVES, Outset
from .passes.pruning import rough_prune
from .scheduler import Scheduler
from .solution import Solution, recombined
from .starting import QUICK_WORK, Greedy, first_sets, greedy_start
from .team import Team


def begin(run: Run) -> "Search | None":
    """Offer the first sets. Returns None if the run is over by then."""
    if run.initial is not None:
        run.offer(run.problem.complete(run.initial))
    greedy = greedy_start(run)
    if run.halted:
        return None
    reduction = run.reduction
    if not reduction.rest.size or (reduction.rest.goal.need == 0 and not run.problem.goal.has_budget):
        run.offer(reduction.settled_seeds)
        run.declare_optimal()
    return None if run.halted else Search(run, reduction, greedy)


class Search:
    def __init__(self, run: Run, reduction: Reduction, greedy: Greedy) -> None:
        self.run, self.reduction = run, reduction
        self.team = team = Team(reduction.rest, run.workers, run.seed, run.halt)
        self.floor = counting_bound(reduction.rest)
        self._adopt(recombined(first_sets(run, reduction, team, greedy), reduction.component, team.problem))
        if not reduction.rest.plain and reduction.rest.size <= LARGEST_PIECE:
            self.exhaust(QUICK_WORK)
        self._steps = self._all_steps()

    def step(self) -> None:
        self._adopt(next(self._steps))

    def _all_steps(self) -> Iterator[Solution]:
        team, leader = self.team, self.team.leader
        outset = Outset(team, self.best, self.run, self.reduction, begin)
        moves = {name: move(outset) for name, move in MOVES.items() if move.supports(team.problem)}
        for opening in moves.values():
            if opening.opens:
                yield from opening(self.best)
        scheduler = Scheduler({name: moves[name].prior for name in moves if not moves[name].spent})
        while True:
            move, loss, work = scheduler.next(), team.loss(self.best), leader.work
            yield from moves[move](self.best)
            leader.charge(0)
            seeds_gained = (loss - team.loss(self.best)) * self.best.size / max(abs(loss), 1)
            scheduler.record(move, seeds_gained, (leader.work - work) / team.step_work, moves[move].least_share)
            if moves[move].spent:
                scheduler.retire(move)
            if self.run.halted or not self.best.size:
                yield self.best

    def consider(self, seeds: Vertices) -> None:
        """Take up a target set of the reduced problem from elsewhere, where it is as good."""
        (rival,) = self.team.each(lambda searcher, _: rough_prune(searcher, self.reduction.rest, seeds), 1)
        self._adopt(recombined([rival, self.best], self.reduction.component, self.team.problem))

    def exhaust(self, work: int) -> None:
        """Try every set that could be better, if that takes no more than `work`."""
        found, complete = self.team.problem.exhaust(self.team.standing(self.best), work, self.run.halt)
        if found is not None:
            self._adopt(Solution.of(found))
        if complete:
            self.run.declare_optimal()

    def _adopt(self, solution: Solution) -> None:
        self.best, leader = solution, self.team.leader
        self.run.offer(self.reduction.lift(solution.seeds))
        self.run.count_evaluations(leader.decisions)
        leader.decisions = 0
        leader.charge(0)
        problem = self.team.problem
        if problem.goal.is_proved(Standing(0, problem.cost(solution.seeds)), self.floor):
            self.run.declare_optimal()
