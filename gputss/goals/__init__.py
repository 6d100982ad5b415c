"""What a problem can ask for. To add a goal, write a module and add a line to GOALS."""

from collections.abc import Mapping
from typing import Any

from .budget import Budget
from .coverage import Coverage
from .everyone import Everyone
from .goal import Goal, Outcome, Standing

__all__ = ["GOALS", "Everyone", "Goal", "Outcome", "Standing", "goal_among"]

GOALS: dict[str, type[Goal]] = {
    Coverage.keyword: Coverage,
    Budget.keyword: Budget,
}
"""By keyword. A problem that names none seeks `Everyone`."""


def goal_among(parts: Mapping[str, Any]) -> type[Goal]:
    """The goal that some parts of a problem name."""
    return next((goal for keyword, goal in GOALS.items() if parts.get(keyword) is not None), Everyone)
