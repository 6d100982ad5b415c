"""Finding where the cascade should begin.

Seeds that serve one large cascade do best packed into one part of the graph, and swaps cannot carry them from one such
part to another. So *scouts* build whole new sets, each favouring another region.
"""

from collections.abc import Iterator

import numpy as np

from ....engine.numbered import NumberedProblem
from ..passes.polishing import polished
from ..passes.pruning import rough_prune, shared_prune
from ..passes.scout import Scout
from ..scheduler import Prior
from ..solution import Solution, joined, recombined
from ..team import Searcher
from .move import Move, Outset


class Scouting(Move):
    """Sends out a scout on each thread. If the best one's set is promising, it is polished until it wins or gives up.

    A fort needs some seed wherever the cascade begins. So the owners stay, and the scouts solve what they leave.
    """

    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        problem, self.parameters = self.team.problem, self.team.parameters.scout
        self.region_chooser = self.team.leader
        if problem.goal.has_budget:
            # Every budget tries the same regions in the same order, so that a larger one finds what a smaller did.
            self.region_chooser = Searcher(np.random.default_rng(outset.run.seed), self.team.halt)
            self.prior, self.opens, self.least_share = Prior(0, 0.5), True, self.parameters.budget_share
        elif outset.serves_one_cascade:
            self.prior, self.opens = Prior(10, 1.0), problem.goal.needs_everyone
        else:
            self.prior, self.opens = Prior(100, 0.5), outset.has_long_sweep
        self.component = outset.reduction.component
        self.best_unpolished = self.team.loss(outset.first)
        """The least loss of any scout's set so far. A new one must come near it to be worth polishing."""
        self.is_first_turn = True

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        team, parameters = self.team, self.parameters
        owners = solution.take(team.forts.owners(solution.seeds))
        rest, original = team.problem.after(owners.seeds)
        team.leader.charge(2 * team.problem.cascade_work)
        if not rest.size:
            return
        scouts, to_match, prune_early = self._new_scouts(rest), self.best_unpolished, False
        if self.is_first_turn and team.problem.goal.needs_everyone:
            greedy_loss = team.loss(owners) + rest.cost(rest.mdg_set())
            to_match = max(to_match, int((1 - parameters.clear_gain) * greedy_loss))
            prune_early = solution.size - owners.size > team.parameters.sweep.long
        self.is_first_turn = False
        promising = to_match + parameters.near_miss * abs(to_match) + 1
        loss = np.inf
        for legs_left in reversed(range(parameters.legs)):
            sets = team.each(lambda searcher, index: scouts[index].advance(searcher), len(scouts))
            rival = joined(Solution.of(original[min(sets, key=rest.standing)]), owners)
            loss_before, loss = loss, team.loss(rival)
            if prune_early and loss <= promising:
                # On a large graph the other legs take long, and most of the gain is already there.
                solution, prune_early = team.best(solution, self._pruned(rival)), False
            yield team.best(solution, rival)
            if loss - legs_left * (loss_before - loss) > promising:
                # They would miss even if they kept up their present pace.
                return
        self.best_unpolished = min(team.loss(rival), to_match)
        yield from self._polish(rival, solution)

    def _new_scouts(self, rest: NumberedProblem) -> list[Scout]:
        """One for each thread. The first turn also has one that favours no region."""
        neutral = [Scout(rest, None, self.team.parameters)] if self.is_first_turn else []
        count = max(self.team.size - len(neutral), 1)
        return neutral + [Scout(rest, self.region_chooser, self.team.parameters) for _ in range(count)]

    def _pruned(self, rival: Solution) -> Solution:
        team = self.team
        if team.size > 1 and np.sum(~team.forts.owners(rival.seeds)) > team.parameters.sweep.long:
            return Solution.of(shared_prune(team, rival.seeds))
        return team.alone(lambda searcher: rough_prune(searcher, team.problem, rival.seeds))

    def _polish(self, rival: Solution, solution: Solution) -> Iterator[Solution]:
        team = self.team
        if team.loss(rival) >= team.loss(solution) and team.problem.goal.needs_everyone:
            rival = self._pruned(rival)
        rival = yield from polished(team, rival, solution)
        yield recombined([rival, solution], self.component, team.problem)
