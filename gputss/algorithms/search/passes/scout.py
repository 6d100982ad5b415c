"""Building a set from scratch, by learning a ranking of the vertices."""

import numpy as np

from ....engine.numbered import NumberedProblem
from ....goals import Standing
from ....kernels.arrays import Halt, Vertices
from ....kernels.cpu.ranking import rank
from ....kernels.cpu.search.history import History, begin, new_history
from ....kernels.cpu.search.leverage import leverage_in
from ....kernels.cpu.search.repair import Shortlist, repair
from ..parameters import Parameters
from ..team import Searcher

UPDATE_CASCADES = 5
"""The work of one update."""


class Scout:
    """In an *update* it plants too few seeds by score, repairs their cascade wherever it stalls, and shifts the scores
    toward the vertices of most leverage on that cascade.

    The first scores are the degrees. With a `region_chooser`, those of a random region are raised.
    """

    def __init__(
        self,
        problem: NumberedProblem,
        region_chooser: Searcher | None,
        parameters: Parameters,
        repair_share: float | None = None,
    ) -> None:
        """It leaves `repair_share` of its cost to repairs; by default the highest share.

        With a share of 0 it plants a whole set.
        """
        self.problem, self.parameters = problem, parameters
        self.repair_share = parameters.scout.repair_shares[1] if repair_share is None else repair_share
        self.score = problem.per_cost(np.diff(problem.graph.start) + 0.01)
        if region_chooser is not None:
            self._favour_a_region(region_chooser)
        self.allowance: float | None = None
        """What the planted seeds may cost."""
        self.best: tuple[Standing, Vertices] | None = None

    @property
    def standing(self) -> Standing:
        assert self.best is not None
        return self.best[0]

    def advance(self, searcher: Searcher, updates: int) -> Vertices:
        """Go one leg. Returns the best set so far, with the seeds of lowest score first."""
        problem, history = self.problem, new_history(self.problem.threshold)
        if self.allowance is None:
            seeds = problem.decode(rank(self.score))
            self.best, self.allowance = (problem.standing(seeds), seeds), (1 - self.repair_share) * problem.cost(seeds)
        for done in range(updates):
            if searcher.halt[0]:
                break
            active = self._update(history, self.parameters.scout.learning_rate * (1 - done / updates), searcher.halt)
            # Most of an update's work is on the vertices that activate.
            searcher.charge(int((1 + (UPDATE_CASCADES - 1) * active / problem.size) * problem.cascade_work), 1)
        assert self.best is not None
        return self.best[1][::-1]

    def _favour_a_region(self, chooser: Searcher) -> None:
        """The smaller it is, the more its scores are raised; and more still under a budget, which it may take whole."""
        # The reduction numbers vertices by community, so a run of numbers is a region.
        size, share = self.problem.size, chooser.between((self.parameters.scout.smallest_region, 1 / 2))
        place = (np.arange(size) + chooser.generator.integers(size)) % size
        self.score[place < size * share] /= share if self.problem.goal.has_budget else np.sqrt(share)

    def _update(self, history: History, rate: float, halt: Halt) -> int:
        """Returns the number of active vertices."""
        problem, score, ranking = self.problem, self.score, rank(self.score)
        assert self.allowance is not None
        if problem.has_costs:
            ranking = ranking[problem.allowed[ranking]]
        planted = self._planted(ranking, round(self.allowance))
        repairs, tail = self._repairs(planted, ranking, history, halt)
        seeds = np.concatenate([planted, repairs])
        standing = problem.goal.standing(problem.cost(seeds), lambda: problem.worth(history.state.trail[:tail]))
        if standing <= self.standing:
            self.best = standing, seeds
        if len(repairs):
            self.allowance = (self.allowance + (1 - self.repair_share) * problem.cost(seeds)) / 2
        else:
            # Nothing shows by how much too many were planted.
            self.allowance = (1 - max(rate, self.repair_share)) * problem.cost(seeds)
        value = problem.per_cost(leverage_in(problem.graph, history, tail, self.parameters.leverage))
        # Neither has a natural unit, so each is scaled by its sum over the present seeds.
        score *= (1 - rate) / (float(score[seeds].sum()) or 1)
        score += value * np.float32(rate / (float(value[seeds].sum()) or np.inf))
        if len(planted):
            last_planted = np.median(score[planted[-len(repairs) - 1 :]])
            score[repairs] = np.maximum(score[repairs], self.parameters.scout.boost * last_planted)
        return tail

    def _planted(self, ranking: Vertices, allowance: int) -> Vertices:
        problem = self.problem
        if not self.repair_share:
            return problem.decode(ranking)
        # Under a budget the best scores crowd into one community, so those that it activates anyway are passed over.
        first = problem.decode(ranking) if problem.goal.has_budget else ranking
        return first[problem.costs_of(first).cumsum() <= allowance]

    def _repairs(self, planted: Vertices, ranking: Vertices, history: History, halt: Halt) -> tuple[Vertices, int]:
        """The further seeds that `planted` needs, and how many vertices then activate."""
        problem, threshold = self.problem, self.problem.threshold
        candidates, added = np.empty(self.parameters.scout.candidates, np.uint32), np.empty(len(ranking), np.uint32)
        huge = self.parameters.drift.swaps.limit
        shortlist = Shortlist(ranking, self.score, candidates, huge, np.empty_like(threshold))
        terms = problem.terms
        if problem.goal.has_budget:
            terms = terms._replace(budget=terms.budget - problem.cost(planted))
        tail = begin(problem.graph, threshold, planted, history)
        count, tail = repair(problem.graph, terms, shortlist, history, tail, added, halt)
        return added[:count], tail
