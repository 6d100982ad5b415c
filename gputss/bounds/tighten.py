"""Raising a run's lower bound for as long as that pays."""

import math

from ..engine.clock import paused
from ..engine.reduction import reduce
from ..engine.run import Run
from ..engine.timed import TimedProblem
from ..kernels.cpu.bounds.pieces import LARGEST_PIECE
from .counting import counting_bound

PATIENCE = 12
"""Rounds without a rise, beyond as many as it took to get there, after which the bound is taken to be final."""
UNPRICED_SHARE = 0.5
"""Of the time, before edges are priced too."""
ARCS_PER_SECOND = 30_000
"""Edges are priced only if the graph has fewer arcs than this for each second that there is."""


def tighten(run: Run, seconds: float) -> None:
    """Raise `run.incumbent.lower_bound` for at most `seconds`."""
    with paused():
        from .prover import Prover

    run.prove(0)
    with run.stopper.phase(seconds) as halt:
        if isinstance(run.problem, TimedProblem) and run.problem.last_round > 1 and run.problem.size > LARGEST_PIECE:
            # A bound without the limit holds under it, and there the reductions apply.
            reduction = reduce(run.problem.unlimited, halt).without_small_components(halt)
        else:
            reduction = run.reduction.without_small_components(halt)
        settled, rest = run.problem.cost(reduction.settled_seeds), reduction.rest
        run.prove(settled + counting_bound(rest))
        if halt[0] or not rest.size:
            return
        reachable = rest.cost(rest.mdg_set())
        prover, began = Prover(rest, run.workers, run.seed, halt), run.watch.seconds
        prover.enumerate_whole()

        def raise_bound(until: float) -> None:
            first = last_rise = prover.rounds
            while prover.bound < reachable and not (prover.final or halt[0]) and run.watch.seconds < until:
                before = prover.bound
                prover.step()
                run.prove(settled + prover.bound)
                last_rise = prover.rounds if prover.bound > before else last_rise
                if prover.rounds - last_rise >= last_rise - first + PATIENCE:
                    return

        # On a larger graph, the steps that the edges need would not fit into the time.
        can_price = rest.cascade_work < ARCS_PER_SECOND * seconds
        raise_bound(began + UNPRICED_SHARE * seconds if can_price else math.inf)
        if can_price and not halt[0]:
            prover.price_edges()
            raise_bound(math.inf)
        run.prove(settled + prover.bound)
