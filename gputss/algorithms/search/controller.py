"""The search loop: start from a pruned set, then spend each step on the move that has been paying best.

Choices rest on counted work and never on the clock, so the same seed and threads give the same sets.
"""

from collections.abc import Callable
from functools import partial

from ...bounds import counting_bound
from ...kernels.arrays import Vertices
from ...reduction import Core, reduce
from ...run import Run
from .annealing import anneal_step
from .drifting import drift_step
from .scheduler import Prior, Scheduler
from .scouting import Scouting
from .solution import Solution, recombined
from .starting import first_sets, rough_prune
from .swapping import Swapping
from .team import Team

PYTHON_WORK = 100_000
"""What the bookkeeping of one step costs, in the kernels' unit of work."""
DRIFT_STEPS = 2
MOSTLY_IGNITION = 0.1
"""With a smaller share of local seeds than this, it matters most where the cascade begins."""
PRIORS = {
    "drift": Prior(first_turn=0, hope=0.05),
    "swap": Prior(first_turn=0.5, hope=0.1),
    "anneal": Prior(first_turn=20, hope=0.2),
    "scout": Prior(first_turn=100, hope=0.15),
}
IGNITION_PRIORS = {
    "swap": Prior(first_turn=0, hope=0.1),
    "scout": Prior(first_turn=10, hope=0.3),
    "drift": Prior(first_turn=20, hope=0.05),
    "anneal": Prior(first_turn=40, hope=0.15),
}


def begin(run: Run) -> "Search | None":
    """Offer the first sets. Returns None if the run is over by then."""
    whole = run.instance
    if run.initial is not None:
        run.offer(whole.complete(run.initial))
    run.offer(greedy := whole.mdg_set())
    if run.halted:
        return None
    core = reduce(whole, run.halt)
    if not core.instance.size:
        run.offer(core.settled_seeds)
        run.declare_optimal()
    return None if run.halted else Search(run, core, len(greedy))


class Search:
    def __init__(self, run: Run, core: Core, greedy_size: int) -> None:
        self.run, self.core = run, core
        self.team = team = Team(core.instance, run.workers, run.seed, run.halt)
        self.floor = counting_bound(core.instance)
        self._adopt(recombined(first_sets(run, core, team, greedy_size), core.component))
        self._harvest = Swapping(team, harvest=True)
        self.moves: dict[str, Callable[[Solution], Solution]] = {
            "drift": self._drift,
            "swap": Swapping(team),
            "anneal": partial(anneal_step, team),
            "scout": Scouting(team, core.component),
        }
        priors = IGNITION_PRIORS if self.best.local.mean() < MOSTLY_IGNITION else PRIORS
        self.scheduler = Scheduler(priors)
        if priors is IGNITION_PRIORS and "scout" in priors and not run.halted:
            # Outside the scheduler's books, since anything gains much on a set so roughly pruned.
            self._adopt(self.moves["scout"](self.best))

    def step(self) -> None:
        leader, move = self.team.leader, self.scheduler.next()
        size, work = self.best.size, leader.work
        self._adopt(self.moves[move](self.best))
        self.scheduler.record(move, size - self.best.size, (leader.work - work) / self.team.step_work)

    def _drift(self, solution: Solution) -> Solution:
        """Drifting builds up slack, and a pass over the seeds that help least turns it into drops."""
        for _ in range(DRIFT_STEPS):
            self._adopt(solution := drift_step(self.team, solution))
        return self._harvest(solution)

    def consider(self, seeds: Vertices) -> None:
        """Take up a target set of the core from elsewhere, where it is as good."""
        rival = rough_prune(self.team.leader, self.core.instance, seeds)
        self._adopt(recombined([rival, self.best], self.core.component))

    def _adopt(self, solution: Solution) -> None:
        self.best, leader = solution, self.team.leader
        self.run.offer(self.core.lift(solution.seeds))
        self.run.count_evaluations(leader.decisions)
        leader.decisions = 0
        leader.charge(PYTHON_WORK)
        if solution.size <= self.floor:
            self.run.declare_optimal()
