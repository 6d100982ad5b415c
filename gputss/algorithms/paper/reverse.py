"""reverseMDG: visit the seeds by ascending degree, for their cost, and drop each one that the rest can do without."""

import numpy as np

from ...engine.clock import Stopwatch
from ...engine.numbered import NumberedProblem
from ...engine.run import Run
from ...engine.timed import TimedProblem
from ...kernels.arrays import DROPPED, NO_VERTICES, Halt, Vertices
from ...kernels.cpu.search.prune import NO_WORK_LIMIT, Plan, sift
from ..screening import find_forts

RESERVE_MARGIN = 1.3
"""The final prune gets this many times what pruning MDG's set took, and a little more against jitter."""
RESERVE_SECONDS = 0.05


def least_useful_first(problem: NumberedProblem, seeds: Vertices) -> Vertices:
    return seeds[np.lexsort((seeds, problem.priority[seeds]))]


def prune(problem: NumberedProblem, seeds: Vertices, halt: Halt, work_limit: int = NO_WORK_LIMIT) -> Vertices:
    """Exactly reverseMDG's set, or on `halt` or after `work_limit` a valid set on the way to it."""
    if halt[0]:
        return seeds
    if isinstance(problem, TimedProblem):
        return problem.pruned(least_useful_first(problem, seeds), halt)
    problem = problem.for_pruning(seeds)
    seeds = least_useful_first(problem, seeds)
    # Numbered in activation order, an avalanche touches neighbouring memory.
    original = problem.trace(seeds[::-1].copy())[1]
    local = problem.restricted(original, problem.threshold)
    number = np.empty(problem.size, np.uint32)
    number[original] = np.arange(len(original))
    seeds = number[seeds]
    # A seed that owns a fort needs no test, but only if every vertex must activate.
    tested = seeds if problem.goal.needs_everyone else NO_VERTICES
    forts, work = find_forts(local, NO_VERTICES, tested, np.random.default_rng(0), halt, work_limit=work_limit)
    needed, plan = np.isin(seeds, forts.owners), Plan(work_limit=work_limit - work, terms=local.terms)
    others = sift(*local.arrays, seeds[needed], seeds[~needed], halt, plan).seeds
    return original[np.concatenate([seeds[needed], others[others != DROPPED]])]


def prepare(run: Run, keep_incumbent: bool) -> Vertices | None:
    """Prune MDG's set ahead of a search, to learn how much time the final prune needs; and return it.

    With `keep_incumbent` it is also offered, so that the search cannot end with a worse one.
    """
    if run.limits.seconds is None and not run.limits.open_ended and not keep_incumbent:
        return None
    watch = Stopwatch()
    greedy = run.greedy
    run.offer(greedy)
    pruned = prune(run.problem, greedy, run.halt)
    if keep_incumbent:
        run.offer(pruned)
    run.stopper.reserved_seconds = RESERVE_MARGIN * watch.seconds + RESERVE_SECONDS
    return pruned if keep_incumbent else None
