"""The CUDA backend against the CPU. Each test runs on a GPU, and on the stand-in that hosts its kernels."""

import json
from dataclasses import replace

import numpy as np
import pytest
import reference
from cases import RUNNING, cases, clustered, seeds
from general import general_case
from hypothesis import given, settings
from hypothesis import strategies as st

import gputss
from gputss.algorithms.paper.brkga import first_brood
from gputss.backends import CpuBackend
from gputss.backends.cuda import selfcheck
from gputss.datasets.synthetic import clustered_edges
from gputss.engine.workers import Workers
from gputss.problem import Problem

pytestmark = pytest.mark.usefixtures("device")

SMALL = {"algorithm": "fastbrkga", "iterations": 2, "population": 10}


@pytest.fixture
def graph():
    return clustered(60, 240)


@pytest.fixture
def device_class(device):
    return type(device)


@pytest.mark.parametrize("algorithm", ["brkga+rev"])
def test_both_backends_give_the_same_set(graph, algorithm):
    cpu, gpu = (gputss.solve(graph, backend=name, **{**SMALL, "algorithm": algorithm}) for name in ("cpu", "cuda"))
    assert (gpu.target_set, gpu.evaluations, gpu.backend) == (cpu.target_set, cpu.evaluations, "cuda")


@settings(max_examples=4)
@given(cases(40).filter(lambda case: case.size), seeds)
def test_both_backends_give_the_same_orders(case, seed):
    with Workers(2) as workers:
        populations = [
            backend.population(case.numbered, 20, workers) for backend in (CpuBackend(), selfcheck.checked_gpu(0))
        ]
        first = first_brood(np.random.default_rng(seed), 10)
        children = first._replace(
            row=first.row + 10, parent=first.row, elite=first.row[::-1].copy(), bias=first.bias + 0.6
        )
        for brood in (first, children):
            assert np.array_equal(*(population.breed(brood, np.copy, RUNNING) for population in populations))
            # Each goes on from the other's keys.
            keys = [population.read_keys() for population in populations]
            for population in populations:
                population.write_keys(keys.pop())


@settings(max_examples=20)
@given(cases(40), seeds, st.sampled_from([0.05, 0.3]))
def test_propagation_matches_the_reference(case, seed, share):
    sets = [[], np.flatnonzero(np.random.default_rng(seed).random(case.size) < share).tolist()]
    for chosen, spread in zip(sets, gputss.spread_batch(case.graph, sets, case.threshold, backend="cuda"), strict=True):
        expected = reference.rounds(case.out, case.threshold, chosen)
        assert (spread.activated, spread.rounds) == (len(expected), max(expected.values(), default=0))


def test_propagation_through_hubs():
    edges = [(hub, leaf) for hub in range(3) for leaf in range(3 + 50 * hub, 200 + 50 * hub)]
    cpu, gpu = (gputss.spread_batch(edges, [[0], [2], [7]], "fraction:0.4", backend=name) for name in ("cpu", "cuda"))
    assert [(spread.activated, spread.rounds) for spread in cpu] == [
        (spread.activated, spread.rounds) for spread in gpu
    ]


def test_little_memory_only_makes_the_chunks_smaller(graph, device_class, monkeypatch):
    monkeypatch.setattr(device_class, "free_bytes", lambda self: 1)
    result, cpu = (gputss.solve(graph, backend=name, **{**SMALL, "population": 4}) for name in ("cuda", "cpu"))
    assert (result.backend, result.target_set) == ("cuda", cpu.target_set)
    assert [bool(spread) for spread in gputss.spread_batch(graph, [[], result.target_set], backend="cuda")] == [
        False,
        True,
    ]


@pytest.mark.parametrize(("method", "calls", "backend"), [("empty", 0, "cpu"), ("start_download", 2, "cuda+cpu")])
def test_running_out_of_memory_loses_nothing(graph, device_class, monkeypatch, caplog, method, calls, backend):
    working, allowed = getattr(device_class, method), iter(range(calls))

    def failing(*arguments):
        if next(allowed, None) is None:
            raise MemoryError("Out of memory allocating 1 byte")
        return working(*arguments)

    monkeypatch.setattr(device_class, method, failing)
    result, expected = (gputss.solve(graph, backend=name, **SMALL) for name in ("cuda", "cpu"))
    assert (result.backend, result.target_set, result.evaluations) == (
        backend,
        expected.target_set,
        expected.evaluations,
    )
    assert "the CPU takes over" in caplog.text


def test_a_wrong_device_is_remembered_and_a_full_one_is_not(device_class, monkeypatch):
    def full(*arguments):
        raise MemoryError

    monkeypatch.setattr(selfcheck, "_agrees", {})
    with monkeypatch.context() as patch:
        patch.setattr(device_class, "empty", full)
        with pytest.raises(gputss.BackendError, match="out of device memory"):
            selfcheck.checked_gpu(0)
    with monkeypatch.context() as patch:
        patch.setattr(device_class, "start_download", lambda self, array, pinned: pinned.fill(0))
        with pytest.raises(gputss.BackendError, match="differ from the CPU's"):
            selfcheck.checked_gpu(0)
    with pytest.raises(gputss.BackendError, match="differ from the CPU's"):
        selfcheck.checked_gpu(0)


def test_the_commands_use_the_device(cli, graph_file):
    command = [
        "solve",
        graph_file(vertices=40, edges=120),
        *["-a", "brkga", "--iterations", "1", "--population", "4", "--json"],
    ]
    cpu, gpu = (json.loads(cli(*command, "--backend", name).out) for name in ("cpu", "cuda"))
    assert (gpu["backend"], gpu["target_set"]) == ("cuda", cpu["target_set"])


def test_results_name_who_did_the_work(graph):
    assert gputss.solve(graph, algorithm="mdg", backend="cuda").backend == "cpu"
    with pytest.raises(gputss.BackendError, match="no GPU number 99"):
        gputss.solve(graph, backend="cuda", device=99)


def test_a_batch_runs_and_is_validated_on_the_device(graph):
    batch = gputss.solve_batch([graph], algorithms="brkga", seeds=range(2), iterations=1, population=4, backend="cuda")
    assert [result.backend for result in batch] == ["cuda"] * 2
    assert [(bool(spread), spread.backend) for spread in batch.verify(graph, backend="cuda")] == [(True, "cuda")] * 2


def test_rows_beyond_two_to_the_31_elements(device):
    if device.free_bytes() < 11 << 30:
        pytest.skip("needs a real GPU with 11 GiB free")
    problem, brood = (
        Problem(clustered(1_000_000, 3_000_000), "majority").numbered,
        first_brood(np.random.default_rng(0), 2),
    )
    backend = selfcheck.checked_gpu(0)
    with Workers(1) as workers:
        far = backend.population(problem, 2_300, workers).breed(brood._replace(row=brood.row + 2_298), np.copy, RUNNING)
        assert np.array_equal(far, CpuBackend().population(problem, 2, workers).breed(brood, np.copy, RUNNING))
    assert backend.name == "cuda"


def test_cudf_and_cupy_objects(graph_file, monkeypatch):
    cudf, cupy = pytest.importorskip("cudf"), pytest.importorskip("cupy")
    path = graph_file()
    expected, edges = gputss.read_graph(path).fingerprint, np.loadtxt(path, np.int64)
    monkeypatch.setattr("gputss.io.tables.text.GPU_BYTES", 0)
    monkeypatch.setattr("gputss.io.tables.text.TextTable.integer_pairs", lambda *arguments: None)
    monkeypatch.setattr("gputss.io.tables.table.Columns.of", None)
    for source in (cupy.asarray(edges), cudf.DataFrame({"source": edges[:, 0], "target": edges[:, 1]}), path):
        assert gputss.as_graph(source).fingerprint == expected
    assert isinstance(gputss.solve_batch([path], algorithms="mdg").to_frame("cudf"), cudf.DataFrame)


def test_general_problems_spread_and_evolve_alike_on_both_backends():
    for seed in range(8):
        case = general_case(seed, 9)
        if case.best() is not None:
            sets = [[], [0], [1, 2, 5]]
            cpu, gpu = (gputss.spread_batch(case.problem(), sets, backend=name) for name in ("cpu", "cuda"))
            assert [replace(spread, backend="") for spread in cpu] == [replace(spread, backend="") for spread in gpu]
    problem = gputss.Problem(
        [(*edge, 1 + sum(edge) % 3) for edge in clustered_edges(30, 90).tolist()], costs="random", weights=True
    )
    cpu, gpu = (gputss.solve(problem, backend=name, **{**SMALL, "iterations": 1}) for name in ("cpu", "cuda"))
    assert cpu.target_set == gpu.target_set
