"""Building a set from scratch, by learning a ranking of the vertices."""

import numpy as np

from ....engine.numbered import NumberedProblem
from ....goals import Standing
from ....kernels.arrays import Vertices
from ....kernels.cpu.ranking import rank
from ....kernels.cpu.search.leverage import leverage
from ..parameters import Parameters
from ..team import Searcher

UPDATE_CASCADES = 5
"""The work of one update."""


class Scout:
    """It seeds greedily by score, shifts the scores toward the vertices of most leverage on that cascade, and repeats.

    The first scores are the degrees. With a `region_chooser`, those of a random region are raised.
    """

    def __init__(self, problem: NumberedProblem, region_chooser: Searcher | None, parameters: Parameters) -> None:
        self.problem, self.parameters, self.smoothing = problem, parameters.scout, parameters.leverage
        self.score = problem.per_cost(np.diff(problem.graph.start) + 0.01)
        self.best: tuple[Standing, Vertices] | None = None
        if region_chooser is not None:
            place = (np.arange(problem.size) + region_chooser.generator.integers(problem.size)) % problem.size
            favoured = place < problem.size * region_chooser.between(self.parameters.favoured_shares)
            favour = self.parameters.favour
            if problem.goal.has_budget:
                favour = region_chooser.between((favour, self.parameters.budget_favour))
            self.score[favoured] *= favour

    def advance(self, searcher: Searcher) -> Vertices:
        """Go one more leg. Returns the best set so far, with the seeds of lowest score first."""
        problem, rate = self.problem, self.parameters.learning_rate
        for _ in range(self.parameters.updates):
            if searcher.halt[0] and self.best is not None:
                break
            seeds = problem.decode(rank(self.score))
            standing = problem.standing(seeds)
            if self.best is None or standing < self.best[0]:
                self.best = standing, seeds
            value = problem.per_cost(leverage(*problem.arrays, seeds, self.smoothing))
            # Leverage has no natural unit, so it is scaled to match the present seeds' scores.
            scale = float(self.score[seeds].sum()) / (float(value[seeds].sum()) or np.inf)
            self.score = ((1 - rate) * self.score + rate * scale * value).astype(np.float32)
            # Most of an update's work is on the vertices that activate.
            reach = -standing.forgone / max(problem.total_reward, 1) if problem.goal.has_budget else 1
            searcher.charge(int((1 + (UPDATE_CASCADES - 1) * reach) * problem.cascade_work), 1)
        assert self.best is not None
        return self.best[1][::-1]
