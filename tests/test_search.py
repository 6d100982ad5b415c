import networkx as nx
import numpy as np
import pytest
import reference
from cases import RUNNING, cases, clustered, seeds, vertices
from hypothesis import given, settings
from hypothesis import strategies as st

import gputss
from gputss.algorithms.search import recipes, starts
from gputss.algorithms.search.lane import Lane
from gputss.algorithms.search.scheduler import Scheduler
from gputss.algorithms.search.solution import Solution, recombined
from gputss.algorithms.search.team import Team
from gputss.kernels.cpu import anneal, greedy
from gputss.kernels.cpu.forts import own_a_fort
from gputss.kernels.cpu.prune import DROPPED, UNKNOWN, UNLIMITED, sift
from gputss.kernels.cpu.reduce import FORCED, OPEN, components, settle
from gputss.kernels.cpu.swap import Swaps
from gputss.problem import Problem
from gputss.reduction import reduce
from gputss.workers import Workers

RECIPES = [recipes.HARVEST, recipes.IGNITE, recipes.BOLD, recipes.ROAM]


def adjacency(instance):
    start, neighbours = instance.graph
    return [set(neighbours[start[v] : start[v + 1]].tolist()) for v in range(instance.size)]


def lane_for(graph, thresholds="majority", seed=0):
    return Lane(reduce(Problem.of(graph, thresholds).instance, RUNNING), np.random.default_rng(seed), RUNNING)


def activates_all(instance, seeds):
    return len(instance.trace(seeds)[1]) == instance.size


@settings(max_examples=400)
@given(cases(11))
def test_settling_vertices_keeps_the_optimum(case):
    whole = case.instance
    fate, need = settle(*whole.arrays, not whole.directed)
    rest = whole.restricted(vertices(np.flatnonzero(fate == OPEN)), need)
    inner = reference.optimum(adjacency(rest), rest.threshold)
    assert (fate == FORCED).sum() + inner == reference.optimum(case.out, case.threshold)
    assert ((rest.threshold > 0) & (rest.threshold <= np.diff(rest.sources.start))).all()


@settings(max_examples=300)
@given(cases(11))
def test_small_components_are_solved_exactly(case):
    core = reduce(case.instance, RUNNING)
    assert core.instance.size == 0 and case.accepts(core.settled_seeds)
    assert len(core.settled_seeds) == reference.optimum(case.out, case.threshold)


@given(cases())
def test_components_match_networkx(case):
    instance = case.instance
    order, component = components(instance.graph, instance.sources, not instance.directed)
    expected = nx.weakly_connected_components(nx.DiGraph(dict(enumerate(map(list, case.out)))))
    assert {frozenset(np.flatnonzero(component == c).tolist()) for c in set(component)} == set(map(frozenset, expected))
    assert sorted(order) == list(range(case.size)) and (np.diff(component[order]) >= 0).all()


@settings(max_examples=200)
@given(cases(40), seeds, st.sampled_from([1, 20, UNLIMITED]), st.sampled_from([0.0, 3.0]))
def test_a_swap_pass_keeps_the_set_valid_however_short_its_avalanches(case, seed, limit, greed):
    instance = case.instance
    start = instance.decode(vertices(np.random.default_rng(seed).permutation(case.size)))
    new = sift(*instance.arrays, start[:2], start[2:], RUNNING, Swaps(8, limit, greed, np.uint64(seed)), limit).seeds
    assert case.accepts([*start[:2], *new[new != DROPPED]])


@given(cases(), seeds)
def test_damage_is_what_stays_inactive_without_a_seed(case, seed):
    instance = case.instance
    valid = instance.decode(vertices(np.random.default_rng(seed).permutation(case.size)))
    missing = [
        case.size - len(reference.closure(case.out, case.threshold, set(valid.tolist()) - {v})) for v in valid.tolist()
    ]
    measured = sift(*instance.arrays, valid[:0], valid, RUNNING, drop=False)
    assert measured.damage.tolist() == [count or UNKNOWN for count in missing]
    assert measured.seeds.tolist() == valid.tolist()
    needed, _ = own_a_fort(*instance.arrays, valid[:0], valid, np.random.default_rng(seed), RUNNING)
    assert all(count for count, owns in zip(missing, needed, strict=True) if owns)


@given(cases(), seeds)
def test_pressure_sums_reciprocal_residuals(case, seed):
    residual = np.random.default_rng(seed).integers(-2, 5, case.size).astype(np.int32)
    inactive, reward = vertices(np.flatnonzero(residual > 0)), np.arange(5, dtype=np.float32)
    scores = np.empty(len(inactive), np.float32)
    greedy.appraise(case.instance.graph, residual, reward, inactive, scores)
    expected = [residual[v] * (0.01 + sum(1 / residual[u] for u in case.out[v] if residual[u] > 0)) for v in inactive]
    assert scores.tolist() == pytest.approx(expected, rel=1e-5)


@given(cases(), seeds)
def test_cold_annealing_keeps_exact_deficits_and_never_raises_the_energy(case, seed):
    instance, sources = case.instance, reference.sources_of(case.out)
    time = np.random.default_rng(seed).integers(0, 1 << anneal.TIME_BITS, case.size).astype(np.int32)
    schedule = anneal.new_schedule(instance.sources, instance.threshold, time)
    cost = np.sqrt(np.arange(case.size + 2, dtype=np.float32))
    energy = anneal.Energy(
        np.ones(case.size, np.float32), cost, np.zeros(anneal.NOISE_SIZE + anneal.CHOICES, np.float32)
    )
    for sweep in range(3):
        before = cost[np.maximum(schedule.deficit, 0)].sum()
        anneal.sweep(*instance.arrays, schedule, energy, np.uint64(seed + sweep), RUNNING)
        earlier = [sum(time[u] < time[v] for u in sources[v]) for v in range(case.size)]
        assert schedule.deficit.tolist() == (instance.threshold - earlier).tolist()
        assert cost[np.maximum(schedule.deficit, 0)].sum() <= before + 1e-3


@pytest.mark.parametrize("thresholds", ["majority", "random"])
def test_every_start_is_valid(thresholds):
    lane = lane_for(clustered(), thresholds)
    first = starts.by_pressure(lane, 50)
    for built in (first, starts.by_rebuilding(lane, first), starts.by_annealing(lane, 20)):
        assert activates_all(lane.instance, built) and len(set(built)) == len(built)


@pytest.mark.parametrize("threads", [1, 2, 7, 64])
@pytest.mark.parametrize("recipe", RECIPES)
def test_shared_passes_stay_valid_and_gain(recipe, threads):
    lane = lane_for(clustered(3_000, 12_000), seed=threads)
    solution = first = Solution.of(lane.instance.decode(lane.instance.by_degree))
    with Workers(threads) as workers:
        for _ in range(3):
            solution = Team(lane, workers).improve(solution, recipe, 10**9)
            assert activates_all(lane.instance, solution.seeds) and len(set(solution.seeds)) == solution.size
    assert solution.size < first.size


def test_recombining_takes_the_best_of_each_component():
    component = np.array([0, 0, 0, 1, 1, 1], np.int32)
    mixed = recombined([Solution.of(vertices([0, 3, 4])), Solution.of(vertices([1, 2, 5]))], component)
    assert sorted(mixed.seeds) == [0, 5]


def test_the_scheduler_favours_what_pays_without_starving_the_rest():
    scheduler, turns = Scheduler({"good": 0.0, "poor": 0.0}), []
    for _ in range(200):
        turns.append(scheduler.next())
        scheduler.record(turns[-1], 10 if turns[-1] == "good" else 0, 100)
    assert 2 <= turns.count("poor") <= 20


@settings(max_examples=30)
@given(cases(150), st.integers(1, 4))
def test_auto_is_valid_and_no_worse_than_pruned_mdg(case, threads):
    result = case.solve("auto", iterations=3, threads=threads)
    assert case.accepts(result.target_set) and result.size <= case.solve("mdg+rev").size


@pytest.mark.parametrize("thresholds", ["majority", "constant:2", "fraction:0.3", "fraction:0.7", "random"])
def test_auto_beats_the_papers_algorithms(thresholds):
    graph = clustered(1_500, 6_000)
    rival = gputss.solve(graph, thresholds, "fastbrkga+rev", iterations=50).size
    result = gputss.solve(graph, thresholds, iterations=8, threads=2)
    assert result.size < rival or result.size == rival <= 20


@pytest.mark.parametrize("threads", [1, 3])
def test_auto_repeats_exactly(threads):
    first, second, other = (gputss.solve(clustered(), iterations=40, threads=threads, seed=seed) for seed in (5, 5, 6))
    assert first.target_set == second.target_set != other.target_set


def test_auto_never_loses_an_initial_set_and_completes_a_poor_one():
    graph = clustered()
    good = gputss.solve(graph, iterations=20, threads=1)
    again = gputss.solve(graph, initial=good.target_set, iterations=0)
    assert again.history[0][1] <= good.size and again.size <= good.size
    assert gputss.verify(graph, gputss.solve(graph, initial=graph.labels[:2], iterations=0).target_set)
