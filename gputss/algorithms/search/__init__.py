"""The default algorithm, `auto`: a local search that always holds a valid set, and drops and swaps its seeds.

Read `controller.py` first. It starts from `starting.py`'s sets, and lets `scheduler.py` share the work among the
`moves/`, which are made of `passes/`. docs/algorithm.md explains the ideas.

Terms used throughout:

avalanche
    What one more seed activates, beyond the others.
damage
    The reward that is lost without a seed. If every vertex must activate, it is the number that stay inactive.
fort
    A group of vertices that all the others together cannot activate. A seed *owns* it if no other seed is in it.
leverage
    How much sooner the cascade would end with a seed at a vertex.
plain
    The classic problem: the fewest seeds that activate everyone, with no costs, weights or limit on rounds.
pressure
    How near a vertex would bring its inactive neighbours to activating.
region
    A stretch of vertex numbers. The reduction numbers communities consecutively, so that is one part of the graph.
sift, sweep
    `sift` is the kernel that tests a block of seeds, and drops or swaps them. A sweep sifts the whole set.
slack
    Help that vertices get beyond their thresholds, or reward beyond the goal. Dropping a seed uses some up.
standing
    What sets are compared by: the cost, or under a budget the reward and then the cost.
work, step
    Work is arcs visited. It is counted and never timed, so that runs repeat exactly. A step is a fixed amount of it.
turn, iteration
    The scheduler gives a move a turn. In it the move yields a set after every step or less: one iteration of the run.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from ...engine.limits import whole
from ...engine.run import Run
from ...errors import InputError, suggestion
from ...kernels.arrays import Vertices
from ..options import option
from . import parameters
from .controller import LocalSearch, begin
from .moves import MOVES
from .proxies import PROXIES

__all__ = ["LocalSearch", "Options", "begin", "find", "removable"]

LARGEST_POPULATION = 1 << 20


def removable() -> list[str]:
    """The names that `without` takes."""
    moves = [name for move, kind in MOVES.items() for name in (move, *kind.parts)]
    return [*moves, *PROXIES]


@dataclass
class Options:
    without: Iterable[str] = option((), "moves to leave out, such as scout,anneal, to see what they are worth")
    population: int | None = option(None, "under uncertainty, the trials in a step (default: they grow from 16)")

    def __post_init__(self) -> None:
        if self.population is not None:
            self.population = whole("population", self.population, 1)
            if self.population > LARGEST_POPULATION:
                raise InputError(f"population must be at most {LARGEST_POPULATION:,}, not {self.population:,}")
        given = self.without
        names = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
        for name in names:
            if name not in removable():
                known = removable()
                raise InputError(
                    f"auto has no move {name!r} to leave out: use {', '.join(known)}{suggestion(name, known)}"
                )
        # In one order, so that a batch knows the same run again.
        self.without = sorted(set(names))

    @property
    def parameters(self) -> parameters.Parameters:
        return replace(parameters.DEFAULT, without=frozenset(self.without))


def find(run: Run, options: Options) -> Vertices:
    search = begin(run, options.parameters)
    while search is not None and not search.exhausted and run.keep_going():
        search.step()
    return run.best
