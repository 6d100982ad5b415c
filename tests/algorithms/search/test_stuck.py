"""What gets the search past the places where swaps alone get stuck, and through the start on a large graph."""

import networkx as nx
import numpy as np
import pytest
from cases import RUNNING, clustered
from hypothesis import given, settings
from hypothesis import strategies as st

import gputss
from gputss.algorithms.search.moves import Outset
from gputss.algorithms.search.moves.rekindling import Rekindling
from gputss.algorithms.search.parameters import DEFAULT
from gputss.algorithms.search.passes.hubs import Hubs
from gputss.algorithms.search.passes.pricing import likely_seeds, rounded
from gputss.algorithms.search.passes.pruning import hasty_prune, shared_prune
from gputss.algorithms.search.passes.scout import Scout
from gputss.algorithms.search.proxies.everyone import EveryoneProxy
from gputss.algorithms.search.solution import Solution
from gputss.algorithms.search.team import Searcher, Team
from gputss.engine.reduction import reduce
from gputss.engine.workers import Workers

DENSE = gputss.as_graph(nx.powerlaw_cluster_graph(600, 12, 0.3, seed=1))


@pytest.mark.parametrize("costs", [None, "random"])
def test_budgets_and_coverage_find_the_cascade_that_the_plain_search_finds(costs):
    plain = gputss.Problem(DENSE, costs=costs)
    cost = gputss.solve(plain, iterations=10, threads=2).cost
    assert gputss.solve(plain.replace(budget=cost), iterations=80, threads=2).activated == DENSE.num_vertices
    assert gputss.solve(plain.replace(coverage=0.9), iterations=25, threads=2).cost <= cost


def test_a_budget_spares_the_seeds_that_serve_few_and_keeps_the_large_cascade():
    network = nx.powerlaw_cluster_graph(600, 12, 0.3, seed=1)
    for clique in range(4):
        network = nx.disjoint_union(network, nx.complete_graph(8))
        network.add_edge(clique, len(network) - 1)
    cost = gputss.solve(network, iterations=10, threads=2).cost
    assert gputss.solve(gputss.Problem(network, budget=cost - 8), iterations=60, threads=2).activated >= 600


def rekindled(problem, threads=2):
    """The move, and the costs that one turn of it goes through from MDG's set."""
    reduction = reduce(problem.numbered, RUNNING)
    rest, first = reduction.rest, Solution.of(reduction.rest.mdg_set())
    with Workers(threads) as workers:
        team = Team(rest, workers, 0, RUNNING, DEFAULT.changed("screening", largest_fort=50))
        move = Rekindling(Outset(team, first, None, reduction))
        steps = list(move(first))
    assert all(rest.accepts(step.seeds) and len(set(step.seeds)) == step.size for step in steps)
    return move, [rest.cost(step.seeds) for step in (first, *steps)]


@pytest.mark.parametrize("parts", [{}, {"costs": "random"}, {"rewards": [10**6] * 840}])
@pytest.mark.parametrize("threads", [1, 3])
def test_rekindling_finds_a_cheaper_start_for_the_large_cascade(parts, threads):
    network = nx.disjoint_union_all([nx.powerlaw_cluster_graph(600, 12, 0.3, seed=1), *[nx.complete_graph(6)] * 40])
    move, costs = rekindled(gputss.Problem(network, coverage=0.9, **parts), threads)
    assert not move.spent and costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[1], "the race should beat the first sweep"


@pytest.mark.parametrize("graph", [DENSE, nx.disjoint_union_all([nx.complete_graph(6)] * 40)])
def test_rekindling_retires_unless_there_are_both_kinds_of_seed(graph):
    assert rekindled(gputss.Problem(graph, coverage=0.9))[0].spent


def test_scouts_go_on_under_a_budget_though_they_gain_nothing(monkeypatch):
    legs, advance = [], Scout.advance
    monkeypatch.setattr(Scout, "advance", lambda scout, *arguments: legs.append(scout) or advance(scout, *arguments))
    gputss.solve(gputss.Problem(DENSE, budget=5), iterations=400, threads=1)
    assert len(set(legs)) > 5


@pytest.mark.parametrize(("hub_cost", "rivals"), [(5, [0]), (500, [])])
def test_a_hub_is_tried_if_its_seeded_leaves_cost_more(hub_cost, rivals):
    problem = gputss.Problem(nx.star_graph(20), costs=[hub_cost] + [1] * 20).numbered
    assert Hubs(problem).rivals(np.arange(1, 11), 0, np.random.default_rng(0)).tolist() == rivals


@pytest.mark.parametrize(("hub_cost", "best"), [(25, [0]), (60, [*range(1, 11)])])
def test_edge_prices_choose_between_a_hub_and_its_cheap_leaves(hub_cost, best):
    problem = gputss.Problem(nx.star_graph(20), costs=[hub_cost] + [4] * 10 + [20] * 10).numbered
    searcher = Searcher(np.random.default_rng(0), RUNNING)
    likely = likely_seeds(searcher, problem, problem.mdg_set())
    assert sorted(rounded(searcher, problem, likely).seeds) == best


@settings(max_examples=20)
@given(st.integers(0, 1_000), st.sampled_from([2, 3, 16]), st.sampled_from([1, 10**4, 10**9]))
def test_quick_prunes_keep_a_valid_part_of_their_set(seed, threads, work):
    problem = gputss.Problem(nx.gnm_random_graph(60, 200, seed, directed=True), directed=bool(seed % 2)).numbered
    seeds = problem.by_priority.copy()
    with Workers(threads) as workers:
        shared = shared_prune(Team(problem, workers, seed, RUNNING), seeds)
    hasty = hasty_prune(problem, seeds, RUNNING, DEFAULT.start._replace(quick_work=work))
    for kept in (shared, hasty):
        assert problem.accepts(kept) and len(set(kept)) == len(kept)
    assert len(shared) < len(seeds) and (work < 10**9 or len(hasty) < len(seeds))


def test_a_shared_prune_remembers_the_forts_that_it_meets():
    problem = gputss.Problem(nx.disjoint_union_all([nx.cycle_graph(5)] * 8)).numbered
    with Workers(2) as workers:
        team = Team(problem, workers, 0, RUNNING)
        seeds = shared_prune(team, problem.mdg_set())
    assert len(seeds) == 8 and team.forts.owners(seeds).all()


@pytest.mark.parametrize("threads", [1, 3])
def test_the_start_for_large_graphs_offers_as_it_goes_and_repeats(tune, threads):
    tune("start", quick_cascades=10**9)
    first, second = (gputss.solve(clustered(2_000, 9_000), iterations=1, threads=threads) for _ in range(2))
    assert first.target_set == second.target_set and len(first.history) > 2


def test_the_search_for_everyone_does_not_starve_the_moves_that_follow_the_reward():
    graph = gputss.as_graph(nx.random_regular_graph(8, 1_500, seed=0))
    problem = gputss.Problem(graph, rewards=[1] * 1_497 + [10**6] * 3, coverage=0.9)
    assert gputss.solve(problem, iterations=200, target=3, threads=1).size == 3


def test_a_move_with_nothing_to_do_does_not_hang_the_run():
    result = gputss.solve(clustered(200, 500), iterations=30, without=["descend", "anneal"])
    assert result.stopped_by == "iterations"


@pytest.mark.parametrize(("coverage", "leads"), [(0.97, False), (0.9999, True)])
def test_the_search_for_everyone_leads_among_small_cascades_only_if_the_coverage_saves_nothing(
    monkeypatch, coverage, leads
):
    seen, review = [], EveryoneProxy.review
    monkeypatch.setattr(EveryoneProxy, "review", lambda proxy: review(proxy) or seen.append(proxy.leads))
    caves = gputss.as_graph(nx.relaxed_caveman_graph(1_500, 8, 0.05, seed=0))
    gputss.solve(gputss.Problem(caves, coverage=coverage), iterations=3, threads=1, seed=0)
    assert seen and seen[0] == leads
