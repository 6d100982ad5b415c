"""The sets that the search starts from. Each is offered as soon as it is ready, so that a short run has one.

MDG's set comes first, with a quick prune. On the plain problem it has two rivals: the pressure greedy, which suits high
thresholds, and the peeling of TSS, which suits sparse and regular graphs. Those that come close are pruned roughly.
"""

from typing import NamedTuple

import numpy as np

from ...engine.numbered import NumberedProblem
from ...engine.reduction import Reduction
from ...engine.run import Run
from ...engine.timed import TimedProblem
from ...kernels.arrays import Vertices
from ..paper.peeling import peeled
from ..paper.reverse import prune
from .parameters import Parameters, Start
from .passes.pressing import pressed
from .passes.pruning import hasty_prune, rough_prune, shared_prune
from .solution import Solution
from .team import Searcher, Team


class Greedy(NamedTuple):
    seeds: Vertices
    """MDG's set, somewhat pruned."""
    unpruned_size: int
    pressed: Vertices | None = None
    """The pressure greedy's set for the reduced problem, if that is a plain one."""


def greedy_start(run: Run, parameters: Parameters) -> Greedy:
    """Offer MDG's set and prune it, while another thread reduces the problem and runs the pressure greedy."""
    first_task = _timely_greedy
    if not run.problem.timed:
        run.offer(run.greedy)
        first_task = _pruned_greedy
    greedy, rival = run.workers.both(lambda: first_task(run, parameters.start), lambda: _pressed(run, parameters.start))
    return greedy._replace(pressed=rival)


def _is_large(problem: NumberedProblem, start: Start) -> bool:
    return start.quick_cascades * problem.cascade_work > start.quick_work


def _pressed(run: Run, start: Start) -> Vertices | None:
    reduction = run.reduction
    if not run.problem.plain or run.halted:
        return None
    return pressed(reduction.rest, len(reduction.project(run.greedy)), run.halt, start)


def _timely_greedy(run: Run, start: Start) -> Greedy:
    assert isinstance(run.problem, TimedProblem)
    # MDG is far quicker without a limit on rounds, and under a generous limit that set will do.
    seeds = run.problem.unlimited.mdg_set()
    if not run.problem.is_timely(seeds):
        seeds = run.greedy
    run.offer(seeds)
    return Greedy(seeds, len(seeds))


def _pruned_greedy(run: Run, start: Start) -> Greedy:
    whole = run.problem
    if _is_large(whole, start):
        # A better prune waits for the reduction, whose renumbering makes it far quicker.
        pruned = hasty_prune(whole, run.greedy, run.halt, start)
    else:
        pruned = prune(whole, run.greedy, run.halt, start.quick_work)
    run.offer(pruned)
    return Greedy(pruned, len(run.greedy))


def first_sets(run: Run, reduction: Reduction, team: Team, greedy: Greedy) -> list[Solution]:
    """Target sets of the reduced problem, pruned side by side."""
    problem, start = reduction.rest, team.parameters.start
    if problem.timed or not problem.goal.needs_everyone:
        # The moves for these problems build and prune sets of their own in their first turn.
        return [Solution.of(reduction.project(run.best))]

    def reduced(seeds: Vertices) -> Vertices:
        """A target set of the reduced problem, from one of the whole."""
        return problem.complete(problem.by_priority[np.isin(problem.by_priority, reduction.project(seeds))])

    starts = [reduced(seeds) for seeds in (run.initial, greedy.seeds) if seeds is not None]
    smallest_unpruned = greedy.unpruned_size
    if (rival := greedy.pressed) is not None:
        lifted = reduction.lift(rival)
        run.offer(lifted)
        smallest_unpruned = min(smallest_unpruned, len(lifted))
        if len(lifted) <= (1 + start.pressed_margin) * len(greedy.seeds):
            if _is_large(problem, start) and team.size > 1:
                rival = shared_prune(team, rival)
                run.offer(reduction.lift(rival))
            starts.append(rival)

    def pruned(searcher: Searcher, seeds: Vertices) -> Solution:
        solution = rough_prune(searcher, problem, seeds)
        run.offer(reduction.lift(solution.seeds))
        return solution

    def task(searcher: Searcher, index: int) -> Solution | None:
        if index < len(starts):
            return pruned(searcher, starts[index])
        seeds = peeled(run.problem, False, run.halt)
        if len(seeds) >= smallest_unpruned or run.halted:
            return None
        run.offer(seeds)
        return pruned(searcher, reduced(seeds))

    may_peel = run.problem.plain and not run.halted
    return [solution for solution in team.each(task, len(starts) + may_peel) if solution is not None]
