"""Finding where the cascade should begin.

Seeds that serve one large cascade do best packed into one part of the graph, and swaps cannot carry them from one such
part to another. So *scouts* build whole new sets, each favouring another region, and race.
"""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from ....engine.numbered import NumberedProblem
from ....kernels.arrays import Vertices
from ..passes.polishing import polished
from ..passes.pruning import rough_prune, shared_prune
from ..passes.scout import Scout
from ..passes.sweeping import Sweeper
from ..scheduler import Prior
from ..solution import Solution, joined, recombined
from ..team import Searcher
from .move import Move, Outset

FINALISTS = 2


class Scouting(Move):
    """A turn is one race. If the winner's set is promising, it is polished until it leads or gives up.

    A fort (see forts.py) needs some seed wherever the cascade begins. So the seeds that own one stay, and the scouts
    solve what they leave.
    """

    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        problem, self.parameters = self.team.problem, self.team.parameters.scout
        self.region_chooser = self.team.leader
        if problem.goal.has_budget:
            # Every budget tries the same regions in the same order, so that a larger one finds what a smaller did.
            self.region_chooser = Searcher(np.random.default_rng(outset.run.seed), self.team.halt)
            self.prior, self.opens, self.least_share = Prior(0, 0.5), True, self.parameters.budget_share
        elif problem.goal.needs_everyone:
            # The more seeds there are, the longer sweeps go on gaining, and the later a second race is worth its time.
            self.prior = Prior(outset.first.size / 40, 1.0 if outset.serves_one_cascade else 0.5)
            self.opens = outset.serves_one_cascade or outset.has_long_sweep
        else:
            self.prior, self.opens = Prior(10, 1.0), True
        self.component = outset.reduction.component
        self.has_several_legs = outset.serves_one_cascade and not outset.has_large_budget
        """Otherwise there is only one leg, with a scout for each thread."""
        self.repair_shares = self._repair_shares(outset)
        """The scouts take them in turn."""
        halvings = self.parameters.entrants.bit_length() - 1 if self.has_several_legs else 0
        self.legs = range(-halvings if problem.goal.has_budget else 0, halvings + 1)
        """Their lengths, as powers of two. Few regions suit a budget, so there many scouts begin with short legs."""
        self.records: list[float] = []
        """For each leg, the least loss that any race has had after it."""

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        """A leg is run in *heats* of a scout for each thread. Short heats that gain nothing make one step."""
        team, pause = self.team, self.team.leader.work + self.team.step_work
        for best in self._race(solution):
            if team.loss(best) < team.loss(solution) or team.leader.work >= pause or team.halt[0]:
                pause = team.leader.work + team.step_work
                yield (solution := best)

    def _repair_shares(self, outset: Outset) -> tuple[float, ...]:
        few, many = self.parameters.repair_shares
        if self.has_several_legs:
            return (many,) if self.team.problem.goal.has_budget else (few, many)
        if outset.has_long_sweep:
            # A set with repairs begins smaller, but has no slack, and so a run's few sweeps gain far less from it.
            return (0,)
        return (many,)

    def _race(self, solution: Solution) -> Iterator[Solution]:
        team, parameters = self.team, self.parameters
        staying = self._staying(solution)
        rest, original = team.problem.after(staying.seeds)
        team.leader.charge(2 * team.problem.cascade_work)
        if not rest.size:
            return
        is_first_turn = not self.records
        if is_first_turn:
            self.records = [self._first_record(solution, staying, rest)] * len(self.legs)
        scouts = self._new_scouts(rest, is_first_turn)
        for place, (leg, record) in enumerate(zip(self.legs, self.records, strict=True)):
            rivals = []
            for first in range(0, len(scouts), team.size):
                seeds = self._run_heat(scouts[first : first + team.size], math.ceil(parameters.updates * 2.0**leg))
                rivals.append(joined(Solution.of(original[seeds]), staying))
                yield (solution := team.best(solution, rivals[-1]))
            rival = team.best(*rivals)
            if team.loss(rival) > record + parameters.near_miss * abs(record) + 1:
                return
            self.records[place] = min(record, team.loss(rival))
            scouts = sorted(scouts, key=lambda scout: scout.standing)[: max(len(scouts) // 2, FINALISTS)]
            if is_first_turn and leg != self.legs[-1]:
                # A short run should not have to wait for the end of the race.
                for swept in Sweeper(team)(rival):
                    yield (solution := team.best(solution, swept))
        yield from self._polish(rival, solution)

    def _staying(self, solution: Solution) -> Solution:
        """The seeds that every scout's set includes."""
        return solution.take(self.team.forts.owners(solution.seeds))

    def _first_record(self, solution: Solution, staying: Solution, rest: NumberedProblem) -> float:
        team = self.team
        if team.problem.goal.has_budget:
            return 0
        if not team.problem.goal.needs_everyone:
            return team.loss(solution)
        # They need only beat MDG's unpruned set, since pruning may take much off both.
        greedy_loss = team.loss(staying) + rest.cost(rest.mdg_set())
        return max(team.loss(solution), (1 - 2 * self.parameters.near_miss) * greedy_loss)

    def _new_scouts(self, rest: NumberedProblem, is_first_turn: bool) -> list[Scout]:
        """The very first favours no region."""
        team = self.team
        entrants = self.parameters.entrants * 2 ** -self.legs[0] if self.has_several_legs else 1
        count = max(team.size, entrants)
        choosers = [None if is_first_turn and not index else self.region_chooser for index in range(count)]
        shares = itertools.cycle(self.repair_shares)
        return [Scout(rest, chooser, team.parameters, next(shares)) for chooser in choosers]

    def _run_heat(self, scouts: list[Scout], updates: int) -> Vertices:
        """One leg for some scouts, side by side. Returns the best one's set."""
        sets = self.team.each(lambda searcher, index: scouts[index].advance(searcher, updates), len(scouts))
        return sets[min(range(len(scouts)), key=lambda index: scouts[index].standing)]

    def _pruned(self, rival: Solution) -> Solution:
        team = self.team
        if team.size > 1 and np.sum(~team.forts.owners(rival.seeds)) > team.parameters.sweep.long:
            return Solution.of(shared_prune(team, rival.seeds))
        return team.alone(lambda searcher: rough_prune(searcher, team.problem, rival.seeds))

    def _polish(self, rival: Solution, solution: Solution) -> Iterator[Solution]:
        team = self.team
        if not self.has_several_legs:
            rival = self._pruned(rival)
            yield (solution := team.best(solution, rival))
        rival = yield from polished(team, rival, solution)
        yield recombined([rival, solution], self.component, team.problem)
