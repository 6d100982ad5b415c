"""What every goal must answer. Costs and rewards are in whole units, except where a name says otherwise."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple

from ..kernels.cpu.terms import ANY_COST, ANY_REWARD, EVERYONE
from ..units import Scaled


class Standing(NamedTuple):
    """Of two sets that meet a goal, the better has the lesser standing."""

    forgone: Any
    """The reward with its sign turned, if the goal seeks reward, and otherwise 0."""
    cost: Any


class Outcome(NamedTuple):
    """What a seed set costs and brings."""

    cost: int
    reward: float
    inactive: int


@dataclass(frozen=True)
class Goal:
    """By default a goal seeks the least cost, among the sets that bring `need` and keep to `budget`.

    Kernels know a goal only by those two numbers, so a new goal turns the user's number into one of them in `stated`.
    """

    keyword: ClassVar[str] = ""
    """The argument of `Problem`, and the flag, that ask for it."""
    help: ClassVar[str] = ""
    largest: ClassVar[float] = math.inf
    feature: ClassVar[str] = ""
    """What messages call it."""
    figure: ClassVar[str] = "cost"
    """What it optimises: the name of an attribute of a result."""
    sign: ClassVar[int] = 1
    """Times this, a lesser figure is better."""
    needs_everyone: ClassVar[bool] = False
    """Forts, reductions and lower bounds all rest on every vertex having to activate."""

    asked: float | None = None
    """The user's number."""
    need: float = EVERYONE
    budget: int = ANY_COST

    @classmethod
    def stated(cls, asked: float | None, costs: Scaled, rewards: Scaled) -> "Goal":
        raise NotImplementedError

    @classmethod
    def of_means(cls, asked: float | None, costs: Scaled, rewards: Scaled) -> "Goal":
        """The same for a mean reward, which need not be whole."""
        return cls.stated(asked, costs, rewards)

    def fault(self, outcome: Outcome, costs: Scaled, rewards: Scaled) -> str | None:
        """What a set breaks, in words."""
        if self.is_met(outcome):
            return None
        figures = f"a reward of {rewards.value(outcome.reward):,} at a cost of {costs.value(outcome.cost):,}"
        return f"{figures} misses the {self.keyword} of {self.asked:,}"

    @property
    def has_budget(self) -> bool:
        return self.budget != ANY_COST

    @property
    def enough(self) -> int:
        """The reward after which further seeds are pointless. Under a budget there is none, and this is huge."""
        return ANY_REWARD if self.has_budget else math.ceil(self.need)

    def cost_in_play(self, best: Standing) -> int:
        """The most that a set can cost and still be of interest, given the best set so far."""
        return self.budget if self.has_budget else best.cost

    def is_met(self, outcome: Outcome) -> bool:
        if self.needs_everyone:
            return not outcome.inactive
        return outcome.reward >= self.need and outcome.cost <= self.budget

    def after(self, cost: int, reward: int) -> "Goal":
        """What is left of it once this much is spent and won."""
        if self.needs_everyone:
            return self
        budget = self.budget - cost if self.has_budget else self.budget
        return replace(self, need=max(self.need - reward, 0), budget=budget)

    def holding(self, reward: Callable[[], int]) -> "Goal":
        """What a set of this reward must keep to while it is made cheaper."""
        return self

    @classmethod
    def standing(cls, cost: float, reward: Callable[[], float]) -> Standing:
        """The reward takes a cascade, so it is asked for only if it matters."""
        return Standing(0, cost)

    @classmethod
    def loss(cls, standing: Standing) -> Any:
        """The figure, times `sign`."""
        return standing.cost

    @classmethod
    def value(cls, standing: Standing) -> Any:
        return cls.sign * cls.loss(standing)

    @classmethod
    def is_proved(cls, standing: Standing, least_cost: int) -> bool:
        """Whether a lower bound on the cost of meeting the goal shows that nothing is better."""
        return standing.cost <= least_cost
