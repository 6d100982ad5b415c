"""The best set that a run has found so far."""

import threading
from typing import NamedTuple

from ..goals import Goal, Standing
from ..kernels.arrays import Vertices
from .clock import Stopwatch


class Snapshot(NamedTuple):
    seeds: Vertices
    standing: Standing
    history: list[tuple[float, int]]
    lower_bound: int | None
    proved_share: float | None
    most_reward: float | None


class Incumbent:
    """It also keeps the history of improvements and the best proved bound. Any thread may use it."""

    def __init__(self, goal: Goal, watch: Stopwatch) -> None:
        self.goal, self.watch = goal, watch
        self.seeds: Vertices | None = None
        self.standing = Standing(0, 0)
        self.history: list[tuple[float, int]] = []
        """The time, and the figure that the goal optimises, whenever that figure improved."""
        self.lower_bound: int | None = None
        self.proved_share: float | None = None
        """Under uncertainty and a budget: the share of the best mean reward that `seeds` are shown to bring."""
        self.most_reward: float | None = None
        """Likewise: a mean reward that, with 97.5% confidence, no set within the budget exceeds."""
        self._lock = threading.Lock()

    def consider(self, seeds: Vertices, standing: Standing) -> bool:
        """Keep a set unless it is worse, and say whether it is better.

        The newer set wins a tie. An algorithm's last offer then decides, whichever of its threads offered first.
        """
        value = self.goal.value(standing)
        with self._lock:
            is_better = self.seeds is None or standing < self.standing
            if is_better and (not self.history or self.history[-1][1] != value):
                self.history.append((round(self.watch.seconds, 6), value))
            if is_better or standing == self.standing:
                self.seeds, self.standing, self.proved_share = seeds, standing, None
        return is_better

    def replace(self, seeds: Vertices, standing: Standing, proved_share: float | None) -> None:
        with self._lock:
            if not self.history or self.history[-1][1] != self.goal.value(standing):
                self.history.append((round(self.watch.seconds, 6), self.goal.value(standing)))
            self.seeds, self.standing, self.proved_share = seeds, standing, proved_share

    def raise_bound(self, lower_bound: int) -> None:
        with self._lock:
            self.lower_bound = max(lower_bound, self.lower_bound or 0)

    def declare_optimal(self) -> None:
        with self._lock:
            if self.seeds is not None:
                self.lower_bound = self.standing.cost

    @property
    def meets_bound(self) -> bool:
        if self.seeds is None or self.lower_bound is None:
            return False
        return self.goal.is_proved(self.standing, self.lower_bound)

    def meets(self, target: int | None) -> bool:
        """Whether its cost is down to `target`, or its reward up to it, whichever the goal optimises."""
        if self.seeds is None or target is None:
            return False
        return self.goal.loss(self.standing) <= self.goal.sign * target

    def snapshot(self) -> Snapshot:
        with self._lock:
            assert self.seeds is not None, "every algorithm offers a set before it returns"
            return Snapshot(
                self.seeds, self.standing, list(self.history), self.lower_bound, self.proved_share, self.most_reward
            )
