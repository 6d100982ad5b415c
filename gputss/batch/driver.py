"""Taking a batch through its plan, one graph after another."""

import logging
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from inspect import signature
from itertools import chain
from queue import Empty, SimpleQueue
from typing import Any

from ..algorithms import lookup
from ..algorithms.settings import Settings
from ..backends import choose_backend
from ..engine.limits import whole
from ..engine.supervisor import note_interrupt
from ..errors import require
from ..graph import Graph
from ..problem import Problem, as_problem, point_to_problem
from ..problem.thresholds import MAJORITY, Thresholds
from ..read import GraphLike, as_graph, read_if_path
from .executor import Executor, RunUpdate, cause_of
from .folder import BatchFolder
from .local import LocalExecutor, share_cores
from .plan import Algorithms, NamedGraph, Plan, RunRequest, make_plan, seed_list
from .progress import BatchProgress, Forecast
from .protocol import PAPER_ALGORITHMS, PAPER_OPTIONS, PAPER_RUNS, PAPER_THREADS, check_protocol
from .results import Batch
from .state import BatchState

DEFAULT_ALGORITHMS = ("auto",)

log = logging.getLogger("gputss")


def solve_batch(
    graphs: Iterable[GraphLike] | Mapping[str, GraphLike] | GraphLike,
    thresholds: Thresholds | list[Thresholds] | Mapping[str, Thresholds] = MAJORITY,
    algorithms: Algorithms = DEFAULT_ALGORITHMS,
    seeds: Iterable[int] | int = (0,),
    time_limit: float | str | None = None,
    iterations: int | None = None,
    target: float | None = None,
    threads: int | None = None,
    backend: str = "auto",
    *,
    runs: int | None = None,
    protocol: str | None = None,
    out: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    client: Any = None,
    bound: bool = False,
    directed: bool | None = None,
    device: int | None = None,
    reader: Callable[[GraphLike], Graph] | None = None,
    progress: Callable[[BatchProgress], None] | None = None,
    alternatives: int | None = None,
    disjoint: bool = False,
    **options: Any,
) -> Batch:
    """Run `solve` for graphs x thresholds x algorithms x seeds. Each graph is read once, when its turn comes.

    Parameters
    ----------
    graphs
        Paths, objects or `Problem` instances, or a mapping from names to them. A generator is asked for one at a time.
    thresholds
        One rule, a list of rules, or a mapping from names to rules. A list or mapping of plain numbers is one rule:
        a threshold for each vertex.
    algorithms
        Names or functions, as in `solve`; or a mapping from names of your own to them. A value of that mapping may be
        a dict of an algorithm and its own options, such as ``{"algorithm": "auto", "without": ["scout"]}``.
    seeds
        Of the random numbers.
    runs
        In place of a list of `seeds`: how many, counted from 0 or from the one given.
    protocol
        ``"paper"`` takes what is not given here from the experiments of Doerr, Krejca and Vu: their five algorithms,
        10 runs of max(100, n/100) seconds on one thread, and no falling back on the set of ``mdg+rev``.
    threads
        Of each run.
    workers
        How many runs go at once. By default the workers and their threads share the usable cores.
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
    time_limit, iterations, target, backend, bound, directed, alternatives, disjoint
        As in `solve`, for each run.
    options
        Each goes to the algorithms that have it.

    Raises
    ------
    InputError, BackendError
        Before any run, if a setting cannot be used. A bad graph or a failed run raises nothing: see `Batch.failures`.
    StorageError
        If `out` cannot be written. What was stored before is intact.

    Notes
    -----
    Ctrl-C returns what has finished, with `Batch.interrupted` set. A second one soon after raises.

    Examples
    --------
    >>> import gputss
    >>> batch = gputss.solve_batch("example", algorithms=["mdg", "auto"], runs=2, iterations=3, out="results")
    >>> [(result.algorithm, result.seed) for result in batch]
    [('mdg', 0), ('mdg', 1), ('auto', 0), ('auto', 1)]
    """
    point_to_problem(options)
    check_protocol(protocol)
    seed_numbers, default_options = seed_list(seeds, runs), {}
    if protocol == "paper":
        algorithms = PAPER_ALGORITHMS if algorithms is DEFAULT_ALGORITHMS else algorithms
        time_limit = "paper" if time_limit is None and iterations is None else time_limit
        threads, default_options = PAPER_THREADS if threads is None else threads, PAPER_OPTIONS
        if runs is None and len(seed_numbers) == 1:
            seed_numbers = seed_list(seed_numbers, PAPER_RUNS)
    common = Settings(lookup("auto"), time_limit, iterations, target, 0, threads, backend, device or 0, bound)
    common = replace(common, alternatives=alternatives, disjoint=disjoint)
    plan = make_plan(
        graphs,
        thresholds,
        algorithms,
        seed_numbers,
        common,
        options,
        signature(solve_batch).parameters,
        default_options,
    )
    updates: SimpleQueue[RunUpdate] = SimpleQueue()
    executor: Executor
    if client is None:
        choose_backend(backend, common.device)
        shares = share_cores(plan, None if workers is None else whole("workers", workers, 1))
        executor = LocalExecutor(updates, *shares, every_gpu=device is None)
    else:
        require("distributed", "dask", "running on a cluster")
        from .cluster import ClusterExecutor

        executor = ClusterExecutor(updates, client)
    folder = None if out is None else BatchFolder(out)
    with folder.exclusive() if folder else nullcontext():

        def read(source: GraphLike) -> Graph | Problem:
            if isinstance(source, Problem):
                return as_problem(source, directed=directed)
            if reader is not None:
                return reader(source)
            return as_graph(read_if_path(source, directed, backend, common.device), directed=directed)

        batch = _Driver(plan, executor, updates, BatchState(folder), read, progress).run()
    for cause in dict.fromkeys(failure.cause for failure in batch.failures):
        failed, total = (
            [failure for failure in batch.failures if failure.cause == cause],
            len(batch) + len(batch.failures),
        )
        log.warning(
            "%d of %d runs failed (%s, %s): %s", len(failed), total, failed[0].graph, failed[0].algorithm, cause
        )
    if batch.interrupted:
        note_interrupt(1, f"{len(batch)} finished runs")
    return batch


@dataclass
class _Driver:
    plan: Plan
    executor: Executor
    updates: SimpleQueue[RunUpdate]
    state: BatchState
    read: Callable[[GraphLike], Graph | Problem]
    progress: Callable[[BatchProgress], None] | None

    def run(self) -> Batch:
        self._forecast = Forecast(self.plan, self.state)
        try:
            for index, graph in enumerate(self._graphs()):
                self._forecast.graphs_seen += 1
                self._submit_graph(index, graph)
            self._wait(lambda: not self.state.running)
        except KeyboardInterrupt:
            self.executor.close()
            while not self.updates.empty():
                self.state.record(self.updates.get())
            return self.state.batch(interrupted=True)
        finally:
            self.executor.close()
        return self.state.batch(interrupted=False)

    def _graphs(self) -> Iterator[NamedGraph]:
        """If a generator fails, that is one more graph that cannot be read."""
        try:
            yield from self.plan.graphs
        except Exception as error:
            name = f"graph-{self._forecast.graphs_seen + 1}"
            yield NamedGraph(name, error, name)

    def _submit_graph(self, index: int, named: NamedGraph) -> None:
        by_rule = [self.plan.requests(index, named, rule) for rule in range(len(self.plan.recipes))]
        if self.state.folder:
            self.state.folder.register(chain(*by_rule))
        try:
            if isinstance(named.source, Exception):
                raise named.source
            source = self.read(named.source)
            source = source if isinstance(source, Problem) else replace(source, name=named.name)
        except Exception as error:
            self._fail(chain(*by_rule), error)
            return
        for requests, recipe in zip(by_rule, self.plan.recipes, strict=True):
            try:
                problem = recipe.build(source)
            except Exception as error:
                self._fail(requests, error)
            else:
                self._forecast.vertices = problem.graph.num_vertices
                self._submit(problem.renamed(named.name, requests[0].thresholds) if requests else problem, requests)

    def _submit(self, problem: Problem, requests: list[RunRequest]) -> None:
        shared = None
        if self.state.folder:
            self.state.folder.note_current(problem)
        for request in requests:
            if key := self.state.admit(request, problem):
                shared = self.executor.share(problem) if shared is None else shared
                self.executor.submit(key, shared, request.settings)
                self._wait(lambda: len(self.state.running) < self.executor.capacity)

    def _fail(self, requests: Iterable[RunRequest], error: Exception) -> None:
        for request in requests:
            self.state.fail(request, cause_of(error))

    def _wait(self, done: Callable[[], bool]) -> None:
        while not (done() and self.updates.empty()):
            with suppress(Empty):
                self._record(self.updates.get(timeout=0.25))
            self.executor.poll()
            self._report()
        self._report()

    def _record(self, update: RunUpdate) -> None:
        try:
            self.state.record(update)
        except KeyboardInterrupt:
            # Recording twice does no harm, and the run may have taken an hour.
            self.state.record(update)
            raise

    def _report(self) -> None:
        if self.progress is not None:
            self.progress(self._forecast.progress(self.executor.at_once))
