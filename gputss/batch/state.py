"""The state of a batch in progress, mirrored in its folder if it has one."""

from ..result import Result
from .executor import RunUpdate
from .folder import FAILED, PARTIAL, RUNS, BatchFolder
from .plan import RunRequest
from .results import Batch, Failure


class BatchState:
    def __init__(self, folder: BatchFolder | None) -> None:
        self.folder = folder
        self.running: dict[str, list[RunRequest]] = {}
        """By result key. A run that was asked for twice is done once."""
        self.results: dict[int, Result] = {}
        self.failures: dict[int, Failure] = {}
        self.partial: dict[str, Result] = {}
        self.reused = 0

    def admit(self, key: str, request: RunRequest) -> bool:
        """Whether the request still has to be run."""
        if self.folder and key not in self.running:
            if saved := self.folder.result(PARTIAL, key):
                self.partial[key] = saved
            if stored := self.folder.result(RUNS, key):
                self.reused += 1
                self._settle(key, request, stored)
                return False
        self.running.setdefault(key, []).append(request)
        return len(self.running[key]) == 1

    def record(self, update: RunUpdate) -> None:
        key, outcome, final = update
        if key not in self.running:
            return
        requests = self.running[key]
        if isinstance(outcome, str):
            for request in requests:
                self.fail(request, outcome)
        elif final:
            if self.folder:
                self.folder.store(RUNS, key, requests[0].position, outcome)
            for request in requests:
                self._settle(key, request, outcome)
        elif key not in self.partial or outcome.size < self.partial[key].size:
            self.partial[key] = outcome
            if self.folder:
                self.folder.store(PARTIAL, key, requests[0].position, outcome)
        if final:
            del self.running[key]

    def fail(self, request: RunRequest, cause: str) -> None:
        failure = Failure(request.graph, request.thresholds, request.settings.algorithm, request.settings.seed, cause)
        self.failures[request.position] = failure
        if self.folder:
            self.folder.store(FAILED, request.request_key, request.position, failure)

    def batch(self, interrupted: bool) -> Batch:
        results = [self.results[position] for position in sorted(self.results)]
        failures = [self.failures[position] for position in sorted(self.failures)]
        return Batch(results, failures, list(self.partial.values()), interrupted)

    def _settle(self, key: str, request: RunRequest, result: Result) -> None:
        self.results[request.position] = result
        matched = key in self.partial and self.partial[key].size >= result.size
        if matched:
            del self.partial[key]
        if self.folder:
            self.folder.discard(FAILED, request.request_key)
            if matched:
                self.folder.discard(PARTIAL, key)
