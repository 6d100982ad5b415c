"""A thread pool for kernels that release the GIL."""

import math
import os
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any, Self, TypeVar

from .limits import whole

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def usable_cores() -> int:
    """The cores that this process may use, given its affinity and its container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    try:
        quota, period = Path("/sys/fs/cgroup/cpu.max").read_text().split()
        return min(cores, math.ceil(int(quota) / int(period)))
    except (OSError, ValueError):
        return cores


def thread_count(asked: int | None) -> int:
    return usable_cores() if asked is None else whole("threads", asked, 1)


class Workers:
    def __init__(self, count: int) -> None:
        self.count = count
        self._pool = ThreadPoolExecutor(count, thread_name_prefix="gputss")

    def submit(self, function: Callable[..., Outcome], *arguments: Any) -> Future[Outcome]:
        return self._pool.submit(function, *arguments)

    def map(self, function: Callable[[Item], Outcome], items: Iterable[Item]) -> list[Outcome]:
        """Results in the order of `items`, whichever thread made them."""
        if self.count == 1:
            return [function(item) for item in items]
        futures = [self.submit(function, item) for item in items]
        wait(futures)
        return [future.result() for future in futures]

    def both(self, first: Callable[[], Item], second: Callable[[], Outcome]) -> tuple[Item, Outcome]:
        """Do two things side by side, if there are two threads."""
        tasks: list[Callable[[], Any]] = [first, second]
        one, other = self.map(lambda task: task(), tasks)
        return one, other

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(cancel_futures=True)
