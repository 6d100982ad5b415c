"""Proving the optimum: HiGHS finds a smallest set that meets the known constraints, and each invalid one adds forts."""

from ..engine.clock import paused
from ..engine.run import Run
from ..kernels.arrays import Vertices
from . import search

SEARCH_ROUNDS = 10
SEARCH_AGAIN_EVERY = 10
RELAXATION_ROUNDS = 20


def find(run: Run, options: object) -> Vertices:
    run.prove(0)
    heuristic = search.begin(run)
    if heuristic is not None:
        _close_the_gap(run, heuristic)
    assert run.best is not None
    return run.best


def _close_the_gap(run: Run, heuristic: search.Search) -> None:
    with paused():
        from ..bounds.prover import Prover

    problem, settled = heuristic.reduction.rest, len(heuristic.reduction.settled_seeds)
    prover = Prover(problem, run.workers, run.seed, run.halt)
    prover.enumerate_whole()
    run.prove(settled + prover.bound)
    # The integer program is far easier with a good set to beat and a tight relaxation.
    while run.keep_going():
        run.note_progress()
        if run.iterations <= SEARCH_ROUNDS or run.iterations % SEARCH_AGAIN_EVERY == 0:
            heuristic.step()
        if run.iterations <= RELAXATION_ROUNDS:
            prover.step()
        elif not run.halted:
            bound, covers = prover.covering.solve_integer(heuristic.best.size, run.seconds_left)
            prover.bound = max(prover.bound, bound)
            for cover in covers:
                if len(problem.trace(cover)[1]) < problem.size:
                    prover.exclude(cover)
                heuristic.consider(problem.complete(cover))
        run.prove(settled + prover.bound)
        run.note_progress()
