"""The state of a batch in progress, mirrored in its folder if it has one."""

import logging

from ..errors import InputError
from ..problem import Problem
from ..result import Result
from .executor import Failed, RunUpdate
from .folder import FAILED, PARTIAL, RUNS, BatchFolder
from .plan import RunRequest
from .results import Batch, Failure, rechecked

log = logging.getLogger("gputss")


class BatchState:
    def __init__(self, folder: BatchFolder | None) -> None:
        self.folder = folder
        self.running: dict[str, list[RunRequest]] = {}
        """By result key. A run that was asked for twice is done once."""
        self.results: dict[int, Result] = {}
        self.failures: dict[int, Failure] = {}
        self.partial: dict[str, Result] = {}
        self._stored_keys: dict[str, list[str]] = {}

    def admit(self, request: RunRequest, problem: Problem) -> str | None:
        """The request's key if it still has to be run."""
        keys = request.result_keys(problem)
        self._stored_keys[key := keys[0]] = keys
        if key not in self.running:
            if saved := self._stored(PARTIAL, keys, problem):
                self.partial[key] = saved
            if stored := self._stored(RUNS, keys, problem):
                self._settle(key, request, stored)
                return None
        self.running.setdefault(key, []).append(request)
        return key if len(self.running[key]) == 1 else None

    def record(self, update: RunUpdate) -> None:
        key, outcome, final = update
        if key not in self.running:
            return
        requests = self.running[key]
        if isinstance(outcome, Failed):
            if outcome.best is not None:
                self._keep_partial(key, outcome.best)
            for request in requests:
                self.fail(request, outcome.cause)
        elif final:
            if self.folder:
                self.folder.store(RUNS, key, requests[0].position, outcome)
            for request in requests:
                self._settle(key, request, outcome)
        else:
            self._keep_partial(key, outcome)
        if final:
            del self.running[key]

    def _keep_partial(self, key: str, best: Result) -> None:
        if key not in self.partial or best.rank < self.partial[key].rank:
            self.partial[key] = best
            if self.folder:
                self.folder.store(PARTIAL, key, self.running[key][0].position, best)

    def fail(self, request: RunRequest, cause: str) -> None:
        failure = Failure(
            request.graph, f"{request.thresholds} {request.variant}".strip(), request.algorithm, request.seed, cause
        )
        self.failures[request.position] = failure
        if self.folder:
            self.folder.store(FAILED, request.request_keys[0], request.position, failure)

    def batch(self, interrupted: bool) -> Batch:
        results = [self.results[position] for position in sorted(self.results)]
        failures = [self.failures[position] for position in sorted(self.failures)]
        return Batch(results, failures, list(self.partial.values()), interrupted)

    def _stored(self, kind: str, keys: list[str], problem: Problem) -> Result | None:
        for key in keys if self.folder else ():
            assert self.folder is not None
            if result := self.folder.result(kind, key):
                try:
                    return rechecked(result, problem)
                except InputError as error:
                    log.warning("left out %s: %s", self.folder.file(kind, key), error)
        return None

    def _settle(self, key: str, request: RunRequest, result: Result) -> None:
        self.results[request.position] = result
        matched = key in self.partial and self.partial[key].rank >= result.rank
        if matched:
            del self.partial[key]
        if self.folder:
            for failed in request.request_keys:
                self.folder.discard(FAILED, failed)
            for saved in self._stored_keys[key] if matched else ():
                self.folder.discard(PARTIAL, saved)
