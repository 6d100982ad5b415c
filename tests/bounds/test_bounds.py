import itertools

import networkx as nx
import numpy as np
import pytest
import reference
from cases import RUNNING, cases, clustered, random_case, seeds, vertices
from hypothesis import given, settings
from scipy import sparse

import gputss
from gputss.bounds import integer, prover
from gputss.bounds.counting import counting_bound
from gputss.bounds.covering import Covering, certified_bound
from gputss.bounds.dual import improved
from gputss.engine import reduction
from gputss.engine.workers import Workers
from gputss.kernels.cpu.bounds.pieces import load, new_piece, optimum

HEURISTICS = ["auto", "mdg", "mdg+rev", "brkga", "fastbrkga+rev", "tss", "mts", "mmas", "mmas-learn"]


@pytest.fixture
def no_enumeration(monkeypatch):
    """Small graphs would otherwise be solved before HiGHS ever saw them."""
    monkeypatch.setattr(reduction, "EXACT_STEPS", 0)
    monkeypatch.setattr(prover, "WHOLE_STEPS", 0)
    monkeypatch.setattr(prover, "FEWEST_ROOTS", 0)


@pytest.mark.parametrize("block", [0, 1])
@pytest.mark.thorough
def test_bound_optimum_exact_and_heuristics_are_in_order(block):
    for seed in range(150 * block, 150 * block + 150):
        case = random_case(seed, 1 + seed % 10)
        graph, best = case.graph, reference.optimum(case.out, case.threshold)
        exact = gputss.solve(graph, case.threshold, "exact", threads=1)
        assert gputss.lower_bound(graph, case.threshold, threads=1) <= best == exact.size and exact.optimal
        for algorithm in HEURISTICS:
            assert gputss.solve(graph, case.threshold, algorithm, iterations=1, threads=1).size >= best


@pytest.mark.parametrize("block", [0, pytest.param(1, marks=pytest.mark.thorough)])
def test_the_linear_program_alone_never_passes_the_optimum(block, no_enumeration):
    total_bound = total_best = 0
    for seed in range(300 * block, 300 * block + 300):
        case = random_case(seed, 5 + seed % 8)
        bound, best = (
            gputss.lower_bound(case.graph, case.threshold, threads=1),
            reference.optimum(case.out, case.threshold),
        )
        assert bound <= best
        total_bound, total_best = total_bound + bound, total_best + best
    assert total_bound > 0.9 * total_best


@pytest.mark.thorough
def test_the_integer_program_alone_proves_the_optimum(no_enumeration, monkeypatch):
    monkeypatch.setattr("gputss.algorithms.exact.FIRST_PATIENCE", 0)
    monkeypatch.setattr("gputss.algorithms.exact.RELAXATION_ROUNDS", 0)
    used = 0
    for seed in range(400):
        case = random_case(seed, 8 + seed % 6)
        result = case.solve("exact", threads=1, time_limit=60)
        assert result.optimal and result.size == reference.optimum(case.out, case.threshold)
        used += result.iterations > 0
    assert used > 40


@settings(max_examples=300)
@given(cases(14), seeds)
def test_a_pieces_optimum_matches_brute_force(case, seed):
    generator, problem = np.random.default_rng(seed), case.numbered
    members, piece = vertices(generator.permutation(case.size)[:10]), new_piece(case.size)
    load(piece, problem.sources, problem.threshold, members)
    expected = reference.piece_optimum(case.out, case.threshold, members.tolist())
    assert optimum(piece, len(members), 10**6) == (expected, True)
    assert optimum(piece, len(members), int(generator.integers(5)))[0] <= expected


@settings(max_examples=40)
@given(cases(9))
def test_every_constraint_is_true(case):
    with Workers(1) as workers:
        proof = prover.Prover(
            case.numbered.restricted(vertices(range(case.size)), np.maximum(case.numbered.threshold, 1)),
            workers,
            0,
            RUNNING,
        )
        proof.step()
        if case.size:
            proof.exclude(vertices([]))
    threshold = [max(value, 1) for value in case.threshold]
    for chosen in itertools.product((0, 1), repeat=case.size):
        meets_all = (proof.covering.matrix @ np.array(chosen, int) >= proof.covering.demand).all()
        assert meets_all or not reference.is_target_set(case.out, threshold, np.flatnonzero(chosen).tolist())


def test_a_hub_with_cheap_leaves_is_bounded_exactly():
    problem = gputss.Problem(nx.star_graph(200), [120] + [1] * 200, costs=[500] + [2] * 200)
    assert gputss.lower_bound(problem) == 240


@given(cases(11))
def test_the_counting_bound_holds(case):
    assert counting_bound(case.numbered) <= reference.optimum(case.out, case.threshold)


@given(seeds)
def test_no_dual_values_whatever_can_raise_the_bound(seed):
    generator = np.random.default_rng(seed)
    matrix = (generator.random((8, 7)) < 0.3).astype(np.int64)
    demand = generator.integers(0, matrix.sum(axis=1) + 1)
    choices = (np.arange(128)[:, None] >> np.arange(7)) & 1
    best = choices[(choices @ matrix.T >= demand).all(axis=1)].sum(axis=1).min()
    for duals in (generator.normal(0.5, 1, 8), np.full(8, 1 + 1e-7), np.array([np.nan, np.inf] * 4)):
        assert certified_bound(sparse.csr_array(matrix), demand, duals, np.ones(7, int)) <= best


def test_separate_groups_of_constraints_are_each_rounded_up():
    triangle = np.array([[1, 1, 0], [0, 1, 1], [1, 0, 1]])
    assert (
        certified_bound(
            sparse.csr_array(sparse.block_diag([triangle] * 2)), np.ones(6, np.int64), np.full(6, 0.5), np.ones(6, int)
        )
        == 4
    )


def test_karate_is_proved():
    graph = nx.karate_club_graph()
    for result in (
        gputss.solve(graph, algorithm="exact"),
        gputss.solve(graph, algorithm="brkga", bound=True, time_limit=600),
    ):
        assert (result.size, result.lower_bound, result.gap, result.optimal, result.stopped_by) == (
            3,
            3,
            0,
            True,
            "optimal",
        )


def test_exact_returns_its_set_and_bound_at_the_time_limit(hands, monkeypatch):
    def slow_step(proof, step=prover.Prover.step):
        step(proof)
        hands.now += 200

    monkeypatch.setattr(prover.Prover, "step", slow_step)
    result = gputss.solve(clustered(), algorithm="exact", time_limit=500)
    assert result.stopped_by == "time_limit" and not result.optimal
    assert result.gap == (result.size - result.lower_bound) / result.size


def test_a_bound_cut_off_at_once_is_still_valid():
    graph = clustered(5_000, 20_000)
    assert 0 <= gputss.lower_bound(graph, time_limit=0.001) <= gputss.solve(graph, algorithm="mdg+rev").size


def test_a_large_integer_program_runs_in_a_process_that_can_be_stopped(monkeypatch):
    monkeypatch.setattr(integer, "LARGE_ENTRIES", 0)
    triangle = np.array([0, 2, 4, 6]), np.array([0, 1, 1, 2, 0, 2]), np.ones(6), np.ones(3)
    bound, covers = integer.solve_integer(np.ones(3), triangle, 3, 60, lambda: False)
    assert bound == len(covers[-1]) == 2
    assert integer.solve_integer(np.ones(3), triangle, 3, 60, lambda: True) == (0, [])


@pytest.mark.quick
def test_an_error_in_a_callback_surfaces():
    def should_stop():
        raise LookupError("in a callback")

    matrix = sparse.csr_array(np.random.default_rng(0).random((60, 40)) < 0.2, dtype=np.int64)
    program = Covering(np.ones(40, np.int64), should_stop)
    program.add_matrix(matrix, np.ones(60, np.int64))
    for solve in (program.relax, lambda: program.solve_integer(40, 60)):
        with pytest.raises(LookupError, match="in a callback"):
            solve()


@pytest.mark.quick
def test_highs_solves_both_programs():
    # Each edge of the Petersen graph needs an end: 5 in halves, and 6 in whole numbers.
    matrix = sparse.csr_array(nx.incidence_matrix(nx.petersen_graph()).T, dtype=np.int64)
    program = Covering(np.ones(10, np.int64), lambda: False)
    program.add_matrix(matrix, np.ones(15, np.int64))
    bound, covers = program.solve_integer(10, 60)
    assert (program.relax(), bound, len(covers[-1])) == (5, 6, 6)


@pytest.mark.parametrize("costs", [[2_000_000, 2_000_001], [10**12, 10**12 + 1], [2_000_000, 2_000_002]])
def test_the_integer_bound_never_passes_the_optimum_where_costs_are_fine(costs):
    either = np.array([0, 2]), np.array([0, 1]), np.ones(2), np.ones(1)
    bound, covers = integer.solve_integer(np.array(costs, float), either, costs[1], 60, lambda: False)
    assert bound <= costs[0] and covers[-1].tolist() == [0]
    assert integer.solve_integer(np.array(costs, float), either, costs[0], 60, lambda: False) == (costs[0], [])


def test_exact_still_proves_an_optimum_of_many_digits():
    costs = np.random.default_rng(0).integers(10**6, 10**7, 90)
    result = gputss.solve(gputss.Problem(nx.circular_ladder_graph(45), "fraction:1", costs), algorithm="exact")
    assert result.optimal


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.thorough
def test_the_first_order_method_comes_close_to_the_simplex(monkeypatch, seed):
    graph = nx.powerlaw_cluster_graph(150, 2, 0.8, seed)
    by_simplex, best = gputss.lower_bound(graph, threads=1), gputss.solve(graph, iterations=20).size
    monkeypatch.setattr("gputss.bounds.prover.LARGEST_SIMPLEX", 0)
    monkeypatch.setattr("gputss.bounds.prover.MOST_ROOTS", 30)
    assert 0.9 * by_simplex <= gputss.lower_bound(graph, threads=2) <= best


@pytest.mark.quick
def test_the_first_order_method_leaves_the_constraints_as_they_are():
    """Their indices are unsorted, and a bound is certified against them afterwards."""
    matrix = sparse.csr_array((np.array([3, 1]), np.array([1, 0], np.int32), np.array([0, 2], np.int32)), (1, 2))
    improved(matrix, np.array([3]), np.ones(2), (np.zeros(2), np.zeros(1)), 5, lambda: False)
    assert matrix.toarray().tolist() == [[1, 3]]
