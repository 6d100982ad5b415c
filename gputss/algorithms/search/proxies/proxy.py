"""What every proxy must answer."""

import numpy as np

from ....engine.inner import InnerRun
from ....engine.numbered import NumberedProblem
from ....kernels.arrays import Vertices
from ..moves import Outset
from ..scheduler import Prior


class Proxy:
    """A related problem on the same vertices, whose sets need little change to suit the real one.

    The controller runs a second search on it, in the run `inner`. The proxy adapts that search's sets, offers them to
    the real run, and says how much of the work the second search deserves.
    """

    prior = Prior(first_turn=0, hope=0.5)
    leads = False
    """Whether its sets are so good that it should have nearly all the work."""
    share_when_behind = 0.0
    """Its least share of the work otherwise."""
    spent = False
    """Set once it has nothing more to give."""

    def __init__(self, outset: Outset) -> None:
        self.run, self.team, self.parameters = outset.run, outset.team, outset.team.parameters.proxy
        self.inner = InnerRun(self.run, self.related(self.run.problem), self.offer_if_valid, self.run.initial)
        self._due_at = 0
        self._last_adapted: Vertices | None = None

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        raise NotImplementedError

    @staticmethod
    def related(problem: NumberedProblem) -> NumberedProblem:
        raise NotImplementedError

    def adapted(self, seeds: Vertices, damage: np.ndarray) -> Vertices:
        """A set that meets the real goal, from one for the related problem, where each seed has this damage."""
        raise NotImplementedError

    def review(self) -> None:
        """Set `leads`, `share_when_behind` or `spent`, by how the best sets of the two problems compare."""
        raise NotImplementedError

    @property
    def least_share(self) -> float:
        return self.parameters.lead if self.leads else self.share_when_behind

    @property
    def opens(self) -> bool:
        return not self.spent

    @property
    def is_due(self) -> bool:
        """Whether there is a new set to adapt. That takes work, so it is done only now and then, and at the end."""
        is_time = self.spent or self.team.leader.work >= self._due_at
        return is_time and self.inner.best is not self._last_adapted and not self.run.halted

    def offer_adapted(self, damage_by_vertex: np.ndarray) -> None:
        leader, seeds = self.team.leader, self.inner.best
        began, self._last_adapted = leader.work, seeds
        self.run.offer(self.adapted(seeds, damage_by_vertex[seeds]))
        self._due_at = began + max(self.parameters.adapting_ratio * (leader.work - began), leader.work // 20)

    def offer_if_valid(self, seeds: Vertices) -> None:
        """Called with every better set for the related problem, which may happen to do as it is."""
        if self.run.problem.accepts(seeds):
            self.run.offer(seeds)
