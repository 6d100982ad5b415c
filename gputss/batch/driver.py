"""Taking a batch through its plan, one graph after another."""

import logging
import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from queue import Empty, SimpleQueue
from typing import Any

from ..backends import choose_backend
from ..clock import Stopwatch
from ..errors import require
from ..graph import Graph
from ..io import GraphLike, as_graph
from ..problem import Problem
from ..settings import Settings, whole
from ..thresholds import Thresholds
from .job import Event, Executor, cause_of
from .journal import Journal
from .ledger import Ledger
from .local import LocalExecutor, share_cores
from .outcome import Batch
from .plan import Plan, Task, make_plan

log = logging.getLogger("gputss")


@dataclass(frozen=True)
class BatchProgress:
    total: int
    finished: int
    """Including those that were stored already."""
    failed: int
    seconds_left: float | None
    """At the pace so far; None until a run has finished."""


def solve_batch(
    graphs: Iterable[GraphLike] | Mapping[str, GraphLike] | GraphLike,
    thresholds: Thresholds | list[Thresholds] = "majority",
    algorithms: Iterable[str] | str = ("auto",),
    seeds: Iterable[int] | int = (0,),
    time_limit: float | str | None = None,
    iterations: int | None = None,
    target: int | None = None,
    threads: int | None = None,
    backend: str = "auto",
    *,
    out: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    client: Any = None,
    bound: bool = False,
    directed: bool | None = None,
    device: int | None = None,
    reader: Callable[[GraphLike], Graph] | None = None,
    progress: Callable[[BatchProgress], None] | None = None,
    **options: Any,
) -> Batch:
    """Run `solve` for graphs x thresholds x algorithms x seeds. Each graph is read once, when its turn comes.

    Parameters
    ----------
    graphs
        Paths or objects, or a mapping from names to them.
    thresholds
        One rule or a list of rules. A list of plain numbers is one rule: a threshold for each vertex.
    threads, workers
        The threads of each run, and how many runs go at once. By default they share the usable cores.
    out
        A folder that keeps each run as it finishes. The same call resumes from it.
    client
        A ``distributed.Client`` to run on.
    device
        The one GPU to use. By default, runs are spread over all.
    reader
        Turns an item of `graphs` into a `Graph`, such as ``partial(read_graph, columns="a,b")``.
    progress
        Called with a `BatchProgress` a few times a second.

    The other arguments are those of `solve`. An option goes to the algorithms that have it.

    Raises
    ------
    InputError, BackendError
        Before any run, if a setting cannot be used. A bad graph or a failed run raises nothing: see `Batch.failures`.
    StorageError
        If `out` cannot be written. What was stored before is intact.

    Notes
    -----
    Ctrl-C returns what has finished, with `Batch.interrupted` set.
    """
    common = Settings("auto", time_limit, iterations, target, 0, threads, backend, device or 0, bound)
    plan = make_plan(graphs, thresholds, algorithms, seeds, common, options)
    events: SimpleQueue[Event] = SimpleQueue()
    executor: Executor
    if client is None:
        choose_backend(backend, common.device, 0)
        shares = share_cores(plan, None if workers is None else whole("workers", workers, 1))
        executor = LocalExecutor(events, *shares, every_gpu=device is None)
    else:
        require("distributed", "dask", "running on a cluster")
        from .cluster import ClusterExecutor

        executor = ClusterExecutor(events, client)
    journal = None if out is None else Journal(out)
    with journal.exclusive() if journal else nullcontext():
        read = reader or (lambda source: as_graph(source, directed=directed))
        batch = _Driver(plan, executor, events, Ledger(journal), read, progress).run()
    for cause in dict.fromkeys(failure.cause for failure in batch.failures):
        failed = [failure for failure in batch.failures if failure.cause == cause]
        log.warning(
            "%d of %d runs failed (%s, %s): %s", len(failed), len(plan), failed[0].graph, failed[0].algorithm, cause
        )
    return batch


@dataclass
class _Driver:
    plan: Plan
    executor: Executor
    events: SimpleQueue[Event]
    ledger: Ledger
    read: Callable[[GraphLike], Graph]
    progress: Callable[[BatchProgress], None] | None

    def run(self) -> Batch:
        self._watch = Stopwatch()
        try:
            for index in range(len(self.plan.graphs)):
                self._submit_graph(index)
            self._wait(lambda: not self.ledger.running)
        except KeyboardInterrupt:
            self.executor.close()
            while not self.events.empty():
                self.ledger.record(self.events.get())
            return self.ledger.batch(interrupted=True)
        finally:
            self.executor.close()
        return self.ledger.batch(interrupted=False)

    def _submit_graph(self, index: int) -> None:
        name, source = self.plan.graphs[index]
        rules = range(len(self.plan.thresholds))
        try:
            graph = replace(self.read(source), name=name)
        except Exception as error:
            self._fail([task for rule in rules for task in self.plan.tasks(index, rule)], error)
            return
        for rule, (rule_name, thresholds) in zip(rules, self.plan.thresholds, strict=True):
            try:
                problem = replace(Problem.of(graph, thresholds), thresholds=rule_name)
            except Exception as error:
                self._fail(self.plan.tasks(index, rule), error)
            else:
                self._submit(problem, self.plan.tasks(index, rule))

    def _submit(self, problem: Problem, tasks: list[Task]) -> None:
        shared = None
        for task in tasks:
            if self.ledger.admit(key := task.result_key(problem), task):
                shared = self.executor.share(problem) if shared is None else shared
                self.executor.submit(key, shared, task.settings)
                self._wait(lambda: len(self.ledger.running) < self.executor.capacity)

    def _fail(self, tasks: list[Task], error: Exception) -> None:
        for task in tasks:
            self.ledger.fail(task, cause_of(error))

    def _wait(self, done: Callable[[], bool]) -> None:
        while not (done() and self.events.empty()):
            with suppress(Empty):
                self._record(self.events.get(timeout=0.25))
            self._report()
        self._report()

    def _record(self, event: Event) -> None:
        try:
            self.ledger.record(event)
        except KeyboardInterrupt:
            # Recording twice does no harm, and the run may have taken an hour.
            self.ledger.record(event)
            raise

    def _report(self) -> None:
        if self.progress is not None:
            finished, failed = len(self.ledger.results), len(self.ledger.failures)
            fresh, left = finished - self.ledger.reused, len(self.plan) - finished - failed
            seconds_left = self._watch.seconds * left / fresh if fresh else None
            self.progress(BatchProgress(len(self.plan), finished, failed, seconds_left))
