"""For a coverage or a budget: learn a ranking from nothing, as the search under uncertainty does.

It seeds until the reward is there, wherever that is cheapest. So it finds a community that a few seeds can set off,
which no change to the set at hand leads to.
"""

import math
from collections.abc import Iterator

from ....backends.cpu_probe import CpuProber
from ....engine.numbered import NumberedProblem
from ...learning import Course
from ..passes.fitting import fitted
from ..passes.polishing import polished
from ..passes.pruning import rough_prune
from ..scheduler import Prior
from ..solution import Solution
from .move import Move, Outset

UPDATE_WORK = 10
"""For each vertex, in a step."""
PATIENCE = 5
"""A course is given up if it would not catch up in so many attempts' time, at its present pace."""


class Learning(Move):
    prior = Prior(first_turn=100, hope=0.5)
    opens = True

    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        team = self.team
        self.parameters = team.parameters.learning
        goal = team.problem.goal
        if goal.has_budget:
            # Its many attempts would hold up the scouts and the search for everyone, which often do as well.
            self.prior, self.opens = Prior(first_turn=20, hope=0.5), False
        elif 2 * goal.need > team.problem.total_reward + 1:
            # Where most must activate, there is little choice of community.
            self.opens = False
        self.is_first_turn = True
        self.prober = CpuProber(team.problem, self.parameters.gauge(team.problem), team.workers)

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        return not problem.timed and not problem.goal.needs_everyone

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        """Hubs lead to the cascade that takes the whole graph, so a second course begins with all vertices alike."""
        team, rivals = self.team, list[Solution]()
        for by_degree in (True, False):
            for step in self._follow(self._new_course(by_degree), solution, rivals):
                solution = step
                yield solution
        if self.is_first_turn:
            self.is_first_turn = False
        else:
            yield team.best(solution, (yield from polished(team, team.best(*rivals), solution)))

    def _follow(self, course: Course, solution: Solution, rivals: list[Solution]) -> Iterator[Solution]:
        """Go on until the course slows down, and add its sets to `rivals`."""
        team, scouts, loss = self.team, self.team.parameters.scout, math.inf
        to_beat = team.loss(solution)
        while True:
            yield from self._advance(course, solution)
            rivals.append(self._decoded(course))
            loss_before, loss = loss, team.loss(rivals[-1])
            if loss < to_beat:
                solution, to_beat = rivals[-1], loss
            yield solution
            worthwhile = max(scouts.near_miss * abs(loss), (loss - to_beat) / PATIENCE)
            if team.halt[0] or (course.settled and loss_before - loss < worthwhile):
                return

    def _advance(self, course: Course, solution: Solution) -> Iterator[Solution]:
        """Take the course as far as an attempt goes. After each step of the search, it yields `solution`."""
        team = self.team
        pause = team.leader.work + team.step_work
        for _ in range(self.parameters.attempt):
            before = self.prober.work
            course.step(course.population(team.size), team.halt)
            team.leader.charge(self.prober.work - before + UPDATE_WORK * team.problem.size)
            if team.leader.work > pause:
                pause = team.leader.work + team.step_work
                yield solution

    def _new_course(self, by_degree: bool) -> Course:
        team, problem = self.team, self.team.problem
        need = problem.goal.need
        if problem.goal.has_budget:
            ranking = problem.by_priority[problem.allowed[problem.by_priority]]
            need = team.reward(Course.generous_set(problem, ranking, self.parameters))
        return Course(problem, self.prober, int(team.leader.stream()), self.parameters, need, by_degree)

    def _decoded(self, course: Course) -> Solution:
        team = self.team
        seeds = team.problem.complete(course.learner.ranking())
        return fitted(team, team.alone(lambda searcher: rough_prune(searcher, team.problem, seeds)))
