"""How far a batch has got, and how long the rest will take."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from statistics import fmean

from ..engine.clock import Stopwatch
from ..engine.limits import time_limit_for
from ..result import Result
from .plan import Plan
from .state import BatchState


@dataclass(frozen=True)
class BatchProgress:
    """What a batch's `progress` callback receives.

    Examples
    --------
    >>> import gputss
    >>> seen = []
    >>> _ = gputss.solve_batch("example", algorithms="mdg", runs=3, progress=seen.append)
    >>> seen[-1].finished, seen[-1].total
    (3, 3)
    """

    total: int
    """For a generator of graphs, the runs on those that it has given so far."""
    finished: int
    """Including those that were stored already."""
    failed: int
    seconds_left: float | None
    """None until there is something to go by for every algorithm."""
    graph: str | None = None
    """The one that is being worked on."""
    size: int | None = None
    """Of its best set so far."""


class Forecast:
    def __init__(self, plan: Plan, state: BatchState) -> None:
        self.plan, self.state = plan, state
        self.graphs_seen, self.vertices = 0, 0
        self._watch, self._last_finish = Stopwatch(), 0.0
        self._settled: Counter[str] = Counter()
        self._seconds: dict[str, list[float]] = defaultdict(list)
        self._best: dict[tuple[str, str], Result] = {}
        self._counted = [0, 0]

    def progress(self, at_once: int) -> BatchProgress:
        self._catch_up()
        state, graphs = self.state, self.plan.graph_count or self.graphs_seen
        oldest = next(iter(state.running.values()), [None])[0]
        latest = oldest or next(reversed(state.results.values()), None)
        best = None if latest is None else self._best.get((latest.graph, latest.thresholds))
        return BatchProgress(
            graphs * self.plan.runs_per_graph,
            len(state.results),
            len(state.failures),
            None if self.plan.graph_count is None else self._seconds_left(graphs, at_once),
            None if latest is None else latest.graph,
            None if best is None else best.size,
        )

    def _catch_up(self) -> None:
        results = list(self.state.results.values())[self._counted[0] :]
        failures = list(self.state.failures.values())[self._counted[1] :]
        self._counted = [len(self.state.results), len(self.state.failures)]
        self._settled.update([run.algorithm for run in results] + [run.algorithm for run in failures])
        for result in results:
            self._seconds[result.algorithm].append(result.seconds)
            self._last_finish = self._watch.seconds
        for result in (*results, *self.state.partial.values()):
            key = result.graph, result.thresholds
            self._best[key] = min(self._best.get(key, result), result, key=lambda result: result.rank)

    def _seconds_left(self, graphs: int, at_once: int) -> float | None:
        """Each algorithm goes at its own pace so far. One that has not run yet is taken to use its time limit."""
        limit, lengths, total = self.plan.runs[0].time_limit if self.plan.runs else None, [0.0], 0.0
        algorithms = {run.algorithm.name: run.algorithm for run in self.plan.runs}
        for name, each in Counter(run.algorithm.name for run in self.plan.runs).items():
            if not (left := each * len(self.plan.recipes) * graphs - self._settled[name]):
                continue
            if self._seconds[name]:
                lengths.append(fmean(self._seconds[name]))
            elif not algorithms[name].iterative:
                lengths.append(0.0)
            elif limit is not None:
                lengths.append(time_limit_for(limit, self.vertices))
            else:
                return None
            total += left * lengths[-1]
        under_way = min(self._watch.seconds - self._last_finish, max(lengths))
        return max(total / at_once, max(lengths)) - under_way
