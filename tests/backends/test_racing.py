"""backend="auto", with a stand-in for the GPU and a clock that only work moves."""

import os
from types import SimpleNamespace

import pytest
from cases import clustered

import gputss
from gputss import backends
from gputss.backends import CpuBackend, cpu, racing
from gputss.backends.contest import CPU, GPU, Contest
from gputss.backends.cuda import selfcheck
from gputss.engine.clock import Stopwatch

GRAPH = clustered(200, 800)
SETS = [GRAPH.labels[:count] for count in range(100)] * 6


class AtOnce:
    def __init__(self, target, args, **_):
        self.target, self.args = target, args

    def start(self):
        self.target(*self.args)


@pytest.fixture
def machine(monkeypatch):
    """`pace` is each side's seconds for an item, and `done` counts the items."""
    machine = SimpleNamespace(now=0.0, starts=0, pace={"cpu": 1.0, "cuda": 0.5}, done={"cpu": 0, "cuda": 0})

    machine.probes = {"cpu": 0, "cuda": 0}

    def paced(side):
        def charged(outcomes):
            machine.now += machine.pace[side] * len(outcomes)
            machine.done[side] += len(outcomes)
            return outcomes

        class Population(cpu.CpuPopulation):
            def breed(self, *arguments):
                return charged(super().breed(*arguments))

        class Backend(CpuBackend):
            name = side

            def population(self, problem, rows, workers):
                return Population(problem, super().population(problem, rows, workers).keys, workers)

            def spreader(self, *arguments):
                inner = super().spreader(*arguments)
                return SimpleNamespace(run=lambda *given: charged(inner.run(*given)), full_launch=1)

            def prober(self, *arguments):
                def run(probes, halt):
                    machine.probes[side] += len(charged(probes.streams))
                    return inner.run(probes, halt)

                inner = super().prober(*arguments)
                return SimpleNamespace(run=run, full_launch=1)

        return Backend

    def start(number):
        machine.starts += 1
        return paced("cuda")()

    monkeypatch.setattr(backends, "cuda_installed", lambda: True)
    monkeypatch.setattr(backends, "simulated", lambda: False)
    monkeypatch.setattr(selfcheck, "checked_gpu", start)
    monkeypatch.setattr(selfcheck, "_agrees", {})
    monkeypatch.setattr(racing, "CpuBackend", paced("cpu"))
    monkeypatch.setattr(racing, "Thread", AtOnce)
    monkeypatch.setattr(racing, "perf_counter", lambda: machine.now)
    monkeypatch.setattr(Stopwatch, "seconds", property(lambda self: machine.now))
    return machine


def evolve(backend="auto", **limits):
    return gputss.solve(GRAPH, algorithm="brkga", backend=backend, **(limits or {"iterations": 20}))


@pytest.mark.parametrize(("pace", "generations"), [(0.5, 19), (2.0, 2)])
def test_generations_go_to_the_faster_side_and_give_the_same_set(machine, pace, generations):
    machine.pace["cuda"] = pace
    result = evolve()
    assert (machine.done["cuda"], result.backend) == (34 * generations, "cuda+cpu")
    assert result.target_set == evolve("cpu").target_set


@pytest.mark.parametrize(("pace", "on_gpu"), [(0.5, 472), (2.0, 128)])
def test_sets_go_to_the_faster_side_and_spread_alike(machine, pace, on_gpu):
    machine.pace["cuda"] = pace
    auto, plain = (gputss.spread_batch(GRAPH, SETS, backend=name, threads=1) for name in ("auto", "cpu"))
    assert machine.done == {"cpu": 600 - on_gpu, "cuda": on_gpu}
    assert [(one.activated, one.rounds) for one in auto] == [(one.activated, one.rounds) for one in plain]


def test_steps_go_to_the_faster_side_and_give_the_same_set(machine):
    problem = gputss.Problem(GRAPH, noise=0.1, budget=10)
    auto, plain = (gputss.solve(problem, iterations=12, backend=name) for name in ("auto", "cpu"))
    assert machine.probes["cuda"] > 3 * machine.probes["cpu"] > 0 and auto.target_set == plain.target_set


def test_a_cold_first_piece_is_not_held_against_the_device_and_the_lead_can_change_back():
    contest, turns = Contest(), []
    for piece in range(300):
        turns.append(side := contest.next)
        on_gpu = 100 if turns.count(GPU) == 1 else 0.5 if piece < 100 or piece > 200 else 3
        contest.record(side, on_gpu if side == GPU else 1, 1)
    assert [round(sum(turns[first : first + 30]) / 30) for first in (60, 160, 270)] == [GPU, CPU, GPU]


@pytest.mark.parametrize("limits", [{"iterations": 20}, {"time_limit": 15}, {"target": 0}])
def test_short_work_starts_no_device(machine, limits):
    machine.pace["cpu"] = 0.009
    assert evolve(**limits).backend == "cpu"
    assert [len(gputss.spread_batch(GRAPH, sets)) for sets in (SETS, SETS[:1], [])] == [600, 1, 0]
    assert machine.starts == 0


def test_a_device_that_is_already_started_is_tried_on_shorter_work(machine):
    machine.pace, selfcheck._agrees[0] = {"cpu": 0.01, "cuda": 0.001}, True
    assert gputss.spread_batch(GRAPH, SETS)[0].backend == "cuda+cpu"


def test_the_cpu_works_on_while_the_device_starts(machine, monkeypatch):
    monkeypatch.setattr(AtOnce, "start", lambda self: None)
    assert evolve().backend == gputss.spread_batch(GRAPH, SETS)[0].backend == "cpu"


def test_a_device_that_fails_is_reported_once_and_left_alone(machine, monkeypatch, caplog):
    def fail(number):
        raise gputss.BackendError("GPU 0 failed the self-check")

    monkeypatch.setattr(selfcheck, "checked_gpu", fail)
    assert evolve().backend == "cpu" and caplog.text.count("using the CPU: GPU 0 failed") == 1


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_child_inherits_neither_a_passed_check_nor_its_lock(monkeypatch):
    monkeypatch.setattr(selfcheck, "_agrees", {0: True})
    with selfcheck._checking:
        if not (child := os.fork()):
            os._exit(selfcheck.has_passed(0) or selfcheck._checking.locked())
    assert os.waitpid(child, 0)[1] == 0 and selfcheck.has_passed(0)


def test_the_program_does_not_wait_for_a_device_that_is_starting(python):
    script = (
        "import threading; from gputss.backends import racing\n"
        "racing.selfcheck.checked_gpu = lambda number: threading.Event().wait()\n"
        "print(racing.RacingBackend(0, lambda: 1e9).gpu(1e9))"
    )
    assert python("-c", script) == (0, "None\n", "")
