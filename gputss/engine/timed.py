"""A numbered problem with a limit on rounds. A vertex that is not active after the last round is *late*.

Without a limit, a required seed simply gets a threshold of 0. That would activate it in round 1, a round after the
other seeds, so here it keeps its threshold and is planted with them.
"""

from dataclasses import fields, replace
from functools import cached_property
from typing import cast

import numpy as np

from ..goals import Standing
from ..kernels.arrays import DROPPED, NEVER, NO_HALT, Counts, Halt, Vertices
from ..kernels.cpu.terms import ALL_ONE
from ..kernels.cpu.timely.exhaust import exhaust
from ..kernels.cpu.timely.greedy import add_in_turn, drop_in_turn
from ..kernels.cpu.timely.timetable import Timetable, new_timetable
from .numbered import NumberedProblem


class TimedProblem(NumberedProblem):
    @cached_property
    def unlimited(self) -> NumberedProblem:
        """The same problem without the limit on rounds."""
        parts = {item.name: getattr(self, item.name) for item in fields(self) if item.name != "last_round"}
        threshold = self.threshold.copy()
        threshold[self.required] = 0
        return replace(NumberedProblem(**parts), threshold=threshold)

    @property
    def timed(self) -> bool:
        return True

    @property
    def plain(self) -> bool:
        return False

    @property
    def late_allowed(self) -> int:
        """How much reward may be late once no further seed is wanted."""
        return 0 if self.goal.needs_everyone else max(self.total_reward - self.goal.enough, 0)

    @cached_property
    def stake(self) -> Counts:
        """Each vertex's weight in the sum of rounds that swaps try to lower. A hub holds up more, so it counts more."""
        return np.diff(self.graph.start).astype(np.int32) + 1

    def is_timely(self, seeds: Vertices) -> bool:
        """Whether a set for the problem without the limit loses nothing by it."""
        return self.reward(seeds) == self.unlimited.reward(seeds) if self.goal.has_budget else self.accepts(seeds)

    def lateness(self, rounds: Counts) -> int:
        """The reward of the late vertices, or their number if every vertex must activate."""
        late = np.flatnonzero(rounds == NEVER)
        return len(late) if self.goal.needs_everyone else self.worth(late)

    def late_allowed_after(self, rounds: Counts) -> int:
        """The lateness that a prune must stay within, if it starts from a set with these rounds."""
        return self.lateness(rounds) if self.goal.has_budget else self.late_allowed

    def rounds(self, seeds: Vertices) -> Counts:
        return super().rounds(self.with_required(seeds))

    def active(self, seeds: Vertices) -> np.ndarray:
        return np.flatnonzero(self.rounds(seeds) != NEVER)

    def timetable(self, rounds: Counts) -> Timetable:
        worth = ALL_ONE if self.goal.needs_everyone else self.rewards
        return new_timetable(*self.arrays, worth, self.stake, self.last_round, rounds)

    def decode(self, order: Vertices) -> Vertices:
        return self.extended(order[:0], order)

    def complete(self, seeds: Vertices) -> Vertices:
        """It keeps all of `seeds` that it can afford: even one that the others activate in time may hasten the rest."""
        seeds = seeds[np.sort(np.unique(seeds, return_index=True)[1])]
        seeds = seeds[(self.costs_of(seeds) <= self.goal.budget) & ~np.isin(seeds, self.required)]
        return self.extended(self.within_budget(seeds), self.by_priority)

    def extended(self, seeds: Vertices, order: Vertices) -> Vertices:
        """`seeds`, and then the vertices of `order` that are late in their turn, until the goal is met."""
        added, money = np.empty(self.size, np.uint32), self.goal.budget - self.cost(seeds)
        count = add_in_turn(self.timetable(self.rounds(seeds)), order, self.costs, money, self.late_allowed, added)
        return np.concatenate([seeds, added[:count]])

    def pruned(self, seeds: Vertices, halt: Halt) -> Vertices:
        """reverseMDG: drop each seed, in the order given, that the rest can do without."""
        rounds, seeds = self.rounds(seeds), seeds.copy()
        drop_in_turn(self.timetable(rounds), seeds, self.late_allowed_after(rounds), halt)
        return seeds[seeds != DROPPED]

    def exhaust(self, standing: Standing, work: int, halt: Halt) -> tuple[Vertices | None, bool]:
        order = self.by_priority[self.allowed[self.by_priority]]
        late = self.total_reward + standing.forgone if self.goal.has_budget else self.late_allowed
        return exhaust(self.timetable(self.rounds(order)), self.terms, order, late, standing.cost, work, halt)

    def restricted(self, kept: Vertices, threshold: Counts, halt: Halt = NO_HALT) -> "TimedProblem":
        """`kept` must be whole components, since a threshold cannot say in which round help from outside arrives."""
        restricted = super().restricted(kept, threshold, halt)
        assert halt[0] or len(restricted.sources.neighbours) == np.diff(self.sources.start)[kept].sum()
        required = np.flatnonzero(np.isin(kept, self.required)).astype(np.uint32)
        return cast(TimedProblem, replace(restricted, required=required))
