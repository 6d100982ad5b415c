"""Learning, from probes, which seeds bring a given reward most cheaply. kernels/probing.py says what a probe is.

Each vertex has a *logit*, and its key in a probe is that plus logistic noise. After a step of probes, a vertex rises
if its mean gain is above the *going rate* for a seed, and falls if it is below. Then all logits shift together, so
that probes stop at a key of about 0.
"""

from typing import NamedTuple

import numpy as np

from ...engine.backend import Prober
from ...engine.numbered import NumberedProblem
from ...kernels.arrays import Halt, Vertices, Words
from ...kernels.chance import CERTAIN_ODDS
from ...kernels.cpu.ranking import rank_any
from ...kernels.cpu.robust.update import Beliefs, update
from ...kernels.cpu.terms import ALL_ONE
from ...kernels.probing import GAIN_UNIT, LOGIT_UNIT, NO_SEED, Findings, Gauge, Probes


class LearningParameters(NamedTuple):
    """The numbers that tune the method."""

    population: int = 16
    """The probes in a step, at first."""
    growth: float = 0.01
    """Later a step has this share of all probes so far. Small steps find the way, and large ones are less noisy."""
    rate: float = 1.2
    """The most that a vertex's own gains move its logit in a step."""
    memory: float = 0.6
    """What is left of a vertex's earlier gains after a step."""
    highest_logit: float = 5.0
    """Even a sure seed is left out of a probe now and then, so that it gets measured."""
    lowest_key: float = -10.0
    """Vertices with lower keys are not measured. No logit falls more than `highest_logit` below it."""
    foresight: float = 0.2
    most_followed: int = 100
    """These two are those of a `Gauge`. Foresight is in mean rewards."""
    attempt: int = 32
    """The steps after which the cost of a need is roughly known."""
    steering: float = 0.1
    """How quickly the going rate, the ranking and under a budget the need follow the probes.

    A need that an attempt would change by less than this share is settled.
    """
    first_budgets: int = 4
    """Under a budget, the first need is what MDG reaches with so many of them."""
    overspending: float = 0.04
    """The share by which probes may exceed the budget. Their random keys waste some seeds, and the ranking does not."""

    def gauge(self, problem: NumberedProblem) -> Gauge:
        worth = ALL_ONE
        if len(problem.rewards):
            units = GAIN_UNIT * problem.size / max(problem.total_reward, 1)
            worth = np.ceil(problem.rewards * units).astype(np.int64)
        return Gauge(worth, round(self.foresight * GAIN_UNIT), self.most_followed)


class Learner:
    def __init__(
        self, problem: NumberedProblem, prober: Prober, parameters: LearningParameters, hunch: np.ndarray
    ) -> None:
        """At first, each vertex's odds of being a seed go with the square of its `hunch` for its cost."""
        self.prober, self.parameters = prober, parameters
        self.costs = problem.costs_of(np.arange(problem.size, dtype=np.uint32))
        self.allowed = problem.allowed & (self.costs <= problem.goal.budget)
        self.limits = parameters.lowest_key - parameters.highest_logit, parameters.highest_logit
        odds = problem.chance.odds / CERTAIN_ODDS if len(problem.chance.odds) else np.ones(problem.size)
        value = problem.per_cost(odds) * self.allowed
        weight = (value * hunch) ** 2 + np.finfo(np.float32).tiny
        logits = np.clip(np.log(weight / weight.mean()) - parameters.highest_logit / 2, *self.limits)
        gains, counts = np.zeros((2, problem.size), np.float32)
        self.beliefs = Beliefs(value, gains, counts, logits.astype(np.float32), logits.astype(np.float32))
        self.going_rate = 0.0
        self.steps = 0

    def favour(self, seeds: Vertices) -> None:
        """Begin with these as all but sure."""
        self.beliefs.logits[seeds] = self.beliefs.mean_logits[seeds] = self.parameters.highest_logit

    @property
    def cost(self) -> float:
        """What a probe is expected to spend."""
        return float(np.sum(self.costs[self.allowed] / (1 + np.exp(-self.beliefs.logits[self.allowed]))))

    def ranking(self) -> Vertices:
        """The allowed vertices, the likeliest seed first."""
        order = rank_any(self.beliefs.mean_logits)
        return order[self.allowed[order]]

    def step(self, need: int, streams: Words, halt: Halt) -> None:
        parameters = self.parameters
        above_lowest = ((self.beliefs.logits - parameters.lowest_key) * LOGIT_UNIT).astype(np.int16)
        found = self.prober.run(Probes(np.where(self.allowed, above_lowest, np.int16(NO_SEED)), streams, need), halt)
        if halt[0]:
            return
        stop = float(found.stops.mean()) / LOGIT_UNIT + parameters.lowest_key
        if self.steps:
            # Probes that stop early have too many likely seeds, so the rate was too low.
            self.going_rate *= float(np.exp(np.clip(stop / 2, -parameters.steering, parameters.steering)))
        else:
            self.going_rate = self._first_rate(found, stop)
        # The ranking is an average over the later steps: the last sixth, at a steering of 0.1.
        weight = 1 / (1 + 2 * parameters.steering * self.steps)
        update(self.beliefs, found, self.going_rate, stop, parameters.rate, parameters.memory, weight, self.limits)
        self.steps += 1

    def _first_rate(self, found: Findings, stop: float) -> float:
        """The gain whose rank is half the number of seeds."""
        gains = np.sort(self.beliefs.value * found.gains / np.maximum(found.counts, 1))[::-1]
        seeds, gaining = int(np.sum(self.beliefs.logits > stop)), int(np.count_nonzero(gains))
        return float(gains[min(seeds // 2, gaining - 1)]) if gaining else 1.0
