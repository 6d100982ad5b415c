"""The cheapest seeds whose active vertices hold a share of all reward."""

from fractions import Fraction

from ..units import Scaled
from .everyone import Everyone
from .goal import Goal, Outcome


class Coverage(Goal):
    keyword = "coverage"
    help = "reach only this share of all reward"
    largest = 1
    feature = "a coverage goal"

    @classmethod
    def stated(cls, asked: float | None, costs: Scaled, rewards: Scaled) -> Goal:
        total = rewards.total
        need = rewards.at_least(Fraction(asked or 0) * total * rewards.unit)
        can_spare_a_vertex = ((rewards.amounts == 0) | (total - rewards.amounts >= need)).any()
        return cls(asked, need=need) if can_spare_a_vertex else Everyone()

    @classmethod
    def of_means(cls, asked: float | None, costs: Scaled, rewards: Scaled) -> Goal:
        return cls(asked, need=float(Fraction(str(asked)) * rewards.total))

    def fault(self, outcome: Outcome, costs: Scaled, rewards: Scaled) -> str | None:
        if self.is_met(outcome):
            return None
        return f"it reaches {outcome.reward / rewards.total:.2%} of the reward, short of the coverage of {self.asked}"
