"""A numbered problem with a limit on rounds.

A required seed keeps its threshold here and is planted with the others, since it is active a round before a vertex of
threshold 0 is.
"""

from dataclasses import fields, replace
from functools import cached_property
from typing import cast

import numpy as np

from ..goals import Standing
from ..kernels.arrays import NO_HALT, Counts, Halt, Mask, Vertices
from ..kernels.cpu.search.prune import DROPPED
from ..kernels.cpu.spreading.rounds import NEVER, activation_rounds
from ..kernels.cpu.terms import ALL_ONE, FORBIDDEN
from ..kernels.cpu.timely.exhaust import exhaust
from ..kernels.cpu.timely.greedy import add_in_turn, drop_in_turn
from ..kernels.cpu.timely.timetable import Timetable, new_timetable
from .numbered import NumberedProblem


class TimedProblem(NumberedProblem):
    @cached_property
    def unlimited(self) -> NumberedProblem:
        """The same problem without the limit. Every set that meets this one meets that."""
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
    def slack(self) -> int:
        """What the late vertices of a timetable may be worth, if no more is to be bought."""
        goal = self.goal
        return 0 if goal.needs_everyone or goal.has_budget else self.total_reward - self.terms.need

    @cached_property
    def stake(self) -> Counts:
        """The more arcs wait for a vertex, the more its round counts."""
        return np.diff(self.graph.start).astype(np.int32) + 1

    @cached_property
    def allowed(self) -> Mask:
        """The vertices that an algorithm may seed."""
        allowed = self.costs < FORBIDDEN if self.has_costs else np.ones(self.size, np.bool_)
        allowed[self.required] = False
        return allowed

    def is_timely(self, seeds: Vertices) -> bool:
        """Whether a set for the problem without the limit loses nothing by it."""
        return self.reward(seeds) == self.unlimited.reward(seeds) if self.goal.has_budget else self.accepts(seeds)

    def lateness(self, rounds: Counts) -> int:
        late = np.flatnonzero(rounds == NEVER)
        return len(late) if self.goal.needs_everyone else self.worth(late)

    def slack_of(self, rounds: Counts) -> int:
        """What may be late in a set that is to be as good as the one with these rounds."""
        return self.lateness(rounds) if self.goal.has_budget else self.slack

    def rounds(self, seeds: Vertices) -> Counts:
        return activation_rounds(self.graph, self.threshold, np.concatenate([self.required, seeds]), self.last_round)

    def active(self, seeds: Vertices) -> np.ndarray:
        return np.flatnonzero(self.rounds(seeds) != NEVER)

    def timetable(self, rounds: Counts) -> Timetable:
        worth = ALL_ONE if self.goal.needs_everyone else self.rewards
        return new_timetable(*self.arrays, worth, self.stake, self.last_round, rounds)

    def decode(self, order: Vertices) -> Vertices:
        return self.extended(order[:0], order)

    def complete(self, seeds: Vertices) -> Vertices:
        """A seed that is on time without being one may still hasten others, so all that can be kept are."""
        seeds = seeds[np.sort(np.unique(seeds, return_index=True)[1])]
        seeds = seeds[(self.costs_of(seeds) <= self.goal.budget) & ~np.isin(seeds, self.required)]
        return self.extended(seeds[np.cumsum(self.costs_of(seeds)) <= self.goal.budget], self.by_priority)

    def extended(self, seeds: Vertices, order: Vertices) -> Vertices:
        """`seeds`, and then the vertices of `order` that are late in their turn, until the goal is met."""
        added, money = np.empty(self.size, np.uint32), self.goal.budget - self.cost(seeds)
        count = add_in_turn(self.timetable(self.rounds(seeds)), order, self.costs, money, self.slack, added)
        return np.concatenate([seeds, added[:count]])

    def pruned(self, seeds: Vertices, halt: Halt) -> Vertices:
        """Without each seed, in turn, that the rest can do without."""
        rounds, seeds = self.rounds(seeds), seeds.copy()
        drop_in_turn(self.timetable(rounds), seeds, self.slack_of(rounds), halt)
        return seeds[seeds != DROPPED]

    def exhaust(self, standing: Standing, work: int, halt: Halt) -> tuple[Vertices | None, bool]:
        order = self.by_priority[self.allowed[self.by_priority]]
        late = self.total_reward + standing.forgone if self.goal.has_budget else self.slack
        return exhaust(self.timetable(self.rounds(order)), self.terms, order, late, standing.cost, work, halt)

    def restricted(self, kept: Vertices, threshold: Counts, halt: Halt = NO_HALT) -> "TimedProblem":
        """Only for renumbering: what lies outside has no rounds."""
        assert len(kept) == self.size
        required = np.flatnonzero(np.isin(kept, self.required)).astype(np.uint32)
        return cast(TimedProblem, replace(super().restricted(kept, threshold, halt), required=required))
