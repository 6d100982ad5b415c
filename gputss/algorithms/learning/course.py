"""What a learner is asked to reach, step after step.

For a coverage that is simply the goal's need. A budget has none, and probes that stop at the budget miss a large
cascade that is just out of reach. So the course looks for the need that the budget just pays for, beginning above it.
"""

import math

import numpy as np

from ...engine.backend import Prober
from ...engine.numbered import NumberedProblem
from ...engine.trials import SEARCHING, streams
from ...kernels.arrays import Halt, Vertices
from .learner import Learner, LearningParameters


class Course:
    """Under a budget it first makes *attempts* at several needs, until it is `settled` on one.

    Each has a new learner, since an old one would keep the seeds of its old need. The last learner stays, and from
    then on the need is steered gently.
    """

    def __init__(
        self,
        problem: NumberedProblem,
        prober: Prober,
        seed: int,
        parameters: LearningParameters,
        first_need: float,
        by_degree: bool = True,
    ) -> None:
        """Learners begin with the hubs, or without `by_degree` with all vertices alike, which is slower."""
        self.hunch = np.diff(problem.graph.start) + 1.0 if by_degree else np.ones(problem.size)
        self.problem, self.prober, self.seed, self.parameters = problem, prober, seed, parameters
        self.need = max(first_need, 1)
        self.learner = Learner(problem, prober, parameters, self.hunch)
        self.probes = 0
        self.settled = not problem.goal.has_budget
        self._affordable, self._too_dear = 0.0, math.inf
        """The needs of the attempts that came closest on either side."""

    @staticmethod
    def generous_set(problem: NumberedProblem, ranking: Vertices, parameters: LearningParameters) -> Vertices:
        """The prefix of MDG's ranking whose reward is the first need under a budget."""
        return ranking[problem.costs_of(ranking).cumsum() <= parameters.first_budgets * problem.goal.budget]

    @property
    def ends_attempt(self) -> bool:
        """Whether the next step may discard the learner, so that its ranking should be used now."""
        return not self.settled and self.learner.steps == self.parameters.attempt

    def population(self, threads: int) -> int:
        wanted = max(self.parameters.population, self.parameters.growth * self.probes if self.settled else 0)
        return threads * math.ceil(wanted / threads)

    def step(self, population: int, halt: Halt) -> None:
        if self.ends_attempt:
            self._next_attempt()
        elif self.settled and self.problem.goal.has_budget:
            self._set_need(self.need * min(max(self._room(), 0.8), 1.25) ** self.parameters.steering)
        self.learner.step(math.ceil(self.need), streams(self.seed, SEARCHING, self.probes, population), halt)
        self.probes += population

    def _room(self) -> float:
        """The budget over what the need costs."""
        return (1 + self.parameters.overspending) * max(self.problem.goal.budget, 0.5) / max(self.learner.cost, 0.5)

    def _set_need(self, need: float) -> None:
        self.need = min(max(need, 1), self.problem.total_reward)

    def _next_attempt(self) -> None:
        room, before = self._room(), self.need
        if room >= 1:
            self._affordable = before
        else:
            self._too_dear = before
        is_bracketed = self._affordable > 0 and self._too_dear < math.inf
        # Where a cascade tips, the cost changes far more slowly than the need, hence the square.
        self._set_need(math.sqrt(self._affordable * self._too_dear) if is_bracketed else before * room**2)
        self.settled = abs(math.log(self.need / before)) < self.parameters.steering
        if self.settled:
            self.need = before
        else:
            self.learner = Learner(self.problem, self.prober, self.parameters, self.hunch)
