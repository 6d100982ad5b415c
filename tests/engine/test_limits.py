"""Time limits, on a clock that only the test moves."""

import time
from types import SimpleNamespace

import pytest
from cases import clustered
from numba.core.compiler_lock import global_compiler_lock

import gputss
from gputss.algorithms import ALGORITHMS, Algorithm
from gputss.bounds import prover
from gputss.engine import clock, run
from gputss.engine.numbered import NumberedProblem
from gputss.engine.supervisor import TICK_SECONDS


@pytest.fixture
def solve_with(monkeypatch):
    def solve(body, **settings):
        def find(run, options):
            run.offer(run.greedy)
            body(run)
            return run.best

        monkeypatch.setitem(ALGORITHMS, "scripted", Algorithm(find, iterative=True))
        return gputss.solve(clustered(), algorithm="scripted", **settings)

    return solve


def is_set(halt, ticks):
    """Wait as a kernel would. The bound on the wait makes a broken supervisor fail a test, not hang it."""
    for _ in range(10 * ticks):
        if not halt[0]:
            time.sleep(TICK_SECONDS / 10)
    return bool(halt[0])


@pytest.mark.parametrize(("settings", "limit"), [({"time_limit": 500}, 500), ({}, 60)])
def test_the_supervisor_halts_a_kernel_at_the_limit_and_not_before(hands, solve_with, settings, limit):
    seen = []

    def long_kernel(run):
        for hands.now, ticks in ((limit - 1, 3), (limit, 100)):
            seen.append(is_set(run.halt, ticks))

    assert solve_with(long_kernel, **settings).stopped_by == "time_limit" and seen == [False, True]


def test_an_iteration_limit_alone_has_no_time_limit(hands, solve_with):
    def slow(run):
        while run.keep_going():
            hands.now += 1e6
            is_set(run.halt, 2)

    result = solve_with(slow, iterations=2)
    assert (result.stopped_by, result.iterations) == ("iterations", 2)


def test_a_run_stalls_after_as_long_again_as_its_last_gain_took(hands, solve_with):
    def gain_until_ten(run):
        while run.keep_going():
            hands.now += 0.25
            if hands.now <= 10:
                run.stopper.note_progress()

    result = solve_with(gain_until_ten)
    assert (result.stopped_by, result.seconds) == ("stall", 20.25)


def test_the_bound_is_halted_after_its_share_and_the_search_goes_on(hands, solve_with, monkeypatch):
    seen = []

    def long_step(self):
        for hands.now, ticks in ((24, 3), (25, 100)):
            seen.append(is_set(self.halt, ticks))
        self.final = True

    monkeypatch.setattr(prover.Prover, "step", long_step)
    solve_with(lambda run: seen.append(run.halted), time_limit=100, bound=True)
    assert seen == [False, True, False]


@pytest.mark.parametrize(
    ("owner", "name", "settings"),
    [(run, "reduce", {"bound": True}), (NumberedProblem, "mdg_set", {"algorithm": "brkga+rev"})],
)
@pytest.mark.thorough
def test_shared_preparation_is_done_once(monkeypatch, owner, name, settings):
    calls, original = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *arguments: calls.append(1) or original(*arguments))
    gputss.solve(clustered(100, 400), iterations=1, **settings)
    assert len(calls) == 1


def test_no_run_stalls_before_its_first_iteration(hands, solve_with):
    def slow_start(run):
        hands.now = 30
        while run.keep_going():
            pass

    assert solve_with(slow_start).iterations == 1


def test_the_clock_stands_still_for_imports_and_for_loading_kernels(monkeypatch):
    hands = SimpleNamespace(now=0.0)
    monkeypatch.setattr(clock, "time", SimpleNamespace(perf_counter=lambda: hands.now))
    monkeypatch.setattr(clock._pauses, "spent", (0.0, None))
    watch = clock.Stopwatch()
    for pause in (clock.paused(), global_compiler_lock):
        with pause:
            hands.now += 100
        hands.now += 1
    assert watch.seconds == 2
