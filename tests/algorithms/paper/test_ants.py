import json
import runpy
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import reference
from cases import RUNNING, cases, clustered, seeds, vertices
from hypothesis import given, settings
from hypothesis import strategies as st

import gputss
from gputss.algorithms import centralities
from gputss.algorithms.paper import mmas, mmas_learn
from gputss.engine.workers import Workers
from gputss.kernels.cpu.paper.ants import construct, new_candidates
from gputss.kernels.cpu.ranking import rank
from gputss.kernels.cpu.spreading.cascade import new_cascade


def ant(problem, score, determinism, count, stream):
    found, score = np.empty(problem.size, np.uint32), np.array(score, np.float32)
    room, state = new_candidates(count), new_cascade(problem.threshold)
    plan = score, rank(score), determinism, np.uint64(stream)
    return found[: construct(problem.graph, problem.threshold, *plan, room, state, found)].tolist()


@given(cases(), seeds, st.integers(1, 6))
def test_an_ant_takes_the_best_inactive_vertex_or_one_of_the_candidates(case, stream, count):
    score = np.random.default_rng(stream).integers(1, 9, case.size).tolist()
    found = ant(case.numbered, score, 0.5, count, stream)
    for step, seed in enumerate(found):
        inactive = set(range(case.size)) - reference.closure(case.out, case.threshold, found[:step])
        greedy = (reference.splitmix(stream, step) >> 40) / 2**24 < 0.5
        assert seed in sorted(inactive, key=lambda v: (-score[v], v))[: 1 if greedy else count]
    assert case.accepts(found)


def test_an_ant_draws_in_proportion_to_score_from_a_full_list():
    # Each pair activates together, so the list keeps gathering active vertices.
    problem, score = (
        gputss.Problem([(v, v + 1) for v in range(0, 12, 2)]).numbered,
        [90, 40, 9, 7, 7, 7, 5, 4, 3, 2, 1, 1],
    )
    seen, expected = np.zeros((2, 6, 12))
    for stream in range(4_000):
        for step, seed in enumerate(found := ant(problem, score, 0.0, 3, stream)):
            best = [v for v in range(12) if v // 2 not in {earlier // 2 for earlier in found[:step]}][:3]
            seen[step, seed] += 1
            expected[step, best] += np.take(score, best) / np.take(score, best).sum()
    assert (np.abs(seen - expected) <= 4 * np.sqrt(expected)).all()


@settings(max_examples=5)
@given(seeds)
def test_the_pheromone_follows_its_description_through_restarts(seed):
    generator, trail = np.random.default_rng(seed), mmas.Trail(30, mmas.AntOptions())
    level, convergence, best, recent, following, restarts = [0.5] * 30, 0, None, None, False, 0
    for _ in range(300):
        found = generator.permutation(30)[: generator.integers(2, 9)].tolist()
        trail.update(vertices(found))
        best, recent = min(best or found, found, key=len), min(recent or found, found, key=len)
        older = 0 if convergence < 0.2 else 1 / 3 if convergence < 0.5 else 2 / 3 if convergence < 0.8 else 1
        aims = [v in best if following else (1 - older) * (v in found) + older * (v in recent) for v in range(30)]
        level = [min(max(now + 0.1 * (aim - now), 0.001), 0.999) for now, aim in zip(level, aims, strict=True)]
        convergence = 2 * (np.mean([max(0.999 - now, now - 0.001) for now in level]) / 0.998 - 0.5)
        if convergence > 0.99:
            if following:
                level, convergence, recent, restarts = [0.5] * 30, 0, None, restarts + 1
            following = not following
        assert trail.pheromone.tolist() == pytest.approx(level, abs=1e-5)
    assert restarts > 1


def test_the_options_take_effect(cli):
    graph = clustered()
    greedy = gputss.solve(graph, algorithm="mdg").target_set
    for option in ({"determinism": 1}, {"candidates": 1}):
        result = gputss.solve(graph, algorithm="mmas", iterations=1, ants=3, **option)
        assert (result.target_set, result.evaluations) == (greedy, 3)
    flags = ["--ants", 2, "--learning-rate", 0.5, "--least-pheromone", 0.01, "--iterations", 4, "--json"]
    assert json.loads(cli("solve", "example", "-a", "mmas-learn", *flags).out)["evaluations"] == 8


@pytest.mark.parametrize(
    "option", [{"ants": 0}, {"determinism": 2}, {"learning_rate": "a"}, {"candidates": 1.5}, {"least_pheromone": 0.5}]
)
def test_bad_options_are_named(option):
    with pytest.raises(gputss.InputError, match=f"^{next(iter(option))} must be"):
        gputss.solve("example", algorithm="mmas", **option)


@pytest.mark.quick
@settings(max_examples=50)
@given(cases(20).filter(lambda case: case.size > 2))
def test_the_features_match_networkx(case):
    against = nx.DiGraph({v: list(targets) for v, targets in enumerate(case.out)}).reverse()
    with Workers(1) as workers:
        found = centralities.features(case.numbered, workers, 0, RUNNING)
    steps = np.linalg.matrix_power(np.eye(case.size) + nx.to_numpy_array(against).T, centralities.POWER_STEPS)
    measures = [
        dict(against.in_degree),
        nx.pagerank(against, tol=1e-12, max_iter=1_000),
        nx.closeness_centrality(against),
        nx.betweenness_centrality(against),
        steps.sum(axis=1) / steps.max(),
    ]
    for column, measure in enumerate(measures):
        values = np.array([measure[v] for v in range(case.size)], float)
        if np.ptp(values) > 1e-6:
            assert found[:, column] == pytest.approx((values - values.min()) / np.ptp(values), abs=5e-3), column
    for vertex, targets in enumerate(case.out):
        assert found[vertex, 5:] == pytest.approx(found[list(targets), :5].sum(axis=0) / max(len(targets), 1))


def test_the_features_stay_finite_on_a_long_ladder_of_diamonds():
    edges = [(3 * at + end, 3 * at + side) for at in range(1_500) for end in (0, 3) for side in (1, 2)]
    with Workers(1) as workers:
        assert np.isfinite(centralities.features(gputss.Problem(edges).numbered, workers, 0, RUNNING)).all()


@pytest.mark.parametrize("winner", [0, 1])
def test_the_guide_learns_which_choice_wins(winner):
    guide = mmas_learn.LearningGuide(np.ones(3, np.float32), 0)
    for _ in range(40):
        choices = guide.choose(2, 10)
        guide.learn(2, choices, [5 if choice == winner else 6 for choice in choices], 2)
    assert guide.choose(2, 1_000).count(winner) > 800


def test_the_training_script_repeats_and_gives_weights_of_the_shipped_shape(monkeypatch, capsys):
    main = runpy.run_path(str(Path(__file__).parents[3] / "scripts" / "train_mmas_learn.py"))["main"]
    monkeypatch.setitem(main.__globals__, "VERTICES", 40)
    monkeypatch.setattr("sys.argv", ["train", "--generations", "1", "--copies", "1"])
    first, second = (main() or capsys.readouterr().out for _ in range(2))
    assert first == second
    assert np.shape(json.loads(first)) == np.shape(json.loads(mmas_learn.WEIGHTS_FILE.read_text())) == (11, 2)
