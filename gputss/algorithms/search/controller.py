"""The search loop: start from a pruned set, then give each turn to the move that has been paying best.

Choices rest on counted work, so the same seed and threads give the same sets. Only tempering looks at the clock, and
only with a time limit and none on iterations.
"""

from collections.abc import Iterator

import numpy as np

from ...bounds.counting import counting_bound
from ...engine.reduction import Reduction
from ...engine.run import Run
from ...goals import Standing
from ...kernels.arrays import Vertices
from ...kernels.cpu.bounds.pieces import LARGEST_PIECE
from ...kernels.cpu.search.prune import UNKNOWN
from .moves import MOVES, Move, Outset
from .parameters import Parameters
from .passes.pruning import rough_prune
from .proxies import PROXIES, Proxy
from .scheduler import Scheduler
from .solution import Solution, recombined
from .starting import Greedy, first_sets, greedy_start
from .team import Team


def begin(run: Run, parameters: Parameters) -> "LocalSearch | None":
    """Offer the first sets, and return the search that goes on from them; or None if the run is over by then."""
    if run.initial is not None:
        run.offer(run.problem.complete(run.initial))
    greedy = greedy_start(run, parameters)
    if run.halted:
        return None
    reduction = run.reduction
    if not reduction.rest.size or reduction.rest.goal.enough == 0:
        run.offer(reduction.settled_seeds)
        run.declare_optimal()
    return None if run.halted else LocalSearch(run, reduction, greedy, parameters)


class LocalSearch:
    """It works on the reduced problem, and offers its `best` set to the run after every step.

    Some problems have a *proxy*, a related problem that the moves are better at. A second search then runs on that,
    and takes its turns like a move.
    """

    def __init__(self, run: Run, reduction: Reduction, greedy: Greedy, parameters: Parameters) -> None:
        self.run, self.reduction, self.parameters = run, reduction, parameters
        self.problem = problem = reduction.rest
        self.team = Team(problem, run.workers, run.seed, run.halt, parameters)
        self.least_cost = counting_bound(problem)
        self.exhausted = False
        """Set once no move is left."""
        self._proxy_search: LocalSearch | None = None
        self._adopt(recombined(first_sets(run, reduction, self.team, greedy), reduction.component, problem))
        if not problem.plain and problem.size <= LARGEST_PIECE:
            self.enumerate(parameters.start.quick_work)
        self._steps = self._all_steps()

    @property
    def work(self) -> int:
        """The search's clock: its serial work, and its waits for the busiest thread."""
        return self.team.leader.work

    def step(self) -> None:
        """One iteration of the run. A move's turn may take several."""
        self._adopt(next(self._steps, self.best))

    def consider(self, seeds: Vertices) -> None:
        """Take up a target set of the reduced problem from elsewhere, in the components where it is as good."""
        rival = self.team.alone(lambda searcher: rough_prune(searcher, self.problem, seeds))
        self._adopt(recombined([rival, self.best], self.reduction.component, self.problem))

    def enumerate(self, work: int) -> None:
        """Try every set that could be better. If `work` is enough for that, the best is optimal."""
        found, complete = self.problem.exhaust(self.team.standing(self.best), work, self.run.halt)
        if found is not None:
            self._adopt(Solution.of(found))
        if complete:
            self.run.declare_optimal()

    def _all_steps(self) -> Iterator[Solution]:
        entrants = self._entrants()
        for entrant in entrants.values():
            for _ in range(entrant.opens):
                yield from self._turn(entrant)
        priors = {name: entrant.prior for name, entrant in entrants.items() if not entrant.spent}
        scheduler = Scheduler(priors, self.parameters.scheduling)
        while (name := scheduler.next()) is not None:
            entrant, loss, work = entrants[name], self.team.loss(self.best), self.work
            iterations = 0
            for solution in self._turn(entrant):
                iterations += 1
                yield solution
            if not iterations:
                # The run must get to look at its limits.
                yield self.best
            self.team.leader.charge_call()
            # Costs and rewards come in any unit, so gains are counted in average seeds.
            seeds_gained = (loss - self.team.loss(self.best)) * self.best.size / max(abs(loss), 1)
            scheduler.record(name, seeds_gained, (self.work - work) / self.team.step_work, entrant.least_share)
            if entrant.spent:
                scheduler.retire(name)
        self.exhausted = True

    def _entrants(self) -> dict[str, Move | Proxy]:
        """The proxy and the moves that suit the problem, by name."""
        kinds: dict[str, type[Move] | type[Proxy]] = {**PROXIES, **MOVES}
        names = [name for name in kinds if kinds[name].supports(self.problem) and name not in self.parameters.without]
        exclusive = [name for name in names if name in MOVES and MOVES[name].exclusive]
        outset = Outset(self.team, self.best, self.run, self.reduction)
        return {name: kinds[name](outset) for name in exclusive or names}

    def _turn(self, entrant: Move | Proxy) -> Iterator[Solution]:
        if isinstance(entrant, Move):
            yield from entrant(self.best)
            return
        end = self.work + self.parameters.proxy.lead * self.team.step_work
        yield self._step_on_proxy(entrant)
        while entrant.leads and not entrant.spent and self.work < end:
            yield self._step_on_proxy(entrant)

    def _step_on_proxy(self, proxy: Proxy) -> Solution:
        """Start the second search or take it a step further. The proxy offers its sets, adapted, to the run."""
        search, work_before = self._proxy_search, 0
        if search is None:
            search = self._proxy_search = begin(proxy.inner, self.parameters)
            proxy.inner.stepping = True
        else:
            work_before = search.work
            search.step()
        if search is None:
            proxy.spent = True
        else:
            self.team.leader.charge(search.work - work_before)
            proxy.spent = proxy.inner.halted or search.exhausted
        if proxy.is_due:
            proxy.offer_adapted(np.ones(self.run.problem.size) if search is None else search._damage_by_vertex())
        proxy.review()
        return self.team.best(self.best, Solution.of(self.reduction.project(self.run.best)))

    def _damage_by_vertex(self) -> np.ndarray:
        """In the whole problem's numbers; infinite if unknown. Fort owners and settled seeds get 1."""
        seeds, measured = self.best
        damage, known = np.ones(self.run.problem.size), np.where(measured == UNKNOWN, np.inf, measured)
        damage[self.reduction.original[seeds]] = np.where(self.team.forts.owners(seeds), 1, known)
        return damage

    def _adopt(self, solution: Solution) -> None:
        self.best, leader = solution, self.team.leader
        self.run.offer(self.reduction.lift(solution.seeds))
        self.run.count_evaluations(leader.decisions)
        leader.decisions = 0
        leader.charge_call()
        if self.problem.goal.is_proved(Standing(0, self.problem.cost(solution.seeds)), self.least_cost):
            self.run.declare_optimal()
