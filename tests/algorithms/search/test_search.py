import math
from functools import partial
from itertools import takewhile

import networkx as nx
import numpy as np
import pytest
from cases import RUNNING, cases, clustered, vertices
from hypothesis import given, settings
from hypothesis import strategies as st

import gputss
from gputss.algorithms.search import controller
from gputss.algorithms.search.forts import Forts
from gputss.algorithms.search.moves import MOVES, Outset
from gputss.algorithms.search.moves.scouting import Scouting
from gputss.algorithms.search.moves.tempering import Tempering
from gputss.algorithms.search.parameters import DEFAULT
from gputss.algorithms.search.passes.drifting import drift_step
from gputss.algorithms.search.passes.polishing import polished
from gputss.algorithms.search.passes.pressing import pressed
from gputss.algorithms.search.passes.pruning import rough_prune
from gputss.algorithms.search.passes.scout import Scout
from gputss.algorithms.search.passes.sweeping import Sweeper
from gputss.algorithms.search.scheduler import Prior, Scheduler
from gputss.algorithms.search.solution import Solution, recombined
from gputss.algorithms.search.team import Searcher, Team
from gputss.datasets.synthetic import clustered_edges
from gputss.engine.reduction import reduce
from gputss.engine.workers import Workers
from gputss.kernels.cpu.search.forts import FortList
from gputss.problem import Problem


def outset(team, core, first):
    return Outset(team, first, None, core)


STEPS = {
    "drift": lambda outset: lambda solution: [drift_step(outset.team, solution, outset.team.step_work)],
    "swap": lambda outset: Sweeper(outset.team),
    **{name: MOVES[name] for name in ("descend", "anneal", "scout")},
}


def shuffled(graph):
    numbered = nx.convert_node_labels_to_integers(graph)
    return gputss.as_graph(np.random.default_rng(0).permutation(len(graph))[np.array(numbered.edges)])


@pytest.mark.parametrize("threads", [1, 2, 7, pytest.param(64, marks=pytest.mark.thorough)])
@pytest.mark.parametrize("name", STEPS)
def test_every_move_stays_valid_and_gains_on_any_number_of_threads(name, threads):
    core = reduce(
        Problem(clustered(1_000, 4_000), "fraction:0.7" if name == "anneal" else "majority").numbered, RUNNING
    )
    solution = first = Solution.of(core.rest.mdg_set())
    with Workers(threads) as workers:
        move = STEPS[name](outset(Team(core.rest, workers, threads, RUNNING), core, first))
        for _ in range(2):
            for step in move(solution):
                assert core.rest.accepts(step.seeds) and len(set(step.seeds)) == step.size <= solution.size
                solution = step
    assert solution.size < first.size


def test_threads_add_up_their_gains():
    """With the same counted work on each thread, four get further than one."""
    core, sizes = reduce(Problem(clustered(20_000, 80_000), "majority").numbered, RUNNING), []
    for threads in (1, 4):
        with Workers(threads) as workers:
            team = Team(core.rest, workers, 0, RUNNING)
            team.step_work //= 10
            steps = Sweeper(team)(Solution.of(core.rest.mdg_set()[::-1].copy()))
            sizes.append(
                min(step.size for step in takewhile(lambda _, team=team: team.leader.work < 4 * team.step_work, steps))
            )
    assert sizes[1] < sizes[0]


def test_a_seed_owns_a_fort_only_while_no_other_is_in_it():
    forts = Forts(8)
    forts.remember(FortList(vertices([0, 1, 2, 3, 2, 4, 0, 1]), np.array([3, 3, 2], np.int32)))
    assert forts.owners(vertices([2, 7])).tolist() == [True, False]
    assert forts.owners(vertices([0, 1, 4])).tolist() == [False, False, True]
    forts.keep_owned(vertices([0, 4]))
    assert forts.owners(vertices([2, 3, 1])).tolist() == [False, False, True]


@pytest.mark.parametrize(
    ("graph", "thresholds"),
    [
        (nx.disjoint_union_all([nx.grid_2d_graph(5, 5)] * 200), "constant:2"),
        (nx.cycle_graph(10_000), "constant:2"),
        (nx.grid_2d_graph(60, 60), "constant:2"),
        (nx.grid_2d_graph(50, 50), "fraction:1"),
    ],
)
def test_auto_starts_no_worse_than_the_one_pass_heuristics(graph, thresholds):
    solve = partial(gputss.solve, shuffled(graph), thresholds)
    assert solve(iterations=0).size <= min(solve(name).size for name in ("mdg+rev", "tss+rev", "mts+rev"))


def test_auto_leaves_plateaus_to_find_a_planted_vertex_cover():
    """One vertex of each clique is planted outside the cover, and random edges hide which."""
    generator, cliques, size = np.random.default_rng(0), 20, 10
    graph = nx.disjoint_union_all([nx.complete_graph(size)] * cliques)
    pairs = generator.integers(0, cliques * size, (4_500, 2))
    graph.add_edges_from(pairs[(pairs % size).any(axis=1)].tolist())
    optimum = cliques * (size - 1)
    assert gputss.solve(shuffled(graph), "fraction:1", iterations=2_000, target=optimum, threads=2).size == optimum


def test_recombining_takes_the_best_of_each_component():
    component = np.array([0, 0, 0, 1, 1, 1], np.int32)
    mixed = recombined(
        [Solution.of(vertices([0, 3, 4])), Solution.of(vertices([1, 2, 5]))],
        component,
        Problem(nx.path_graph(6)).numbered,
    )
    assert sorted(mixed.seeds) == [0, 5]


def test_the_scheduler_favours_what_pays_without_starving_the_rest():
    scheduler, turns = Scheduler({"good": Prior(0, 0.1), "poor": Prior(0, 0.1)}, DEFAULT.scheduling), []
    for _ in range(200):
        turns.append(scheduler.next())
        scheduler.record(turns[-1], 10 if turns[-1] == "good" else 0, 1)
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


def test_a_larger_budget_that_starts_from_a_smaller_ones_set_never_reaches_less():
    graph = clustered()
    smaller = gputss.solve(gputss.Problem(graph, budget=20), iterations=20, threads=1)
    larger = gputss.Problem(graph, budget=21)
    assert gputss.solve(larger, iterations=0).reward < smaller.reward
    assert gputss.solve(larger, initial=smaller.target_set, iterations=0).reward >= smaller.reward


@pytest.mark.thorough
def test_a_scout_whose_set_wins_only_once_it_is_pruned_is_taken_up():
    core = reduce(Problem(gputss.as_graph(clustered_edges(10_000, 60_000)), "fraction:0.4").numbered, RUNNING)

    def scouted(first):
        scouting = Scouting(outset(Team(core.rest, workers, 0, RUNNING), core, first))
        return list(scouting(first))[-1], scouting.records[-1]

    with Workers(1) as workers:
        greedy = Solution.of(core.rest.mdg_set())
        found, unpruned = scouted(greedy)
        padding = np.setdiff1d(greedy.seeds, found.seeds)[: unpruned - found.size - 1]
        first = Solution.of(np.concatenate([padding, found.seeds]))
        last, unpruned = scouted(first)
    assert last.size < first.size < unpruned < 0.9 * greedy.size


def test_a_polished_set_is_offered_as_soon_as_it_leads():
    problem = reduce(Problem(clustered()).numbered, RUNNING).rest
    everyone = Solution.of(vertices(range(problem.size)))
    with Workers(1) as workers:
        offered = next(polished(Team(problem, workers, 0, RUNNING), everyone, everyone))
    assert offered.size < everyone.size and problem.accepts(offered.seeds)


@pytest.mark.parametrize(("long", "first_moves"), [(10_000, "Descending Descending"), (100, "Scouting Descending")])
def test_a_large_budget_goes_to_scouts_before_it_is_swept(long, first_moves, monkeypatch):
    turns, turn = [], controller.LocalSearch._turn

    def noted(search, entrant):
        turns.append(type(entrant).__name__)
        return turn(search, entrant)

    monkeypatch.setattr(controller.LocalSearch, "_turn", noted)
    monkeypatch.setattr(Outset, "has_long_sweep", property(lambda outset: outset.first.size > long))
    problem = gputss.Problem(clustered(5_000, 30_000), budget=150)
    assert gputss.solve(problem, iterations=30, threads=1, without=["ignite"]).size <= 150
    assert turns[:3] == ["Exchanging", *first_moves.split()]


def test_a_scout_that_plants_whole_sets_leaves_more_to_prune():
    problem = reduce(Problem(clustered(5_000, 30_000)).numbered, RUNNING).rest
    searcher = Searcher(np.random.default_rng(0), RUNNING)
    whole, repaired = (Scout(problem, None, DEFAULT, share).advance(searcher, 32) for share in (0, 0.2))
    assert problem.accepts(whole) and problem.accepts(repaired)
    slack = [len(seeds) - rough_prune(searcher, problem, seeds).size for seeds in (whole, repaired)]
    assert slack[0] > 2 * slack[1]


@given(cases(40), st.integers(0, 100), st.booleans())
def test_the_pressure_greedy_gives_a_target_set_even_if_it_is_halted(case, expected_size, halted):
    seeds = pressed(case.numbered, expected_size, np.array([halted], np.uint8), DEFAULT.start).tolist()
    assert case.accepts(seeds) and len(set(seeds)) == len(seeds)


def test_auto_starts_well_below_pruned_mdg_at_high_thresholds():
    graph = clustered(5_000, 30_000)
    start, pruned = (gputss.solve(graph, "fraction:0.7", name, iterations=0).size for name in ("auto", "mdg+rev"))
    assert start < 0.98 * pruned


def test_a_cycle_of_tempering_cools_even_if_one_pass_takes_all_its_work(monkeypatch):
    core = reduce(Problem(clustered(1_000, 4_000), costs="random").numbered, RUNNING)
    first, temperatures, heat = Solution.of(core.rest.mdg_set()), [], Tempering._heat
    monkeypatch.setattr(Outset, "seconds_left", lambda _: math.inf)
    monkeypatch.setattr(Tempering, "_heat", lambda *given: temperatures.append(given[1]) or heat(*given))
    with Workers(1) as workers:
        team = Team(core.rest, workers, 0, RUNNING)
        team.step_work = 1
        *_, last = Tempering(outset(team, core, first))(first)
    assert temperatures == sorted(temperatures, reverse=True) and temperatures[-1] < temperatures[0] / 4
    assert core.rest.accepts(last.seeds) and core.rest.cost(last.seeds) < core.rest.cost(first.seeds)
