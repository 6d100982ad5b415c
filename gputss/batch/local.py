"""Runs on this machine. Threads are enough, as the kernels release the GIL, and they share one copy of a graph."""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from queue import SimpleQueue

from ..algorithms.settings import Settings
from ..engine.workers import usable_cores
from ..errors import BackendError
from ..problem import Problem
from .executor import Failed, RunUpdate, execute_run
from .plan import Plan


def share_cores(plan: Plan, workers: int | None) -> tuple[int, int]:
    """How many runs go at once, and the threads of each.

    It follows from the whole plan, not from what is left of it, so a resumed batch does as an unbroken one would.
    """
    cores, threads = usable_cores(), plan.runs[0].threads if plan.runs else None
    workers = workers or max(
        1, min(plan.runs_per_graph * (cores if plan.graph_count is None else plan.graph_count), cores // (threads or 1))
    )
    repeatable = any(run.iterations is not None and run.algorithm.depends_on_threads for run in plan.runs)
    # An iteration limit asks for the same sets on any machine or cluster.
    return workers, threads or (1 if repeatable else max(1, cores // workers))


class LocalExecutor:
    def __init__(self, updates: SimpleQueue[RunUpdate], workers: int, threads: int, every_gpu: bool) -> None:
        self.updates, self.threads, self.every_gpu = updates, threads, every_gpu
        self.at_once, self.capacity = workers, workers + 1
        self._pool = ThreadPoolExecutor(workers, thread_name_prefix="gputss-batch")
        self._cancelled = threading.Event()
        # Each thread that starts a run takes a slot, and the slot decides its GPU.
        self._slots: SimpleQueue[int] = SimpleQueue()
        for slot in range(workers):
            self._slots.put(slot)

    def poll(self) -> None:
        pass

    def share(self, problem: Problem) -> Problem:
        return problem

    def submit(self, key: str, shared: Problem, settings: Settings) -> None:
        self._pool.submit(self._run, key, shared, settings)

    def close(self) -> None:
        self._cancelled.set()
        self._pool.shutdown(cancel_futures=True)

    def _run(self, key: str, problem: Problem, settings: Settings) -> None:
        slot = self._slots.get()
        if self.every_gpu and settings.backend != "cpu" and (settings.algorithm.uses_gpu or problem.stated.uncertain):
            settings = replace(settings, device=slot % _gpus())
        outcome = execute_run(
            problem,
            settings,
            self.threads,
            lambda best: self.updates.put(RunUpdate(key, best, False)),
            self._cancelled.is_set,
        )
        self._slots.put(slot)
        self.updates.put(
            RunUpdate(key, outcome, final=isinstance(outcome, Failed) or outcome.stopped_by != "interrupt")
        )


def _gpus() -> int:
    from ..backends.cuda.availability import gpu_count

    try:
        return max(1, gpu_count())
    except BackendError:
        return 1
