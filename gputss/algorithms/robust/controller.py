"""The loop under uncertainty: rebuild a part of the set in each step, and steer its cost toward the goal."""

from bisect import bisect_left
from typing import cast

import numpy as np

from ...engine.run import Run
from ...engine.sampled import SampledEvaluator
from ...engine.trials import SEARCHING
from ...kernels.arrays import Vertices
from ..rankings import greedy_first
from ..search.team import Team
from .rebuilding import STEP_WORK, Rebuilder

SHARES = (0.02, 0.2)
"""Of the seeds, that are taken out in a step. It falls from the second to the first."""
LEAST_IGNITION_WORTH = 0.3
"""In average rewards."""
LARGEST_CORRECTION = 0.04
LARGEST_SHORTFALL = 0.005
"""Of the need. A set that lacks more is not worth many trials."""
MEMORY = 0.85
SEARCH_SHARE = 3
"""Between two sets that are put to the judge, the search does this many times the trials that the last one took."""


class RobustSearch:
    def __init__(self, run: Run) -> None:
        self.run, self.problem, self.judge = run, run.problem, cast(SampledEvaluator, run.evaluator)
        self.team = Team(run.problem, run.workers, run.seed, run.halt)
        self.seeds = self._first_set()
        self.rebuilder = Rebuilder(run, self.team)
        self.steps, self.due, self.usual, self.variance = 0, 0, 0.0, 0.0
        self.correction, self.was_short = LARGEST_CORRECTION, False

    def search(self) -> None:
        run, ending = self.run, False
        while len(self.judge.allowed) and run.keep_going():
            began = run.watch.seconds
            self._step()
            # Judging the last set may take twice the trials of a report, if it needs some more seeds.
            judging = 2 * self.judge.reported_trials * self.judge.trial_seconds
            is_last = not ending and run.stopper.seconds_left < judging + 1.5 * (run.watch.seconds - began)
            ending |= is_last
            if is_last:
                self._put_to_the_judge()
            self.due = 0 if ending else self.due
        if self.steps and not run.halted:
            self._put_to_the_judge()

    def _first_set(self) -> Vertices:
        """The initial set, and then MDG's ranking: within the budget, or as far as a few trials say is needed."""
        run, problem, initial = self.run, self.problem, self.run.initial
        ranking = greedy_first(problem, problem.by_priority)
        if initial is not None:
            ranking = np.concatenate(
                [initial := np.intersect1d(initial, self.judge.allowed), ranking[~np.isin(ranking, initial)]]
            )
        ranking = ranking[np.isin(ranking, self.judge.allowed)]
        if problem.goal.has_budget:
            run.offer(seeds := self._affordable(ranking, problem.goal.budget))
            return seeds
        if initial is not None and run.suffices(initial):
            run.offer(initial)
            return initial
        short, enough = -1, len(ranking)
        while enough - short > 1 + LARGEST_CORRECTION * enough and not run.halted:
            middle = int(np.sqrt((short + 2) * (enough + 1))) - 1
            middle = min(max(middle, short + 1), enough - 1)
            rewards = self.judge.rewards(ranking[:middle], SEARCHING, 0, 8, run.halt)
            short, enough = (short, middle) if rewards.mean() >= problem.goal.need else (middle, enough)
        for length in (int((enough + 1) * 1.05**power) for power in (1, 3, 9, 27)):
            if run.suffices(ranking[:length]):
                run.offer(ranking[:length])
                break
        return ranking[:enough]

    def _affordable(self, seeds: Vertices, left: int) -> Vertices:
        costs, kept = self.problem.costs_of(seeds), np.zeros(len(seeds), np.bool_)
        while len(fitting := np.flatnonzero(~kept & (costs <= left))):
            taken = fitting[np.cumsum(costs[fitting]) <= left]
            kept[taken], left = True, left - int(costs[taken].sum())
        return seeds[kept]

    def _step(self) -> None:
        problem, rebuilder, seeds = self.problem, self.rebuilder, self.seeds
        rewards = self.judge.rewards(
            seeds, SEARCHING, rebuilder.fresh(rebuilder.trials), rebuilder.trials, self.run.halt
        )
        if self.run.halted:
            return
        self._learn(rewards)
        rebuilder.study(seeds)
        cost = self._next_cost(rewards)
        # While trials collapse, many quick steps steer better than a few exact ones.
        if (self.correction < LARGEST_CORRECTION or problem.goal.has_budget) and rewards.min() >= np.median(
            rewards
        ) / 2:
            rebuilder.widen()
        if rebuilder.drawn >= self.due and (problem.goal.has_budget or rewards.mean() >= problem.goal.need):
            self._put_to_the_judge()
        share = max(SHARES[1] / (1 + self.steps / 10), SHARES[0])
        # The less a seed is thought to bring, the likelier it goes.
        merit = rebuilder.merit[seeds] + problem.per_cost(rebuilder.prior)[seeds]
        seeds = seeds[np.argsort(-self.team.leader.generator.random(len(seeds)) * merit**2, kind="stable")]
        kept = seeds[np.cumsum(problem.costs_of(seeds)) <= (1 - share) * cost]
        kept = kept[: len(seeds) - 1]
        added = self._additions(
            kept, cost - problem.cost(kept), may_exceed=cost > problem.cost(seeds) and not problem.goal.has_budget
        )
        if not self.run.halted:
            self.seeds, self.steps = np.concatenate([kept, added]), self.steps + 1
            self.run.count_evaluations(len(added))

    def _additions(self, seeds: Vertices, money: int, may_exceed: bool = True) -> Vertices:
        problem = self.problem
        wanted = int(money * max(len(self.seeds), 1) / max(problem.cost(self.seeds), 1))
        added = self.rebuilder.additions(seeds, max(money, 1), wanted, self.usual / 2, may_exceed).seeds
        costs = problem.costs_of(added)
        return added[np.cumsum(costs) - costs < money] if may_exceed else self._affordable(added, money)

    def _learn(self, rewards: np.ndarray) -> None:
        """Trials far from the usual one show that a large cascade is in the balance, and what igniting it is worth."""
        usual = float(np.median(rewards))
        far = (rewards < usual / 2) | (rewards > 2 * usual)
        # The seeds that tip it are taken to be about as many as chance moves their number by.
        worth = float(np.mean(np.abs(rewards - usual) * far)) / np.sqrt(len(self.seeds) + 1)
        worth += LEAST_IGNITION_WORTH * self.problem.total_reward / self.problem.size
        memory = MEMORY if self.steps else 0
        self.rebuilder.ignition_worth = memory * self.rebuilder.ignition_worth + (1 - memory) * worth
        if not self.problem.goal.has_budget and self.problem.goal.need / 2 < usual < self._aim():
            # Even the trials that ignite fall short, so too much has gone into igniting.
            self.rebuilder.ignition_worth /= 2
        self.usual = max(usual, self.problem.goal.need)
        self.variance = memory * self.variance + (1 - memory) * float(rewards.var())

    def _aim(self) -> float:
        return self.problem.goal.need + self.judge.margin(np.sqrt(self.variance), self.judge.reported_trials)

    def _next_cost(self, rewards: np.ndarray) -> int:
        """Corrections shrink whenever their direction turns."""
        goal, cost = self.problem.goal, self.problem.cost(self.seeds)
        if goal.has_budget:
            return goal.budget
        short = rewards.mean() < self._aim()
        self.correction *= 1.3 if short == self.was_short else 0.5
        self.correction, self.was_short = float(np.clip(self.correction, 0.002, LARGEST_CORRECTION)), bool(short)
        return int(np.ceil(cost * (1 + self.correction) + 0.5)) if short else int(cost * (1 - self.correction))

    def _put_to_the_judge(self) -> None:
        run, before = self.run, self.judge.trials_run
        if self.problem.goal.has_budget:
            run.offer(self.seeds)
        elif (room := run.incumbent.standing.cost - self.problem.cost(self.seeds)) > 0:
            run.offer(self._topped_up(self.seeds, room))
        trials = self.judge.trials_run - before + self.rebuilder.trials
        is_quick = trials * self.problem.cascade_work < STEP_WORK
        self.due = self.rebuilder.drawn + (0 if is_quick else SEARCH_SHARE * trials)

    def _topped_up(self, seeds: Vertices, room: int) -> Vertices:
        """With as few more seeds as make it suffice, or else with all that are allowed."""
        judge, halt = self.judge, self.run.halt
        if (lack := judge.shortfall(seeds, LARGEST_SHORTFALL * self.problem.goal.need, halt)) <= 0:
            return seeds
        spare = self._additions(seeds, min(room, int(LARGEST_CORRECTION * self.problem.cost(seeds)) + 1))
        gain = judge.sure_gain(seeds, halt)
        if lack <= gain(spare):
            lengths = np.unique(np.linspace(0, len(spare), 32).astype(int))
            enough = bisect_left(lengths[:-1], True, key=lambda length: gain(spare[:length]) >= lack)
            return np.concatenate([seeds, spare[: lengths[enough]]])
        # More seeds may also make a collapse rarer, which only many trials show.
        longer = (np.concatenate([seeds, spare[:length]]) for length in sorted({len(spare) // 3, len(spare)} - {0}))
        return next(filter(self.run.suffices, longer), judge.allowed)
