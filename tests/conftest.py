import os
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

import hosted
import numpy as np
import pytest
from hypothesis import HealthCheck, settings

from gputss import BackendError
from gputss.algorithms.search import parameters
from gputss.backends.cuda import selfcheck
from gputss.cli import main
from gputss.datasets.synthetic import clustered_edges

# The benchmarks are a package in the checkout. It goes last, so that the installed gputss is the one under test.
sys.path.append(str(Path(__file__).parents[1]))

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.register_profile(
    "fresh", settings.get_profile("seeded"), derandomize=False, max_examples=1_000, print_blob=True
)
settings.register_profile("brief", settings.get_profile("seeded"), max_examples=10)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def no_recent_interrupt(monkeypatch):
    monkeypatch.setattr("gputss.engine.supervisor._last_interrupt", -1e9)


@pytest.fixture(autouse=True)
def own_ctrl_c_handler():
    """A shell starts background jobs with SIGINT ignored. Child processes take the default again from this."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


@pytest.fixture
def cli(capsys):
    def run(*arguments):
        capsys.readouterr()
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def hands(monkeypatch):
    """The clock that runs go by. It stands still unless a test moves `now`."""
    hands = SimpleNamespace(now=0.0)
    monkeypatch.setattr("gputss.engine.clock._now", lambda: hands.now)
    return hands


@pytest.fixture
def tune(monkeypatch):
    """Changes some of the search's parameters for one test."""
    return lambda group, **values: monkeypatch.setattr(
        parameters, "DEFAULT", parameters.DEFAULT.changed(group, **values)
    )


@pytest.fixture
def python():
    """Runs another interpreter, with extra environment variables."""

    def run(*arguments, stdin=None, **variables):
        command = [sys.executable, *map(str, arguments)]
        done = subprocess.run(command, input=stdin, capture_output=True, text=True, env={**os.environ, **variables})
        return Outcome(done.returncode, done.stdout, done.stderr)

    return run


@pytest.fixture
def write(tmp_path):
    def save(content, name="graph.txt"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def graph_file(tmp_path):
    def save(name="graph.txt", vertices=300, edges=1_200, seed=0):
        np.savetxt(tmp_path / name, clustered_edges(vertices, edges, seed), fmt="%d")
        return tmp_path / name

    return save


@pytest.fixture
def host():
    """A stand-in for a GPU, which runs the compiled kernels on the CPU."""
    if reason := hosted.obstacle():
        assert not os.environ.get("GPUTSS_REQUIRE_CUDA_COMPILER"), reason
        pytest.skip(reason)
    with hosted.hosting() as device:
        yield device


@pytest.fixture(params=[pytest.param("gpu", marks=pytest.mark.gpu), pytest.param("host", marks=pytest.mark.hosted)])
def device(request):
    """Runs a test on a real GPU, and on the stand-in."""
    if request.param == "host":
        return request.getfixturevalue("host")
    try:
        return selfcheck.checked_gpu(0).device
    except BackendError as error:
        if "self-check" in str(error):
            raise
        pytest.skip(str(error))
