"""The cheapest seeds that activate every vertex."""

from ..units import Scaled
from .goal import Goal, Outcome


class Everyone(Goal):
    needs_everyone = True

    @classmethod
    def stated(cls, asked: float | None, costs: Scaled, rewards: Scaled) -> Goal:
        return cls()

    def fault(self, outcome: Outcome, costs: Scaled, rewards: Scaled) -> str | None:
        if self.is_met(outcome):
            return None
        return f"{outcome.inactive:,} of {len(rewards.amounts):,} vertices stay inactive"
