"""The loop under uncertainty: learn a ranking, and now and then offer the prefix of it that the goal asks for."""

import math
from typing import cast

import numpy as np

from ...engine.run import Run
from ...engine.sampled import SampledEvaluator
from ...engine.trials import DEFAULT_TRIALS, SEARCHING
from ...kernels.arrays import NO_VERTICES, Vertices, unweighted
from ...kernels.cpu.reducing.cluster import community_order
from .. import search
from ..learning import Course
from ..prefixes import confirmed_prefix, needed_prefix, sampled_prefix
from ..rankings import by_pagerank, greedy_first
from .race import best_of_the_first
from .shortlist import shortlist
from .worst_trial import search_the_worst_trial

PATIENCE = 2
"""After an offer, the next one waits until there have been so many times the probes."""
LEAST_RACING_WORK = 10_000_000
"""For a lap, even before any probe: some hundredths of a second."""


class RobustSearch:
    def __init__(self, run: Run, options: search.Options) -> None:
        self.run, self.problem, self.options = run, run.problem, options
        self.evaluator = cast(SampledEvaluator, run.evaluator)
        self.greedy = greedy_first(self.problem, self.problem.by_priority)
        self.greedy = self.greedy[self.problem.allowed[self.greedy]]
        self.initial = NO_VERTICES if run.initial is None else np.intersect1d(run.initial, self.problem.candidates)
        self.probes = 0
        self._may_try_the_worst_trial = self.problem.goal.has_budget

    def start(self) -> None:
        """Offer `mdg`'s set, and the initial one."""
        run, problem = self.run, self.problem
        rankings = [self.greedy]
        if run.initial is not None:
            rankings.insert(0, np.concatenate([self.initial, self.greedy[~np.isin(self.greedy, self.initial)]]))
        if problem.goal.has_budget:
            for ranking in rankings:
                run.offer(problem.affordable(ranking))
            return
        if run.initial is not None and run.suffices(self.initial):
            run.offer(self.initial)
        for ranking in rankings:
            if run.incumbent.seeds is None:
                run.offer(sampled_prefix(run, ranking, DEFAULT_TRIALS))
            else:
                self._offer(ranking, DEFAULT_TRIALS)

    def search(self) -> None:
        run, evaluator = self.run, self.evaluator
        if self._finish_in_the_worst_trial() or not len(self.greedy):
            return
        # Where a few seeds set off nearly everyone, PageRank may know them better than a short search does.
        ranking = by_pagerank(run)
        self._offer(ranking[self.problem.allowed[ranking]], DEFAULT_TRIALS, racing=False)
        # With neighbours numbered close together, a cascade stays in cache.
        original = community_order(unweighted(self.problem.graph), run.halt)
        course, due = self._new_course(original), 0
        full_launch = course.prober.full_launch
        while run.stopper.keep_going(sparing=evaluator.choosing_seconds):
            if run.limits.iterations is None:
                # It changes if the clock moves the work to a device, and a run of so many iterations must repeat.
                full_launch = course.prober.full_launch
            population = self.options.population or max(course.population(run.workers.count), full_launch)
            course.step(population, run.halt)
            run.count_evaluations(population)
            self.probes = course.probes
            is_due = course.settled and self.probes >= due and course.learner.steps >= course.parameters.attempt
            if is_due or course.ends_attempt:
                self._offer(original[course.learner.ranking()], max(self.probes // 4, DEFAULT_TRIALS))
                due = PATIENCE * self.probes if course.settled else 0
                if self._finish_in_the_worst_trial():
                    return
        for ranking in (original[course.learner.ranking()], self.greedy):
            self._offer(ranking, math.inf)
        if self.problem.goal.has_budget and not run.halted:
            run.offer(needed_prefix(run, run.best))

    def race_few_seeds(self) -> None:
        """Sets are so small here that racing them is quicker and surer than learning a ranking."""
        run = self.run
        if self._finish_in_the_worst_trial() or not (
            found := shortlist(run, run.best, self.problem.goal.budget, run.wanted)
        ):
            return
        run.impose(found[0], None)
        run.runners_up = found[1:]
        if run.wanted == 1:
            run.offer(needed_prefix(run, found[0]))

    def race(self, ranking: Vertices) -> None:
        """Where sets have few seeds, try all that can be made from the first vertices of a ranking."""
        run, problem = self.run, self.problem
        ranking = np.concatenate([ranking, self.greedy[~np.isin(self.greedy, ranking)]])
        work = max(self.probes * problem.cascade_work // PATIENCE, LEAST_RACING_WORK)
        if problem.goal.has_budget:
            if (seeds := best_of_the_first(run, ranking, problem.goal.budget, work)) is not None:
                run.offer(seeds)
            return
        while (seeds := best_of_the_first(run, ranking, problem.cost(run.best) - 1, work)) is not None:
            if not run.suffices(seeds):
                return
            run.offer(seeds)

    def _new_course(self, original: Vertices) -> Course:
        run, parameters, need = self.run, self.options.parameters.learning, self.problem.goal.need
        if self.problem.goal.has_budget:
            generous = Course.generous_set(self.problem, self.greedy, parameters)
            need = float(self.evaluator.rewards(generous, SEARCHING, 0, parameters.population, run.halt).mean())
        problem = self.problem if run.halted else self.problem.renumbered(original, run.halt)
        prober = run.backend.prober(problem, parameters.gauge(problem), run.workers)
        course = Course(problem, prober, run.seed, parameters, need)
        course.learner.favour(np.flatnonzero(np.isin(original, self.initial)).astype(np.uint32))
        return course

    def _offer(self, ranking: Vertices, trials: float, racing: bool = True) -> None:
        """Confirming one set for a coverage may take `trials`, or as many as the interval needs if that is more."""
        run, problem = self.run, self.problem
        if run.halted:
            return
        if problem.goal.has_budget:
            run.offer(problem.affordable(ranking))
        else:
            cheaper = ranking[problem.costs_of(ranking).cumsum() < problem.cost(run.best)]
            if (seeds := confirmed_prefix(run, cheaper, trials)) is not None:
                run.offer(seeds)
        if racing:
            self.race(ranking)

    def _finish_in_the_worst_trial(self) -> bool:
        """A budget that has brought all the reward in every trial may be enough to be sure of it.

        If so, this does the rest of the search, and returns True.
        """
        if not self._may_try_the_worst_trial or -self.run.incumbent.standing.forgone < self.problem.total_reward:
            return False
        self._may_try_the_worst_trial = False
        return search_the_worst_trial(self.run, self.options.parameters)
