"""The most reward from seeds that cost at most a budget; among equals, the cheaper."""

from collections.abc import Callable

from ..units import Scaled
from .coverage import Coverage
from .goal import Goal, Outcome, Standing


class Budget(Goal):
    keyword = "budget"
    help = "the most reward for this cost"
    feature = "a budget"
    figure = "reward"
    sign = -1

    @classmethod
    def stated(cls, asked: float | None, costs: Scaled, rewards: Scaled) -> Goal:
        return cls(asked, need=0, budget=costs.at_most(asked or 0))

    def fault(self, outcome: Outcome, costs: Scaled, rewards: Scaled) -> str | None:
        if self.is_met(outcome):
            return None
        return f"the cost of {costs.value(outcome.cost):,} exceeds the budget of {self.asked:,}"

    def holding(self, reward: Callable[[], int]) -> Goal:
        return Coverage(need=reward())

    @classmethod
    def standing(cls, cost: float, reward: Callable[[], float]) -> Standing:
        return Standing(-reward(), cost)

    @classmethod
    def loss(cls, standing: Standing) -> int:
        return standing.forgone

    @classmethod
    def is_proved(cls, standing: Standing, least_cost: int) -> bool:
        return False
