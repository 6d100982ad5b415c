"""Shortening the very first run, by compiling kernels on a second core.

Numba compiles one kernel at a time in a process, but processes share its cache. So while the run compiles the greedy
set and the prune, a helper process *rehearses* the later kernels on a toy graph, and the run finds them cached.
"""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np

from ...engine.compiling import compiling
from ...engine.numbered import NumberedProblem
from ...engine.reduction import reduce
from ...engine.workers import Workers, usable_cores
from ...kernels.arrays import NO_HALT
from ...kernels.cache import cache_folder
from ...problem import Problem
from .parameters import DEFAULT
from .passes.drifting import drift_step
from .passes.scout import Scout
from .solution import Solution
from .team import Team

_rehearsed: set[bool] = set()
"""Whether a helper has been started for weighted graphs, and for others. Each kind has its own compiled kernels."""


@contextmanager
def rehearsing(problem: NumberedProblem, threads: int) -> Iterator[Callable[[], None]]:
    """Yields a function to be called now and then. It starts the helper once this process is seen to compile."""
    helpers: list[subprocess.Popen[bytes]] = []
    able = min(threads, usable_cores()) > 1 and not hasattr(sys, "frozen")
    useful = problem.goal.needs_everyone and not problem.timed

    def start_if_compiling() -> None:
        if able and useful and problem.weighted not in _rehearsed and compiling() and (folder := cache_folder()):
            _rehearsed.add(problem.weighted)
            home = Path(__file__).absolute().parents[__name__.count(".")]
            command = [sys.executable, "-c", f"from {__name__} import rehearse; rehearse({problem.weighted})"]
            # The helper works in another folder, where a relative path to the cache would lead elsewhere.
            variables = {**os.environ, "NUMBA_CACHE_DIR": str(folder.parents[1])}
            with suppress(OSError):
                quiet = subprocess.DEVNULL
                helpers.append(
                    subprocess.Popen(command, cwd=home, env=variables, stdin=quiet, stdout=quiet, stderr=quiet)
                )

    try:
        yield start_if_compiling
    finally:
        for helper in helpers:
            helper.kill()
            helper.wait()


def rehearse(weighted: bool) -> None:
    """The helper's job. After the reduction it takes the kernels last to first, to meet the run halfway."""
    edges = np.random.default_rng(0).integers(1, 100, (600, 3))
    problem = Problem(edges if weighted else edges[:, :2], weights=weighted, directed=weighted).numbered
    halt = NO_HALT.copy()
    reduce(problem, halt)
    seeds = np.arange(problem.size, dtype=np.uint32)
    with Workers(1) as workers:
        team = Team(problem, workers, 0, halt)
        drift_step(team, Solution.of(seeds), 1)
        Scout(problem, None, DEFAULT).advance(team.leader, 1)
