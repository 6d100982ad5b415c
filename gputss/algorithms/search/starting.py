"""The first sets: greedy and peeled ones, roughly pruned."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...engine.numbered import NumberedProblem
from ...engine.reduction import Reduction
from ...engine.run import Run
from ...engine.timed import TimedProblem
from ...kernels.arrays import Vertices
from ..paper.peeling import peeled
from ..paper.reverse import prune
from .passes.pressing import pressed
from .passes.pruning import hasty_prune, rough_prune, shared_prune
from .solution import Solution
from .team import Searcher, Team

QUICK_WORK = 100_000_000
"""What reverseMDG may spend ahead of everything else: about half a second."""
QUICK_CASCADES = 40
"""A graph on which that is too little for so many cascades is large."""
PRESSED_SLACK = 0.06
"""The pressure greedy's set is pruned only if it is within this share of MDG's pruned set."""


class Greedy(NamedTuple):
    seeds: Vertices
    """MDG's set, somewhat pruned."""
    unpruned_size: int
    pressed: Vertices | None = None
    """The pressure greedy's set for the reduced problem, if it is the plain one."""


def is_large(problem: NumberedProblem) -> bool:
    return QUICK_CASCADES * problem.cascade_work > QUICK_WORK


def greedy_start(run: Run) -> Greedy:
    """Offer the first sets, while another thread reduces and builds a rival set."""
    whole = run.problem
    if isinstance(whole, TimedProblem):
        start = partial(_timely_greedy, run, whole)
    else:
        run.offer(run.greedy)
        start = partial(_pruned_greedy, run, whole)
    tasks: list[Callable[[], Any]] = [start, partial(_pressed_rival, run)]
    greedy, rival = run.workers.map(lambda task: task(), tasks)
    return greedy._replace(pressed=rival)


def _pressed_rival(run: Run) -> Vertices | None:
    reduction = run.reduction
    if not run.problem.plain or run.problem.timed or run.halted:
        return None
    return pressed(reduction.rest, len(reduction.project(run.greedy)), run.halt)


def _timely_greedy(run: Run, whole: TimedProblem) -> Greedy:
    # Under a generous limit, keeping every round up to date takes far longer than MDG itself.
    seeds = whole.unlimited.mdg_set()
    run.offer(seeds if whole.is_timely(seeds) else (seeds := run.greedy))
    return Greedy(seeds, len(seeds))


def _pruned_greedy(run: Run, whole: NumberedProblem) -> Greedy:
    """MDG's set, pruned as far as is quick."""
    if is_large(whole):
        # On a huge graph, the same prune takes far less time once the reduction has put neighbours together.
        pruned = hasty_prune(whole, run.greedy, run.halt, 4 * QUICK_WORK)
    else:
        # For a coverage or a budget, the search for activating everyone has a prune of its own to come.
        pruned = prune(whole, run.greedy, run.halt, QUICK_WORK if whole.goal.needs_everyone else QUICK_WORK // 4)
    run.offer(pruned)
    return Greedy(pruned, len(run.greedy))


def first_sets(run: Run, reduction: Reduction, team: Team, greedy: Greedy) -> list[Solution]:
    """Each is offered as soon as it is ready."""
    problem = reduction.rest
    if problem.timed or not problem.goal.needs_everyone:
        # Their moves begin with a start of their own.
        return [Solution.of(reduction.project(run.best))]

    def inside(seeds: Vertices) -> Vertices:
        return problem.complete(problem.by_priority[np.isin(problem.by_priority, reduction.project(seeds))])

    starts, to_beat = [inside(greedy.seeds)], greedy.unpruned_size
    if (rival := greedy.pressed) is not None:
        run.offer(lifted := reduction.lift(rival))
        to_beat = min(to_beat, len(lifted))
        if len(lifted) <= (1 + PRESSED_SLACK) * len(greedy.seeds):
            if is_large(problem) and team.size > 1:
                run.offer(reduction.lift(rival := shared_prune(team, rival)))
            starts.append(rival)
    if run.initial is not None:
        starts.insert(0, inside(run.initial))

    def task(searcher: Searcher, index: int) -> Solution | None:
        if index < len(starts):
            seeds = starts[index]
        # Peeling suits sparse and regular graphs. Where it loses to a greedy set, it is not worth a prune.
        elif len(seeds := peeled(run.problem, False, run.halt)) < to_beat and not run.halted:
            run.offer(seeds)
            seeds = inside(seeds)
        else:
            return None
        solution = rough_prune(searcher, problem, seeds)
        run.offer(reduction.lift(solution.seeds))
        return solution

    found = team.each(task, len(starts) + (run.problem.plain and not run.halted))
    return [solution for solution in found if solution is not None]
