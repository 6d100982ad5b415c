"""The command that describes this installation."""

import platform
from argparse import Namespace
from collections.abc import Iterator
from functools import partial
from typing import Any

from ..algorithms.paper.brkga import FastOptions
from ..backends.cuda.availability import gpu_count, simulated
from ..backends.cuda.selfcheck import checked_gpu
from ..datasets.synthetic import AMAZON_EDGES, AMAZON_VERTICES, clustered_edges
from ..engine.workers import usable_cores
from ..errors import BackendError
from ..kernels.cache import cache_folder
from ..read import as_graph
from ..solve import solve
from ..text import aligned
from ..version import __version__
from . import options
from .status import FAILED, OK

PACKAGES = ("numpy", "numba", "scipy", "pandas", "highspy", "distributed", "numba-cuda", "cupy", "cudf")
TIMED_GENERATIONS = 5


def register(commands: Any) -> None:
    options.add_command(commands, "doctor", doctor)


def _versions() -> Iterator[list[str]]:
    from importlib.metadata import PackageNotFoundError, version

    for package in PACKAGES:
        found = "not installed"
        for suffix in ("", "-cuda12x", "-cuda13x", "-cu12", "-cu13"):
            try:
                found = version(package + suffix)
            except PackageNotFoundError:
                continue
        yield [package, found]


def _timings(device: int) -> str:
    # The simulator runs each GPU thread in Python.
    scale, population = (5_000, 4) if simulated() else (1, FastOptions.population)
    graph = as_graph(clustered_edges(AMAZON_VERTICES // scale, AMAZON_EDGES // scale))
    speeds = []
    for backend in ("cpu", "cuda"):
        run = partial(solve, graph, algorithm="fastbrkga", backend=backend, device=device, population=population)
        run(iterations=0)  # loads the kernels
        result = run(iterations=TIMED_GENERATIONS)
        speeds.append(f"{result.backend} {result.evaluations / result.seconds:,.1f}")
    return f"individuals a second on a synthetic graph of {graph.num_vertices:,} vertices: {', '.join(speeds)}"


def doctor(arguments: Namespace) -> int:
    """Show versions, cores and GPUs; check each GPU against the CPU and time both.

    gputss doctor
    """
    rows = [["gputss", __version__], ["python", platform.python_version()], *_versions()]
    rows += [["cores", str(usable_cores())], ["kernel cache", str(cache_folder() or "none: every run compiles")]]
    status, count = OK, 0
    try:
        count = gpu_count()
    except BackendError as error:
        rows += [["GPUs", f"none: {error}"], ["self-check", "not run"]]
    for number in range(count):
        from ..backends.cuda.device import device_name

        rows.append([f"GPU {number}", device_name(number)])
        try:
            checked_gpu(number)
            rows += [["self-check", "passed"], ["speed", _timings(number)]]
        except BackendError as error:
            rows.append(["self-check", str(error)])
            status = FAILED
    print(aligned(rows, 2), end="")
    return status
