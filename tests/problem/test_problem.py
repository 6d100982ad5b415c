import json
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from general import general_case
from scipy import io

import gputss
from gputss import Problem
from gputss.bounds import prover
from gputss.datasets.synthetic import clustered_edges

PATH = nx.path_graph("abc")
WEIGHTED = nx.Graph([("a", "b", {"weight": 2}), ("b", "c", {"weight": 5})])


def weights_of(problem):
    graph = problem.graph
    tails = np.repeat(graph.label_array, np.diff(graph.csr.start))
    return dict(
        zip(zip(tails.tolist(), graph.labels_of(graph.csr.neighbours), strict=True), graph.weights, strict=True)
    )


@pytest.mark.parametrize("block", [0, 1])
@pytest.mark.thorough
def test_bound_brute_force_and_exact_agree_on_every_mix_of_options(block):
    for seed in range(500 * block, 500 * block + 500):
        case = general_case(seed, 1 + seed % 7)
        if (best := case.best()) is None:
            with pytest.raises(gputss.InputError, match=r"never activate|exceeds the budget"):
                case.problem()
            continue
        problem = case.problem()
        exact = gputss.solve(problem, algorithm="exact", threads=1)
        assert case.standing(exact.target_set) == best and exact.optimal, seed
        assert (exact.cost, exact.activated) == (float(best[1]), len(case.active(exact.target_set))), seed
        partial = not problem.stated.goal.needs_everyone
        assert partial or gputss.lower_bound(problem, threads=1) <= float(best[1]), seed
        other = ["mdg", "mdg+rev", "auto+rev", "mdg" if partial else "brkga+rev"][seed % 4]
        assert case.standing(gputss.solve(problem, algorithm=other, iterations=1, threads=1).target_set) >= best, seed


@pytest.fixture
def no_enumeration(monkeypatch, tune):
    tune("start", quick_work=0, quick_cascades=0)
    monkeypatch.setattr(prover, "WHOLE_WORK", 0)
    monkeypatch.setattr(prover, "FEWEST_ROOTS", 0)


@pytest.mark.thorough
def test_the_programs_and_the_search_alone_find_the_optimum(no_enumeration, monkeypatch):
    monkeypatch.setattr("gputss.algorithms.exact.FIRST_PATIENCE", 0)
    missed = 0
    for seed in range(200):
        case = general_case(seed, 9)
        if (best := case.best()) is not None:
            problem = case.problem()
            assert case.standing(gputss.solve(problem, algorithm="exact", threads=1).target_set) == best, seed
            assert not problem.stated.goal.needs_everyone or gputss.lower_bound(problem, threads=1) <= float(best[1]), (
                seed
            )
            missed += case.standing(gputss.solve(problem, iterations=12, threads=1).target_set) > best
    assert missed <= 6


@pytest.mark.parametrize(
    "seed", [*range(10), *(pytest.param(seed, marks=pytest.mark.thorough) for seed in range(10, 24))]
)
def test_larger_searches_stay_valid_on_several_threads(seed):
    case = general_case(seed, 120)
    try:
        problem = case.problem()
    except gputss.InputError:
        case.required = case.forbidden = set()
        problem = case.problem()
    found, greedy = (gputss.solve(problem, algorithm=name, iterations=40, threads=3) for name in ("auto", "mdg+rev"))
    assert case.standing(found.target_set) <= case.standing(greedy.target_set)


def test_verify_and_spread_batch_judge_as_the_reference_does():
    verdicts = set()
    for seed in range(300):
        case = general_case(seed, 6)
        if case.best() is not None:
            seeds = np.flatnonzero(np.random.default_rng(seed).random(6) < 0.4).tolist()
            for spread in (
                gputss.verify(case.problem(), seeds),
                *gputss.spread_batch(case.problem(), [seeds], threads=1),
            ):
                assert bool(spread) == (case.standing(seeds) is not None)
                assert spread.reward == float(sum(case.reward[v] for v in case.active(seeds)))
                verdicts.add(bool(spread))
    assert verdicts == {False, True}


@pytest.mark.parametrize(
    "goal", [{"costs": "random"}, {"coverage": 0.6}, {"budget": 25}, {"budget": 300, "costs": "random"}]
)
def test_auto_beats_pruned_mdg_and_repeats(goal):
    problem = Problem(clustered_edges(1_000, 4_000), **goal)
    first, second = (gputss.solve(problem, iterations=20, threads=2) for _ in range(2))
    assert first.target_set == second.target_set and first.rank < gputss.solve(problem, algorithm="mdg+rev").rank


@pytest.mark.parametrize(
    ("weights", "threshold", "reached"),
    [
        ([0.1, 0.2], 0.3, True),
        ([1 / 3] * 3, 1, True),
        ([0.33] * 3, 1, False),
        ([0.1] * 10, 1, True),
        ([1e9], 1e9 + 1, False),
    ],
)
def test_whether_weights_reach_a_threshold(weights, threshold, reached):
    arcs = [(source, "target", weight) for source, weight in enumerate(weights)]
    assert (
        bool(gputss.verify(Problem(arcs, lambda total: threshold * (total > 0), weights=True, directed=True), []))
        == reached
    )


def test_rules_apply_to_the_in_weight():
    star = [("a", "x", 0.1), ("b", "x", 0.2), ("c", "x", 0.3)]
    for rule, expected in (
        ("majority", True),
        ("strict-majority", False),
        ("constant:0.31", False),
        ("fraction:1/3", True),
    ):
        assert ("x" in gputss.verify(Problem(star, rule, weights=True), ["c"]).activation_round) == expected


def test_decimal_and_irrational_costs_fit_a_budget():
    for costs, budget in (([0.1, 0.2, 9], 0.3), ([1 / 3, 2 / 3, 9], 1)):
        result = gputss.solve(Problem(nx.empty_graph(3), [1] * 3, costs, budget=budget))
        assert (result.target_set, result.cost) == ([0, 1], budget)
    assert gputss.solve(Problem(nx.empty_graph(6), [1] * 6, coverage=Fraction(5, 6))).size == 5


def test_repeated_edges_add_up_and_an_edge_listed_each_way_counts_once():
    edges = [("a", "b", 1), ("a", "b", 2), ("b", "c", 4), ("c", "b", 4), ("c", "d", 0)]
    assert weights_of(Problem(edges, weights=True)) == {("a", "b"): 3, ("b", "a"): 3, ("b", "c"): 4, ("c", "b"): 4}


SAVERS = {
    "g.txt": nx.write_weighted_edgelist,
    "braces.txt": nx.write_edgelist,
    "g.gml": nx.write_gml,
    "g.graphml": nx.write_graphml,
    "g.gexf": nx.write_gexf,
    "g.net": nx.write_pajek,
    "g.json": lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph))),
    "g.csv": lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path),
    "g.parquet": lambda graph, path: nx.to_pandas_edgelist(graph).to_parquet(path),
    "matrix.csv": lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path),
    "g.mtx": lambda graph, path: io.mmwrite(path, nx.to_scipy_sparse_array(graph)),
    "g.graph": lambda graph, path: path.write_text("3 2 1\n2 2\n1 2 3 5\n2 5\n"),
    "g.dimacs": lambda graph, path: path.write_text("p edge 3 2\ne 1 2 2\ne 2 3 5\n"),
    "out.g": lambda graph, path: path.write_text("% sym posweighted\n1 2 2 1999\n2 3 5 2000\n"),
    "g.dl": lambda graph, path: path.write_text("dl n=3 format=edgelist1\ndata:\n1 2 2\n2 3 5\n"),
    "counted.txt": lambda graph, path: path.write_text("3 2\n0 1 2\n1 2 5\n".replace("3 2", "3\n2")),
}


@pytest.mark.parametrize("name", SAVERS)
def test_weights_from_files(tmp_path, name):
    SAVERS[name](WEIGHTED, tmp_path / name)
    for source in (tmp_path / name, gputss.read_graph(tmp_path / name)):
        assert Problem(source, weights=True).graph.weights.tolist() == [2, 2, 5, 5]


@pytest.mark.parametrize(
    "source",
    [
        WEIGHTED,
        WEIGHTED.edges(data=True),
        igraph.Graph.from_networkx(WEIGHTED),
        nx.to_pandas_edgelist(WEIGHTED),
        nx.to_numpy_array(WEIGHTED),
        nx.to_scipy_sparse_array(WEIGHTED),
        np.array([[0, 1, 2], [1, 2, 5]]),
    ],
    ids=lambda source: type(source).__name__,
)
def test_weights_from_objects(source):
    assert Problem(source, weights="weight").graph.weights.tolist() == [2, 2, 5, 5]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Problem(PATH, costs=[1, -1, 1]), "cost of vertex 'b' is -1"),
        (lambda: Problem(PATH, rewards={"a": 1, "b": 1}), "no reward for vertex 'c'"),
        (lambda: Problem(PATH, costs=pd.Series([1, np.inf, 1], list("abc"))), "cost of vertex 'b' is inf"),
        (lambda: Problem(PATH, fractions=[0.5, 30, 0.5]), "fraction of vertex 'b' is 30"),
        (lambda: Problem(PATH, "majority", fractions=0.5), "not both"),
        (lambda: Problem(PATH, coverage=0.5, budget=1), "not both"),
        (lambda: Problem(PATH, coverage=90), "from 0 to 1"),
        (lambda: Problem(PATH, required=["a"], forbidden=["a"]), "both required and forbidden: a"),
        (lambda: Problem(PATH, required=["a", "b"], budget=1), "cost 2, which exceeds the budget of 1"),
        (lambda: Problem(PATH, "fraction:1", forbidden=["a", "b"]), "can never activate: a, b"),
        (lambda: Problem(PATH, weights=True), "no edge attribute 'weight'"),
        (lambda: Problem([("a", "b", -1)], weights=True), "from 'a' to 'b' has the weight -1"),
        (lambda: Problem([("a", "b", 1), ("b", "c")], weights=True), "from 'b' to 'c' has no weight"),
        (lambda: Problem([("a", "b", 1), ("b", "a", 2)], weights=True), "1 one way and 2 the other"),
        (lambda: gputss.solve(Problem(PATH, "majority"), "majority"), "not both"),
        (lambda: gputss.solve(Problem(PATH, costs="degree"), algorithm="tss"), "tss cannot take costs"),
        (lambda: gputss.solve_batch([Problem(PATH, budget=1)], algorithms="brkga"), "brkga cannot take a budget"),
        (lambda: gputss.lower_bound(Problem(PATH, budget=1)), "no lower bound is known"),
    ],
)
def test_faults(call, message):
    with pytest.raises(gputss.InputError, match=message):
        call()


def test_verify_names_each_broken_condition():
    problem = Problem(PATH, required=["a"], forbidden=["b"], costs="degree", budget=1)
    assert str(gputss.verify(problem, ["b"])) == (
        "not valid: required seeds are missing: a; "
        "forbidden vertices are seeds: b; the cost of 2 exceeds the budget of 1"
    )


@pytest.mark.thorough
def test_the_commands_take_a_problem_and_a_batch_sweeps_budgets(cli, write, tmp_path):
    graph, people = (
        write("from,to,calls\na,b,2\nb,c,5\nc,d,1\n"),
        write("name,cost,reward\na,1,1\nb,9,2\nc,4,3\nd,.5,4\n", "p.csv"),
    )
    stated = [graph, "--weights", "calls", "--costs", people, "--rewards", people]
    record = json.loads(cli("solve", *stated, "--budget", 1.5, "--json", "-o", tmp_path / "s.txt").out)
    assert (record["target_set"], record["cost"], record["reward"], record["activated"]) == (["a", "d"], 1.5, 5, 2)
    assert [cli("verify", graph, tmp_path / "s.txt", *stated[1:], "--budget", most).status for most in (1.5, 1)] == [
        0,
        1,
    ]
    assert "costs at least 4" in cli("bound", *stated).out
    for _ in range(2):
        assert cli("batch", *stated, "--budget", "1,10", "--budget", 2, "--out", tmp_path / "out").status == 0
    assert gputss.load_batch(tmp_path / "out").summary()["best"].tolist() == [4, 5, 10]
    assert "Reward against cost" in cli("report", tmp_path / "out", "--format", "html").out
    assert cli("export", tmp_path / "out").out.count("budget=") == 3
