"""What the real `Device` asks of CuPy and Numba. It runs under the simulator, with a stand-in for CuPy."""

import sys
from contextlib import contextmanager
from functools import partial

import numpy as np
import pytest
from cases import RUNNING, clustered
from fake_cupy import fake_cupy

import gputss
from gputss.algorithms.paper.brkga import first_brood
from gputss.backends.cuda import availability, selfcheck
from gputss.engine.workers import Workers

pytestmark = pytest.mark.skipif(not availability.simulated(), reason="runs under the simulator")
GRAPH = clustered(20, 50)


@pytest.fixture
def log(monkeypatch):
    from numba import cuda

    from gputss.backends.cuda import device, opening

    log = []

    class Waitable:
        def __init__(self, kind):
            log.append(kind)

        def record(self, stream):
            pass

        def synchronize(self):
            log.append("wait")

    class Gpus:
        @contextmanager
        def __getitem__(self, number):
            log.append(f"GPU {number}")
            yield

    monkeypatch.setitem(sys.modules, "cupy", fake_cupy(log))
    for kind in ("stream", "event"):
        monkeypatch.setattr(cuda, kind, partial(Waitable, kind))
    monkeypatch.setattr(cuda, "gpus", Gpus())
    monkeypatch.setattr(cuda, "as_cuda_array", lambda array, sync: np.asarray(array), raising=False)
    monkeypatch.setattr(device.Device, "block_threads", 8)
    monkeypatch.setattr(device.Device, "blocks_for_a_multiprocessor", 1)
    monkeypatch.setattr(opening, "SimulatedDevice", device.Device)
    monkeypatch.setattr(selfcheck, "gpu_count", lambda: 2)
    monkeypatch.setattr(selfcheck, "_agrees", {0: True, 1: True})
    opening.open_device.cache_clear()
    yield log
    opening.open_device.cache_clear()


def test_a_generation_uploads_once_and_waits_once_a_chunk_with_the_next_one_queued(log):
    with Workers(2) as workers:
        population = selfcheck.checked_gpu(0).population(gputss.Problem(GRAPH).numbered, 40, workers)
        log.clear()
        population.breed(first_brood(np.random.default_rng(0), 20), np.copy, RUNNING)
    assert log == ["GPU 0", "pin", "upload", "download", "download", "wait", "download", "wait", "wait"]


def test_calls_add_no_streams_and_keep_to_their_device(log):
    waits = []
    for _ in range(3):
        gputss.solve(GRAPH, algorithm="brkga", iterations=1, population=4, backend="cuda", device=1)
        assert gputss.spread_batch(GRAPH, [[], GRAPH.labels], backend="cuda", device=1)[1].backend == "cuda"
        waits.append(log.count("wait"))
    assert (log.count("stream"), waits) == (1, [3, 6, 9]) and "GPU 1" in log and "GPU 0" not in log


def test_pinned_memory_goes_with_its_run(log):
    for count in range(1, 3):
        gputss.solve(GRAPH, algorithm="brkga", iterations=1, population=4, backend="cuda")
        assert log.count("pin") == log.count("unpin") >= count


def test_keys_are_written_in_place(log):
    with Workers(1) as workers:
        population = selfcheck.checked_gpu(0).population(gputss.Problem(GRAPH).numbered, 4, workers)
        log.clear()
        population.write_keys(keys := np.random.default_rng(0).random((4, 20), np.float32))
        assert log == ["GPU 0", "overwrite"] and (population.read_keys() == keys).all()
