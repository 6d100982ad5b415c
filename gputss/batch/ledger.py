"""The state of a batch in progress, mirrored in its folder if it has one."""

from ..result import Result
from .job import Event
from .journal import FAILED, PARTIAL, RUNS, Journal
from .outcome import Batch, Failure
from .plan import Task


class Ledger:
    def __init__(self, journal: Journal | None) -> None:
        self.journal = journal
        self.running: dict[str, list[Task]] = {}
        """By result key. A run that was asked for twice is done once."""
        self.results: dict[int, Result] = {}
        self.failures: dict[int, Failure] = {}
        self.partial: dict[str, Result] = {}
        self.reused = 0

    def admit(self, key: str, task: Task) -> bool:
        """Whether the task still has to be run."""
        if self.journal and key not in self.running:
            if saved := self.journal.result(PARTIAL, key):
                self.partial[key] = saved
            if stored := self.journal.result(RUNS, key):
                self.reused += 1
                self._settle(key, task, stored)
                return False
        self.running.setdefault(key, []).append(task)
        return len(self.running[key]) == 1

    def record(self, event: Event) -> None:
        key, outcome, final = event
        if key not in self.running:
            return
        tasks = self.running[key]
        if isinstance(outcome, str):
            for task in tasks:
                self.fail(task, outcome)
        elif final:
            if self.journal:
                self.journal.store(RUNS, key, tasks[0].position, outcome)
            for task in tasks:
                self._settle(key, task, outcome)
        elif key not in self.partial or outcome.size < self.partial[key].size:
            self.partial[key] = outcome
            if self.journal:
                self.journal.store(PARTIAL, key, tasks[0].position, outcome)
        if final:
            del self.running[key]

    def fail(self, task: Task, cause: str) -> None:
        failure = Failure(task.graph, task.thresholds, task.settings.algorithm, task.settings.seed, cause)
        self.failures[task.position] = failure
        if self.journal:
            self.journal.store(FAILED, task.request_key, task.position, failure)

    def batch(self, interrupted: bool) -> Batch:
        results = [self.results[position] for position in sorted(self.results)]
        failures = [self.failures[position] for position in sorted(self.failures)]
        return Batch(results, failures, list(self.partial.values()), interrupted)

    def _settle(self, key: str, task: Task, result: Result) -> None:
        self.results[task.position] = result
        matched = key in self.partial and self.partial[key].size >= result.size
        if matched:
            del self.partial[key]
        if self.journal:
            self.journal.discard(FAILED, task.request_key)
            if matched:
                self.journal.discard(PARTIAL, key)
