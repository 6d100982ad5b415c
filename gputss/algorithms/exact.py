"""Proving the optimum. `auto` finds the sets, and an integer program shows that none is better.

HiGHS finds a cheapest set that has a seed in every known fort. If that set is not valid, the vertices that it leaves
inactive hold further forts, which are added.
Where only some must activate, a fort needs no seed, and all sets are tried instead.
"""

from ..engine.clock import paused
from ..engine.run import Run
from ..kernels.arrays import Vertices
from . import search

FIRST_PATIENCE = 60
"""Search steps without a gain, beyond as many as led to the last, after which the integer program takes over."""
RELAXATION_ROUNDS = 20
RETRY_SECONDS = 1.0
"""An integer program that ends with less time left than this may just have run out of it."""
FIRST_WORK = 1_000_000


def find(run: Run, options: object) -> Vertices:
    prove = _try_all_sets
    if run.problem.goal.needs_everyone:
        prove = _close_the_gap
        run.prove(0)
    heuristic = search.begin(run, search.Options().parameters)
    if heuristic is not None:
        prove(run, heuristic)
    return run.best


def _try_all_sets(run: Run, heuristic: search.LocalSearch) -> None:
    """The search and the enumeration take turns, each time with twice the work."""
    work = FIRST_WORK
    while run.keep_going():
        if heuristic.work < work:
            heuristic.step()
        else:
            heuristic.enumerate(work)
            work *= 2
        run.stopper.note_progress()


def _close_the_gap(run: Run, heuristic: search.LocalSearch) -> None:
    with paused():
        from ..bounds.prover import Prover

    problem, settled = heuristic.reduction.rest, run.problem.cost(heuristic.reduction.settled_seeds)
    prover, last_gain = Prover(problem, run.workers, run.seed, run.halt), 0
    prover.enumerate_whole()
    run.prove(settled + prover.bound)
    # The integer program is far easier with a good set to beat and a tight relaxation.
    while run.keep_going():
        before = run.incumbent.standing
        if run.stopper.iterations <= RELAXATION_ROUNDS:
            prover.step()
        if run.stopper.iterations <= 2 * last_gain + FIRST_PATIENCE:
            heuristic.step()
            last_gain = run.stopper.iterations if run.incumbent.standing < before else last_gain
        elif not run.halted:
            bound, covers = prover.covering.solve_integer(problem.cost(heuristic.best.seeds), run.stopper.seconds_left)
            prover.bound = max(prover.bound, bound)
            if bound and not covers and run.stopper.seconds_left > RETRY_SECONDS:
                # Either the set is proved best, or HiGHS can tell no finer.
                run.prove(settled + prover.bound)
                return
            for cover in covers:
                if not problem.accepts(cover):
                    prover.exclude(cover)
                heuristic.consider(problem.complete(cover))
        run.prove(settled + prover.bound)
        run.stopper.note_progress()
