"""Runs on a Dask cluster. Results come back to the client, so workers need no shared disk."""

import json
import secrets
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from queue import SimpleQueue
from typing import Any

import cloudpickle
import distributed

from ..algorithms.own import OwnAlgorithm
from ..algorithms.own.digest import own_modules
from ..algorithms.settings import Settings
from ..engine.compiling import Abandoned
from ..errors import InputError
from ..problem import Problem
from ..result import Result
from .executor import Failed, RunUpdate, cause_of, execute_run

POLL_SECONDS = 2.0


def _hold(problem: Problem) -> Problem:
    return problem


def _packed(settings: Settings) -> bytes:
    """A user's function travels with the modules that it needs, since workers may lack them or hold older ones."""
    already = cloudpickle.list_registry_pickle_by_value()
    needed = own_modules(settings.algorithm.find) if isinstance(settings.algorithm, OwnAlgorithm) else set()
    modules = [sys.modules[name] for name in needed - already]
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        return bytes(cloudpickle.dumps(settings))
    except Exception as error:
        raise InputError(f"the algorithm {settings.algorithm.name} cannot be sent to the cluster: {error}") from error
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)


def _run(problem: Problem, settings: bytes, channel: str, key: str) -> Result | Failed:
    polled = time.monotonic()

    def cancelled() -> bool:
        nonlocal polled
        if time.monotonic() < polled + POLL_SECONDS:
            return False
        polled = time.monotonic()
        return bool(distributed.Event(channel).is_set())

    def checkpoint(best: Result) -> None:
        # Unlike the scheduler's event log, a queue lets go of what the client has taken.
        queue = distributed.Queue(channel)
        queue.put([key, json.dumps(best.to_dict())])
        queue.close()

    # Dask gives a task one thread; `settings.threads` overrides that.
    try:
        return execute_run(problem, cloudpickle.loads(settings), 1, checkpoint, cancelled)
    except Abandoned:
        # Dask would take this for Ctrl-C, and end the worker.
        return Failed("cancelled before it had a set")


class ClusterExecutor:
    """If the scheduler is lost, all runs that have not finished fail with that cause."""

    def __init__(self, updates: SimpleQueue[RunUpdate], client: Any) -> None:
        self.updates, self.client = updates, client
        self.channel = f"gputss-{secrets.token_hex(8)}"
        self.at_once, self.capacity = 1, 2
        self._futures: dict[str, Any] = {}
        self._polled = -POLL_SECONDS
        self._checkpoints: Any = None
        self._lost: str | None = None
        self.poll()

    @contextmanager
    def _unless_lost(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if self.client.status == "running" and not isinstance(error, OSError):
                raise
            self._lose()

    def _lose(self) -> None:
        self._lost = self._lost or "lost the connection to the Dask scheduler; finished runs are kept"
        for key in list(self._futures):
            self._post(key, Failed(self._lost))

    def _connected(self) -> bool:
        if self._lost or self.client.status != "running":
            self._lose()
        return not self._lost

    def poll(self) -> None:
        if self._connected() and time.monotonic() > self._polled + POLL_SECONDS / 2:
            self._polled = time.monotonic()
            with self._unless_lost():
                self.at_once = max(sum(self.client.nthreads().values()), 1)
                # More than the cluster can start, so that an adaptive one sees a reason to grow.
                self.capacity = 2 * self.at_once + 2
                self._checkpoints = self._checkpoints or distributed.Queue(self.channel, self.client)
                for key, record in self._checkpoints.get(batch=True):
                    self.updates.put(RunUpdate(key, Result.from_dict(json.loads(record)), False))

    def share(self, problem: Problem) -> Any:
        if not self._connected():
            return None
        # As a task's result it goes to each worker once, and unlike scattered data it outlives a lost worker.
        with self._unless_lost(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", message="Sending large graph")
            return self.client.submit(partial(_hold, problem), key=f"gputss-graph-{secrets.token_hex(8)}")

    def submit(self, key: str, shared: Any, settings: Settings) -> None:
        self._futures[key] = None
        if self._connected():
            with self._unless_lost():
                task = partial(_run, settings=_packed(settings), channel=self.channel, key=key)
                self._futures[key] = future = self.client.submit(task, shared, key=f"gputss-run-{secrets.token_hex(8)}")
                future.add_done_callback(partial(self._finish, key))

    def close(self) -> None:
        unfinished, self._futures = list(self._futures.values()), {}
        checkpoints, self._checkpoints = self._checkpoints, None
        if self._connected():
            with suppress(Exception):
                if unfinished:
                    distributed.Event(self.channel, self.client).set()
                    self.client.cancel(unfinished)
                if checkpoints is not None:
                    checkpoints.close()

    def _finish(self, key: str, future: Any) -> None:
        try:
            outcome = future.result()
        except BaseException as error:
            if not self._connected():
                return
            outcome = Failed(cause_of(error))
        self._post(key, outcome)

    def _post(self, key: str, outcome: Result | Failed) -> None:
        with suppress(KeyError):
            del self._futures[key]
            self.updates.put(RunUpdate(key, outcome, True))
