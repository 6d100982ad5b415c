"""One step: take some seeds out, and put in those that bring most on fresh trials.

Seeds and other vertices are thus judged alike. Each thread chooses within one region, on trials of its own.
"""

import math
from typing import NamedTuple, cast

import numpy as np

from ...engine.backend import NO_TALLY, Cascades
from ...engine.run import Run
from ...engine.sampled import SampledEvaluator
from ...engine.trials import SEARCHING, streams
from ...kernels.arrays import Counts, Mask, Vertices, Words, distinct, unweighted
from ...kernels.chance import CERTAIN_ODDS
from ...kernels.cpu.check import activation_rounds
from ...kernels.cpu.reducing.cluster import community_order
from ...kernels.cpu.robust.draws import draw_acceptance, draw_thresholds, settle
from ...kernels.cpu.robust.gains import Ends, choose, rate
from ...kernels.cpu.search.leverage import leverage
from ...kernels.cpu.spreading.batch import REWARD
from ...kernels.cpu.timely.timetable import WORK, new_timetable
from ...kernels.keys import Keys
from ..search.team import Searcher, Team

TRIALS = (16, 64)
STEP_WORK = 20_000_000
"""At first a thread has as many trials, within those limits, as take this much work."""
GROWTH = 1.1
"""With few trials, lucky vertices get chosen and the set stalls. So once its cost is steady, each step has more."""
MOST_TRIALS, MOST_CELLS = 256, 1 << 26
"""For a thread, which holds a number for each vertex in each trial."""
DEGREE_WORTH = 0.045
"""A prior, in average rewards. Seeds that ignite the cascade show no gain as long as every trial ignites."""
AVALANCHES, SHORTEST_AVALANCHE = 10, 1_000
"""A gain is followed for this many times the work for each seed. Larger ones are too rare to tell from luck."""
LEVERAGE_MEMORY = 0.8
POOL = 50
"""Where most vertices stay inactive, only so many are rated for each seed that is wanted."""


class Additions(NamedTuple):
    seeds: Vertices
    merits: Keys


class Rebuilder:
    def __init__(self, run: Run, team: Team) -> None:
        self.run, self.team, self.problem, problem = run, team, run.problem, run.problem
        self.trials, self.drawn = int(np.clip(STEP_WORK // problem.cascade_work, *TRIALS)), 0
        odds, order = problem.chance.odds, run.problem.candidates
        self.odds = (odds / CERTAIN_ODDS if len(odds) else np.ones(problem.size)).astype(np.float32)
        self.by_degree = DEGREE_WORTH * np.diff(problem.graph.start) * problem.total_reward / problem.size
        self.leverage = np.zeros(problem.size)
        self.ignition_worth = 0.0
        """What a seed of average leverage is taken to add to the mean reward."""
        self.merit: Keys = problem.per_cost(self.by_degree + problem.total_reward / problem.size)
        """Each vertex's, when it was last rated."""
        if team.size > 1:
            order = community_order(unweighted(problem.graph), run.halt)
        self.candidates = order[np.isin(order, run.problem.candidates)]

    def fresh(self, count: int) -> int:
        """The first of so many trials that the search has not used."""
        self.drawn += count
        return self.drawn - count

    def widen(self) -> None:
        most = min(MOST_TRIALS, MOST_CELLS // (self.problem.size * (5 if self.problem.timed else 1)))
        self.trials = max(min(math.ceil(GROWTH * self.trials), most), self.trials)

    def study(self, seeds: Vertices) -> None:
        """Bring the leverage up to date, from a trial or two on each thread."""
        problem, count = self.problem, max(self.team.size, 4 if self.ignition_worth > 2 * self.by_degree.mean() else 1)
        drawn = streams(self.run.seed, SEARCHING, self.fresh(count), count)

        def task(searcher: Searcher, index: int) -> Keys:
            threshold = self._thresholds(drawn[index])
            eager = np.flatnonzero(threshold <= 0).astype(np.uint32)
            searcher.charge(5 * problem.cascade_work)
            return leverage(
                problem.graph,
                problem.sources,
                threshold,
                distinct(self._accepting(seeds, drawn[index]), eager),
                self.team.parameters.leverage,
            )

        found = np.sum(self.team.each(task, count), axis=0)
        if found[seeds].any():
            self.leverage = LEVERAGE_MEMORY * self.leverage + found / found[seeds].mean()
            self.leverage /= self.leverage[seeds].mean() * (1 - LEVERAGE_MEMORY)

    @property
    def prior(self) -> Keys:
        return (self.by_degree + (self.ignition_worth) * (1 - LEVERAGE_MEMORY) * self.leverage).astype(np.float32)

    def additions(self, seeds: Vertices, money: int, wanted: int, least: float, may_exceed: bool) -> Additions:
        """Further seeds for at least `money`, about `wanted` in number, the best first.

        A trial with less reward than `least` has not ignited. That is left to the prior, as gains there are luck.
        """
        team, problem, count = self.team, self.problem, self.trials * self.team.size
        drawn, prior = streams(self.run.seed, SEARCHING, self.fresh(count), count), self.prior
        tally = NO_TALLY._replace(states=np.zeros((count, problem.size), np.bool_))
        cascades = Cascades([np.concatenate([problem.required, seeds])], drawn)
        ignited = cast(SampledEvaluator, self.run.evaluator).spreader.run(cascades, tally, team.halt)[:, REWARD] >= (
            0 if problem.timed else least
        )
        free = self.candidates[~np.isin(self.candidates, seeds)]
        free = free[problem.costs_of(free) <= (problem.goal.budget if may_exceed else money)]
        regions = np.array_split(np.roll(free, team.leader.generator.integers(len(free) + 1)), team.size)

        def task(searcher: Searcher, index: int) -> Additions:
            own = np.flatnonzero(ignited)[index :: team.size]
            ends, pool = self._ends(seeds, drawn[own], tally.states[own]), regions[index].copy()
            if len(own) and tally.states[own[0]].mean() < 0.5:
                pool = self._pool(searcher, pool, wanted, prior)
            merits = np.zeros(len(pool), np.float32)
            rate(ends, pool, -(-len(own) // 4), self.odds, prior, merits, searcher.halt)
            self.merit[pool] = merits
            # A region may deserve more than its share.
            chosen = choose(
                ends, pool, self.odds, prior, merits, min(money, 3 * money // (2 * team.size) + 1), searcher.halt
            )
            searcher.charge(int(ends.timetable.totals[WORK]) + self.trials * problem.cascade_work, len(pool))
            self.merit[pool[:chosen]] = merits[:chosen]
            return Additions(pool[:chosen], np.minimum.accumulate(merits[:chosen]))

        added, merits = map(np.concatenate, zip(*team.each(task), strict=True))
        order = np.argsort(-merits, kind="stable")
        return Additions(added[order], merits[order])

    def _pool(self, searcher: Searcher, region: Vertices, wanted: int, prior: Keys) -> Vertices:
        """Those that were best when last rated, those of the highest prior, and as many at random."""
        count = POOL * max(wanted, POOL // 5)
        if 3 * count >= len(region):
            return region.copy()
        scores = self.merit[region], self.problem.per_cost(prior)[region]
        best = [region[np.argsort(-score, kind="stable")[:count]] for score in scores]
        return distinct(*best, searcher.generator.choice(region, count))

    def _thresholds(self, stream: np.uint64) -> Counts:
        threshold = self.problem.threshold.copy()
        draw_thresholds(self.problem.chance, stream, threshold)
        return threshold

    def _accepting(self, seeds: Vertices, stream: np.uint64) -> Vertices:
        seeds = np.concatenate([self.problem.required, seeds])
        draw_acceptance(self.problem.chance, stream, seeds, accepted := np.empty(len(seeds), np.bool_))
        return seeds[accepted]

    def _ends(self, seeds: Vertices, drawn: Words, states: Mask) -> Ends:
        problem, size = self.problem, self.problem.size
        counts = np.empty((len(drawn), size * (4 if problem.timed else 1)), problem.threshold.dtype)
        rounds, stake = np.empty((len(drawn) if problem.timed else 0, size), np.int32), np.zeros(size, np.int32)
        lent = new_timetable(
            problem.graph, problem.sources, problem.threshold[:0], problem.rewards, stake, 0, stake[:0]
        )
        for trial, stream in enumerate(drawn):
            threshold = self._thresholds(stream)
            if self.team.halt[0]:
                break
            if problem.timed:
                reached = activation_rounds(
                    problem.graph, threshold, self._accepting(seeds, stream), problem.last_round
                )
                lent = new_timetable(
                    problem.graph, problem.sources, threshold, problem.rewards, stake, problem.last_round, reached
                )
                counts[trial], rounds[trial] = lent.counts, lent.rounds
            else:
                settle(
                    problem.graph,
                    problem.sources,
                    states[trial],
                    bool(2 * np.count_nonzero(states[trial]) < size),
                    threshold,
                )
                counts[trial] = threshold
        usual = problem.cascade_work * states[:1].mean() / max(len(seeds), 1) if len(states) else 0
        limit = int(max(AVALANCHES * usual, SHORTEST_AVALANCHE))
        return Ends(
            counts, rounds, lent, np.empty(size + 1, np.uint32), np.empty_like(problem.threshold), problem.terms, limit
        )
