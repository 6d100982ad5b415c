"""What many trials of one seed set give."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from .graph import Graph


@dataclass(frozen=True, eq=False)
class Simulation:
    """What one seed set did over many trials.

    Attributes
    ----------
    activated, reward, rounds
        A value for each trial.
    interval
        Of the mean reward, at 95%.
    activation
        The mean number of vertices that activate in each round.
    faults
        How the set breaks the budget, or the required and forbidden seeds.

    Examples
    --------
    >>> import gputss
    >>> (found,) = gputss.simulate(gputss.Problem([("a", "b"), ("b", "c")], acceptance=0.5), [["b"]])
    >>> found.trials, sorted(set(found.activated.tolist())), found.worst_tenth
    (1000, [0, 3], 0.0)
    """

    name: str
    size: int
    cost: float
    activated: np.ndarray = field(repr=False)
    reward: np.ndarray = field(repr=False)
    rounds: np.ndarray = field(repr=False)
    interval: tuple[float, float]
    """For the mean reward, at 95%."""
    activation: np.ndarray = field(repr=False)
    """The mean number of vertices that activate in each round, starting with the seeds in round 0."""
    backend: str
    graph: Graph = field(repr=False)
    share_active: np.ndarray = field(repr=False)
    """`probability`, in the order of ``graph.labels``."""
    faults: tuple[str, ...] = ()
    """How the set breaks the budget, or the required and forbidden seeds. It is simulated as it is."""

    @property
    def trials(self) -> int:
        return len(self.reward)

    @property
    def mean(self) -> float:
        """Of the reward."""
        return float(self.reward.mean())

    @property
    def worst_tenth(self) -> float:
        """The mean reward of the worst tenth of the trials."""
        return float(np.sort(self.reward)[: -(-self.trials // 10)].mean())

    @cached_property
    def probability(self) -> dict[Any, float]:
        """For each label, the share of trials in which it activates."""
        return dict(zip(self.graph.labels, self.share_active.tolist(), strict=True))
