"""Every device kernel against the CPU, bit for bit, on a graph that is large enough to keep whole grids busy."""

from functools import cache

import numpy as np
import pytest
from cases import HALTED, RUNNING, clustered
from general import general_case

import gputss
from gputss import Problem
from gputss.algorithms.learning import LearningParameters
from gputss.algorithms.paper.brkga import first_brood
from gputss.backends import CpuBackend, choose_backend
from gputss.datasets.synthetic import clustered_edges
from gputss.engine.backend import Cascades, new_tally
from gputss.engine.trials import streams
from gputss.engine.workers import Workers
from gputss.kernels.probing import LOGIT_UNIT, NO_SEED, Probes

SIZE = 20_000
KINDS = {
    "certain": {},
    "noise": {"acceptance": 0.9, "noise": 0.1},
    "directed": {"directed": True, "fractions": "normal:0.3,0.2", "rewards": "random", "required": [5, 9]},
    "five rounds": {"acceptance": 0.9, "noise": 0.3, "max_rounds": 5},
    "no rounds": {"acceptance": 0.9, "max_rounds": 0, "directed": True},
    "weights": {"weights": True, "acceptance": 0.9, "noise": 0.1, "rewards": "degree"},
    "coins": {"thresholds": "cascade:0.2", "acceptance": 0.8},
}


@cache
def large(kind):
    edges = np.concatenate([clustered_edges(SIZE, 3 * SIZE), [(0, leaf) for leaf in range(1, SIZE, 11)]])
    edges = np.unique(np.sort(edges), axis=0)[:, ::-1]
    if KINDS[kind].get("weights"):
        edges = np.column_stack([edges, 1 + edges.sum(axis=1) % 7])
    return Problem(edges, **KINDS[kind]).numbered


def on_both(work):
    """What some work gives on the CPU and on the device, as lists."""
    with Workers(2) as workers:
        gpu = choose_backend("cuda", 0)
        found = [[np.asarray(part).tolist() for part in work(backend, workers)] for backend in (CpuBackend(), gpu)]
    return *found, gpu.name


def spreading(problem, count, own_sets=False):
    seeds, generator = problem.by_priority[: problem.size // 12], np.random.default_rng(0)
    sets = [seeds[generator.random(len(seeds)) < 0.9] for _ in range(count if own_sets else 1)]

    def work(backend, workers):
        tally = new_tally(problem)
        return backend.spreader(problem, workers, count).run(Cascades.of(sets, streams(0, 0, 0, count)), tally), *tally

    return work


def probing(problem, count, need):
    degree = np.diff(problem.graph.start)
    logits = np.where(problem.allowed, LOGIT_UNIT * (3 * np.log(degree + 1.0) - 2), NO_SEED).astype(np.int16)
    probes = Probes(logits, streams(0, 1, 0, count), int(need * problem.total_reward))
    return lambda backend, workers: backend.prober(problem, LearningParameters().gauge(problem), workers).run(
        probes, RUNNING
    )


@pytest.mark.parametrize("kind", KINDS)
def test_cascades_are_the_cpus(device, monkeypatch, kind):
    # So that 139 make a launch of four words that pulls, and a few that are pushed.
    monkeypatch.setattr(device, "multiprocessors", 13)
    cpu, gpu, name = on_both(spreading(large(kind), 139, own_sets=kind == "certain"))
    assert cpu == gpu and name == "cuda"


@pytest.mark.parametrize(("kind", "count"), [("noise", 70), ("directed", 33), ("weights", 5), ("coins", 3)])
def test_probes_are_the_cpus(device, monkeypatch, kind, count):
    monkeypatch.setattr(device, "multiprocessors", 7)
    cpu, gpu, name = on_both(probing(large(kind), count, 0.5))
    assert cpu == gpu and name == "cuda" and sum(cpu[0]) > 0 < min(cpu[2])


def test_keys_and_orders_are_the_cpus(device):
    def work(backend, workers):
        population, first = backend.population(large("certain"), 20, workers), first_brood(np.random.default_rng(0), 10)
        children = first._replace(
            row=first.row + 10, parent=first.row, elite=first.row[::-1].copy(), bias=first.bias + 0.6
        )
        return *(population.breed(brood, np.copy, RUNNING) for brood in (first, children)), population.read_keys()

    cpu, gpu, name = on_both(work)
    assert cpu == gpu and name == "cuda"


@pytest.mark.parametrize("seed", range(12))
def test_small_problems_with_every_part_are_the_cpus(device, seed):
    case = general_case(seed, 12)
    case.forbidden = set()
    case.options.pop("budget", None)
    problem = case.problem().replace(acceptance=0.7, noise=[0.3, 0] * 6, max_rounds=[0, 2, None, None][seed % 4])
    for work in (spreading(problem.numbered, 35), probing(problem.numbered, 35, [0, 0.5, 1.1][seed % 3])):
        cpu, gpu, _ = on_both(work)
        assert cpu == gpu


def test_dense_graphs_and_huge_thresholds_are_the_cpus(device):
    dense = Problem(clustered(400, 20_000), "fraction:0.2", noise=0.15).numbered
    star = Problem([(0, leaf) for leaf in range(1, 70_000)], "fraction:0.95", acceptance=0.96).numbered
    for work in (probing(dense, 8, 0.9), spreading(dense, 32), probing(star, 2, 1), spreading(star, 32)):
        cpu, gpu, name = on_both(work)
        assert cpu == gpu and name == "cuda"


@pytest.mark.parametrize("goal", [{"budget": 30}, {"coverage": 0.7}])
def test_auto_finds_the_cpus_set(device, goal):
    problem = Problem(clustered(), acceptance=0.8, noise=0.2, **goal)
    cpu, gpu = (gputss.solve(problem, iterations=6, population=40, backend=name) for name in ("cpu", "cuda"))
    assert (gpu.target_set, gpu.interval, gpu.backend) == (cpu.target_set, cpu.interval, "cuda")


def test_an_algorithm_of_ones_own_spreads_on_the_device(device):
    def best_prefix(search):
        sets = [np.argsort(-search.degree, kind="stable")[first : first + 9] for first in range(40)]
        return sets[int(np.argmax(search.spread(sets)))]

    for parts in ({}, {"noise": 0.1}):
        problem = Problem(clustered(), budget=9, **parts)
        cpu, gpu = (
            gputss.solve(problem, algorithm=best_prefix, iterations=1, backend=name) for name in ("cpu", "cuda")
        )
        assert (gpu.target_set, gpu.backend) == (cpu.target_set, "cuda")


@pytest.mark.hosted
@pytest.mark.parametrize("barrier", [1, 2, 5])
def test_a_deleted_barrier_is_caught(host, barrier):
    host.deleted_barrier = barrier
    try:
        cpu, gpu, _ = on_both(spreading(large("noise"), 4))
    except RuntimeError as error:
        assert "different barriers" in str(error)
    else:
        assert cpu != gpu


@pytest.mark.hosted
@pytest.mark.parametrize(
    ("multiprocessors", "memory", "trials"), [(108, 1 << 33, 1_024), (40, 1 << 33, 256), (108, 300_000, 256)]
)
def test_the_device_sizes_its_launches(host, multiprocessors, memory, trials):
    host.multiprocessors, host.memory, host.blocks_for_a_multiprocessor = multiprocessors, memory, 1
    gputss.simulate(Problem(clustered(), noise=0.1), [range(200)], 1_024, threads=2, backend="cuda")
    assert host.launches[0][2] == trials


@pytest.mark.hosted
def test_a_step_fills_the_device_and_moves_only_sums(host):
    host.multiprocessors = 7
    with Workers(1) as workers:
        problem = large("noise")
        prober = choose_backend("cuda", 0).prober(problem, LearningParameters().gauge(problem), workers)
        probes = Probes(np.full(SIZE, 500, np.int16)[: problem.size], streams(0, 1, 0, prober.full_launch), SIZE // 2)
        for _ in range(2):
            host.transferred = 0
            prober.run(probes, RUNNING)
        assert prober.full_launch == 64 and host.transferred <= 16 * problem.size
        host.launches.clear()
        prober.run(probes, HALTED)
        assert len(host.launches) == 1


@pytest.mark.hosted
@pytest.mark.parametrize("allocations", [0, 12, 60, 150])
def test_running_out_of_memory_in_a_search_loses_nothing(host, monkeypatch, caplog, allocations):
    working, allowed = host.empty, iter(range(allocations))
    monkeypatch.setattr(
        host, "empty", lambda *shape: working(*shape if next(allowed, None) is not None else ((1 << 40,), np.uint8))
    )
    problem = Problem(clustered(), noise=0.2, budget=30)
    cpu, gpu = (gputss.solve(problem, iterations=20, population=8, backend=name) for name in ("cpu", "cuda"))
    assert (gpu.target_set, gpu.interval) == (cpu.target_set, cpu.interval) and "the CPU takes over" in caplog.text
