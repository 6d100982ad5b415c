"""Finding where the cascade should begin.

Where the seeds serve one large cascade, they do best packed into one part of the graph, and swaps cannot carry them
from one such part to another. A scout ranks the vertices, takes the greedy set of that ranking, and then shifts
the ranking toward the vertices with most leverage on that set's cascade, over and over.
"""

from collections.abc import Iterator

import numpy as np

from ....engine.numbered import NumberedProblem
from ....goals import Standing
from ....kernels.arrays import Vertices
from ....kernels.cpu.ranking import rank
from ....kernels.cpu.search.leverage import leverage
from ..passes.fitting import fitted
from ..passes.pruning import rough_prune, shared_prune
from ..passes.swapping import Swapping
from ..scheduler import Prior
from ..solution import Solution, joined, recombined
from ..team import Searcher
from .move import LONG_SWEEP, Move, Outset

LEGS, ROUNDS = 5, 8
"""Scouts report after each leg of so many rounds."""
LEARNING_RATE = 0.08
ROUND_CASCADES = 5
FAVOURED_SHARES = (0.03, 0.5)
FAVOUR = 3.0
BUDGET_FAVOURS = (FAVOUR, 100.0)
"""A budget may be best spent wholly within one region."""
BUDGET_SHARE = 0.5
"""Few scouts find a community that a budget can set off, and no other move does, so they go on whatever they pay."""
NEAR_MISS = 0.01
"""A scout's set is polished only if it is within this share of the best unpolished set."""
CLEAR_GAIN = 0.03
"""The first scouts need only beat MDG's unpruned set by this share, since pruning may take much off both."""


class Scouting(Move):
    """Sends out a scout on each thread, and polishes the best one's set for as long as it is catching up."""

    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        problem, self.drawing = self.team.problem, self.team.leader
        if problem.goal.has_budget:
            # Every budget tries the same regions in the same order, so that a larger one finds what a smaller did.
            self.drawing = Searcher(np.random.default_rng(outset.run.seed), self.team.halt)
            self.prior, self.opens, self.least_share = Prior(0, 0.5), True, BUDGET_SHARE
        elif not problem.goal.needs_everyone:
            self.prior = Prior(12, 0.5)
        else:
            self.opens = outset.long_sweep or outset.mostly_ignition
            if not outset.mostly_ignition:
                self.prior = Prior(100, 0.5)
            else:
                self.prior = Prior(30, 0.5) if problem.has_costs else Prior(10, 1.0)
        self.component = outset.reduction.component
        self.record, self.first = self.team.loss(outset.first), True

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        team, local = self.team, solution.take(self.team.forts.owners(solution.seeds))
        rest, original = team.problem.after(local.seeds)
        team.leader.charge(2 * team.problem.cascade_work)
        if not rest.size:
            return
        scouts = [Scout(rest, None)] if self.first else []
        scouts += [Scout(rest, self.drawing) for _ in range(max(team.size - len(scouts), 1))]
        record, hurried = self.record, False
        if self.first and team.problem.goal.needs_everyone:
            record = max(record, int((1 - CLEAR_GAIN) * (team.loss(local) + rest.cost(rest.mdg_set()))))
            hurried = solution.size - local.size > LONG_SWEEP
        self.first, loss, near = False, np.inf, record + NEAR_MISS * abs(record) + 1
        for legs_left in reversed(range(LEGS)):
            sets = team.each(lambda searcher, index: scouts[index].advance(searcher), len(scouts))
            rival = joined(Solution.of(original[min(sets, key=rest.standing)]), local)
            before, loss = loss, team.loss(rival)
            if hurried and loss <= near:
                # Most of the gain comes early, and the other legs take long.
                solution, hurried = team.best(solution, self._pruned(rival)), False
            yield team.best(solution, rival)
            # Scouts that would miss even at their present pace are called back.
            if loss - legs_left * (before - loss) > near:
                return
        self.record = min(team.loss(rival), record)
        yield from self._polish(rival, solution)

    def _pruned(self, rival: Solution) -> Solution:
        team = self.team
        if team.size > 1 and np.sum(~team.forts.owners(rival.seeds)) > LONG_SWEEP:
            return Solution.of(shared_prune(team, rival.seeds))
        return team.each(lambda searcher, _: rough_prune(searcher, team.problem, rival.seeds), 1)[0]

    def _polish(self, rival: Solution, solution: Solution) -> Iterator[Solution]:
        team, bar = self.team, self.team.loss(solution)
        if team.loss(rival) >= bar and team.problem.goal.needs_everyone:
            rival = self._pruned(rival)
        sweep, losses = Swapping(team), [team.loss(rival)]
        while losses[-1] >= bar and not team.halt[0]:
            for swept in sweep(rival):
                rival = swept
                yield solution
            losses.append(team.loss(rival := fitted(team, rival)))
            # Each doubling of the effort gains less than the one before.
            if len(losses) > 3 and losses[-1] - 2 * (losses[len(losses) // 2] - losses[-1]) >= bar:
                break
        yield recombined([rival, solution], self.component, team.problem)


class Scout:
    """It starts from the ranking by degree, with a region favoured if there is a searcher to draw one."""

    def __init__(self, problem: NumberedProblem, drawing: Searcher | None) -> None:
        self.problem, self.score = problem, problem.per_cost(np.diff(problem.graph.start) + 0.01)
        self.best: tuple[Standing, Vertices] | None = None
        if drawing is not None:
            place = (np.arange(problem.size) + drawing.generator.integers(problem.size)) % problem.size
            favoured = place < problem.size * drawing.between(FAVOURED_SHARES)
            self.score[favoured] *= drawing.between(BUDGET_FAVOURS) if problem.goal.has_budget else FAVOUR

    def advance(self, searcher: Searcher) -> Vertices:
        """The best set met by the end of one more leg, with the seeds that matter least first."""
        problem = self.problem
        for _ in range(ROUNDS):
            if searcher.halt[0] and self.best is not None:
                break
            seeds = problem.decode(rank(self.score))
            standing = problem.standing(seeds)
            if self.best is None or standing < self.best[0]:
                self.best = standing, seeds
            value = problem.per_cost(leverage(*problem.arrays, seeds))
            scale = float(self.score[seeds].sum()) / (float(value[seeds].sum()) or np.inf)
            self.score = ((1 - LEARNING_RATE) * self.score + LEARNING_RATE * scale * value).astype(np.float32)
            # Only one of a round's passes covers the vertices that stay inactive.
            reach = -standing.forgone / max(problem.total_reward, 1) if problem.goal.has_budget else 1
            searcher.charge(int((1 + (ROUND_CASCADES - 1) * reach) * problem.cascade_work), 1)
        assert self.best is not None
        return self.best[1][::-1]
