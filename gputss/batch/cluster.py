"""Runs on a Dask cluster. Results come back to the client, so workers need no shared disk."""

import json
import secrets
import time
import warnings
from contextlib import suppress
from functools import partial
from queue import SimpleQueue
from typing import Any

import distributed

from ..algorithms.settings import Settings
from ..problem import Problem
from ..result import Result
from .executor import RunUpdate, cause_of, execute_run

POLL_SECONDS = 2.0


def _hold(problem: Problem) -> Problem:
    return problem


def _run(problem: Problem, settings: Settings, topic: str, key: str) -> Result | str:
    worker, polled = distributed.get_worker(), time.monotonic()

    def cancelled() -> bool:
        nonlocal polled
        if time.monotonic() < polled + POLL_SECONDS:
            return False
        polled = time.monotonic()
        return bool(distributed.Event(topic).is_set())

    # Dask gives a task one thread; `settings.threads` overrides that.
    return execute_run(
        problem, settings, 1, lambda best: worker.log_event(topic, [key, json.dumps(best.to_dict())]), cancelled
    )


class ClusterExecutor:
    def __init__(self, updates: SimpleQueue[RunUpdate], client: Any) -> None:
        self.updates, self.client = updates, client
        self.topic = f"gputss-{secrets.token_hex(8)}"
        self._futures: dict[str, Any] = {}
        self._capacity, self._counted = 0, -POLL_SECONDS
        client.subscribe_topic(self.topic, self._checkpoint)

    @property
    def capacity(self) -> int:
        if time.monotonic() > self._counted + POLL_SECONDS:
            # More than the cluster can start, so that an adaptive one sees a reason to grow.
            self._capacity, self._counted = 2 * sum(self.client.nthreads().values()) + 2, time.monotonic()
        return self._capacity

    def share(self, problem: Problem) -> Any:
        # As a task's result it goes to each worker once, and unlike scattered data it outlives a lost worker.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", message="Sending large graph")
            return self.client.submit(partial(_hold, problem), key=f"gputss-graph-{secrets.token_hex(8)}")

    def submit(self, key: str, shared: Any, settings: Settings) -> None:
        task = partial(_run, settings=settings, topic=self.topic, key=key)
        self._futures[key] = future = self.client.submit(task, shared, key=f"gputss-run-{secrets.token_hex(8)}")
        future.add_done_callback(partial(self._finish, key))

    def close(self) -> None:
        unfinished, self._futures = list(self._futures.values()), {}
        # The scheduler may be what went away.
        with suppress(Exception):
            self.client.unsubscribe_topic(self.topic)
            if unfinished:
                distributed.Event(self.topic, self.client).set()
                self.client.cancel(unfinished)

    def _checkpoint(self, event: Any) -> None:
        key, record = event[1]
        self.updates.put(RunUpdate(key, Result.from_dict(json.loads(record)), False))

    def _finish(self, key: str, future: Any) -> None:
        try:
            outcome = future.result()
        except BaseException as error:
            outcome = cause_of(error)
        if self._futures.pop(key, None) is not None:
            self.updates.put(RunUpdate(key, outcome, True))
