"""The first sets: greedy and peeled ones, roughly pruned."""

import numpy as np

from ...engine.reduction import Reduction
from ...engine.run import Run
from ...engine.timed import TimedProblem
from ...kernels.arrays import NO_VERTICES, Vertices
from ..paper.peeling import peeled
from ..paper.reverse import prune
from .passes.pressing import pressed
from .passes.pruning import rough_prune
from .solution import Solution
from .team import Lane, Team

QUICK_WORK = 100_000_000
"""What reverseMDG may spend ahead of everything else: about half a second."""
QUICK_CASCADES = 40
"""It is not begun if that is too little for so many cascades."""
PRESSED_SLACK = 0.08
"""The pressure greedy's set is pruned only if it is within this share of the best pruned set."""


def greedy_start(run: Run) -> tuple[Vertices, int]:
    """Offer MDG's set, pruned if that is quick. Returns it and its size before pruning."""
    whole = run.problem
    if isinstance(whole, TimedProblem):
        # Under a generous limit, keeping every round up to date takes far longer than MDG itself.
        seeds = whole.unlimited.mdg_set()
        run.offer(seeds if whole.is_timely(seeds) else (seeds := run.greedy))
        return seeds, len(seeds)
    run.offer(seeds := run.greedy)
    if QUICK_CASCADES * whole.cascade_work > QUICK_WORK:
        return seeds, len(seeds)
    run.offer(pruned := prune(whole, seeds, run.halt, QUICK_WORK))
    return pruned, len(seeds)


def first_sets(run: Run, reduction: Reduction, team: Team, greedy: Vertices, greedy_size: int) -> list[Solution]:
    """Each is offered as soon as it is ready. The last two arguments are from `greedy_start`."""
    problem, rough = reduction.rest, []
    if problem.timed or not problem.goal.needs_everyone:
        assert run.best is not None
        return [Solution.of(reduction.project(run.best))]

    def pruned(lane: Lane, seeds: Vertices) -> Solution:
        inside = problem.by_priority[np.isin(problem.by_priority, reduction.project(seeds))]
        solution = rough_prune(lane, problem, problem.complete(inside))
        run.offer(reduction.lift(solution.seeds))
        return solution

    def task(lane: Lane, index: int) -> list[Solution]:
        if index == 0:
            return [
                pruned(lane, seeds)
                for seeds in (run.initial, greedy if len(greedy) < greedy_size else NO_VERTICES)
                if seeds is not None
            ]
        if run.halted or not run.problem.plain:
            return []
        rough.append(pressed(problem, len(reduction.project(greedy)), run.halt))
        run.offer(lifted := reduction.lift(rough[0]))
        # Peeling suits sparse and regular graphs. Where it loses to a greedy set, it is not worth a prune.
        if len(seeds := peeled(run.problem, False, run.halt)) >= min(greedy_size, len(lifted)) or run.halted:
            return []
        run.offer(seeds)
        return [pruned(lane, seeds)]

    solutions = [solution for found in team.each(task, 2) for solution in found]
    if rough and not run.halted and len(rough[0]) <= (1 + PRESSED_SLACK) * min(found.size for found in solutions):
        solutions += team.each(lambda lane, _: rough_prune(lane, problem, rough[0]), 1)
    return solutions
