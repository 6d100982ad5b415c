import os
import signal
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
import reference
from cases import cases, clustered, random_case, seeds
from hypothesis import given

import gputss
from gputss.algorithms import ALGORITHMS, Algorithm, lookup
from gputss.algorithms.settings import Settings
from gputss.engine.limits import Limits
from gputss.engine.run import Run

EVERY_ALGORITHM = [name + suffix for name in ALGORITHMS for suffix in ("", "+rev")]
SHAPES = {
    "empty": (nx.empty_graph(0), 0),
    "isolated": (nx.empty_graph(5), 0),
    "star": (nx.star_graph(3_000), 1),
    "path": (nx.path_graph(20_000), 1),
    "disconnected": (nx.disjoint_union_all([nx.complete_graph(5), nx.cycle_graph(90), nx.empty_graph(2)]), 3),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_algorithm_handles_plain_shapes(shape):
    source, size = SHAPES[shape]
    graph = gputss.as_graph(source)
    baselines = ("degree", "pagerank", "eigenvector", "random", "friend", "clustered")
    names = [name for name in EVERY_ALGORITHM if not name.startswith(baselines)]
    assert {gputss.solve(graph, algorithm=name, iterations=1).size for name in names} == {size}


@given(cases(), seeds)
def test_verify_and_spread_batch_match_the_reference(case, seed):
    # With exactly one entry for each vertex, a list of 0 and 1 could be a mask, and is refused.
    repeats = case.size + 1
    generator = np.random.default_rng(seed)
    sets = [np.flatnonzero(generator.random(case.size) < share).tolist() * repeats for share in (0, 0.1, 0.4)]
    for chosen, spread in zip(sets, gputss.spread_batch(case.graph, sets, case.threshold), strict=True):
        expected, outcome = (
            reference.rounds(case.out, case.threshold, chosen),
            gputss.verify(case.graph, chosen, case.threshold),
        )
        assert outcome.activation_round == expected
        assert outcome.inactive == sorted(set(range(case.size)) - set(expected))
        assert (spread.activated, spread.rounds) == (len(expected), max(expected.values(), default=0))
        assert bool(spread) == bool(outcome) == (len(expected) == case.size)


def test_an_invalid_set_never_gets_out(monkeypatch):
    monkeypatch.setitem(ALGORITHMS, "broken", Algorithm(lambda run, options: np.zeros(1, np.uint32)))
    with pytest.raises(RuntimeError, match="not valid"):
        gputss.solve(clustered(), algorithm="broken")


@pytest.mark.parametrize(
    ("limits", "reason"),
    [
        ({"iterations": 2}, "iterations"),
        ({"time_limit": 0.2}, "time_limit"),
        ({"target": 10**6}, "target"),
        ({}, "stall"),
    ],
)
@pytest.mark.parametrize("algorithm", ["auto", "fastbrkga+rev"])
def test_a_result_says_what_stopped_it(algorithm, limits, reason):
    result = gputss.solve(clustered(150, 900), algorithm=algorithm, **limits)
    times, sizes = zip(*result.history, strict=True)
    assert result.stopped_by == reason
    assert list(times) == sorted(times) and list(sizes) == sorted(set(sizes), reverse=True) and sizes[-1] == result.size


@pytest.mark.parametrize("algorithm", EVERY_ALGORITHM)
def test_no_time_at_all_still_gives_a_valid_set(algorithm):
    graph = clustered(5_000, 20_000)
    assert gputss.verify(graph, gputss.solve(graph, algorithm=algorithm, time_limit=1e-6, bound=True).target_set)


@pytest.mark.parametrize("algorithm", ["auto", "exact", "brkga+rev", "mmas", "mmas-learn"])
def test_ctrl_c_returns_the_best_set(algorithm):
    graph, sizes = clustered(5_000, 20_000), []

    def interrupt_once(progress):
        if progress.size and not sizes:
            sizes.append(progress.snapshot().size)
            os.kill(os.getpid(), signal.SIGINT)

    result = gputss.solve(graph, algorithm=algorithm, time_limit=600, progress=interrupt_once)
    assert result.stopped_by == "interrupt" and result.size <= sizes[0] and gputss.verify(graph, result.target_set)


def test_a_second_ctrl_c_ends_a_loop(caplog):
    done, sent = [], []

    def interrupt(progress):
        if len(sent) == len(done):
            sent.append(signal.SIGINT)
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        for _ in range(3):
            done.append(gputss.solve(clustered(), time_limit=600, progress=interrupt))
    assert len(done) == 1 and "Ctrl-C again" in caplog.text


def test_a_run_that_stops_as_optimal_says_so():
    result = gputss.solve(nx.path_graph(5))
    assert (result.stopped_by, result.optimal, result.lower_bound) == ("optimal", True, 1)


def test_an_error_in_the_callback_ends_the_run():
    with pytest.raises(ZeroDivisionError):
        gputss.solve(clustered(), iterations=10**9, progress=lambda _: 1 / 0)


def test_no_iteration_is_begun_that_would_eat_the_time_kept_for_the_prune():
    watch = SimpleNamespace(seconds=0.0)
    run = Run(random_case(0, 5).numbered, Limits(seconds=10), 0, None, None, watch)
    run.stopper.reserved_seconds = 0.5
    while run.keep_going():
        watch.seconds += 2
    assert watch.seconds <= 9.5 and run.stopper.iterations >= 3 and run.stopper.reason == "time_limit"


def test_the_papers_time_limit():
    assert [Settings(lookup("auto"), time_limit="paper").limits(size).seconds for size in (34, 317_080)] == [
        100,
        3170.8,
    ]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"algorithm": "best"}, "unknown algorithm 'best'"),
        ({"timelimit": 1}, "did you mean 'time_limit'"),
        ({"time_limit": 0}, "positive number"),
        ({"time_limit": float("nan")}, "positive number"),
        ({"iterations": -1}, "iterations must"),
        ({"threads": 0}, "threads must"),
        ({"seed": 1.5}, "seed must"),
        ({"backend": "tpu"}, "unknown backend"),
        ({"population": 5}, "auto has no option 'population'"),
        ({"algorithm": "fastbrkga", "elite": 0.2}, "no option 'elite'"),
        ({"algorithm": "brkga", "elite": 0.7, "mutants": 0.5}, "more than 1"),
        ({"algorithm": "brkga", "elite": 0}, "some of the 46"),
        ({"algorithm": "mdg", "initial": [1]}, "takes no initial set"),
        ({"initial": [99]}, "no vertex labelled 99"),
        ({"directed": True}, "lost its arrows"),
    ],
)
def test_impossible_settings_are_named(settings, message):
    with pytest.raises(gputss.InputError, match=message):
        gputss.solve(gputss.as_graph([(1, 2)]), **settings)


def test_importing_loads_nothing_heavy(python):
    heavy = "{'cupy', 'cudf', 'numba.cuda', 'pandas', 'matplotlib', 'dask', 'distributed', 'highspy', 'networkx'}"
    assert python("-c", f"import sys, gputss.cli; print({heavy} & set(sys.modules))").out == "set()\n"
