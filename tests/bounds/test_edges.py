"""The bound from the rule that an edge helps only one of its ends."""

import highspy
import networkx as nx
import numpy as np
from cases import RUNNING, seeds
from general import general_case
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import sparse

import gputss
from gputss.bounds import integer
from gputss.bounds.counting import counted
from gputss.bounds.covering import certified_joint_bound
from gputss.bounds.edges import EdgeRule
from gputss.bounds.prover import Prover
from gputss.engine.workers import Workers


@given(seeds, st.integers(2, 8))
def test_no_prices_whatever_can_raise_the_bound(seed, size):
    case, generator = general_case(seed, size), np.random.default_rng(seed)
    case.required, case.options = set(), {k: v for k, v in case.options.items() if k not in ("coverage", "budget")}
    assume(case.best() is not None)
    problem = case.problem()
    rule, cost = EdgeRule(counted(problem.numbered)), problem.numbered.costs_of(np.arange(size))
    rows = sparse.csr_array((0, size), dtype=np.int64), np.empty(0, np.int64), np.empty(0)
    for prices in (*generator.uniform(-1, 9, (5, rule.edges)), np.full(rule.edges, np.inf)):
        assert problem.costs.value(certified_joint_bound(*rows, cost, rule, prices)) <= case.best()[1] + 1e-9


def test_it_closes_most_of_the_gap_where_thresholds_are_high():
    graph, generator = nx.gnm_random_graph(400, 1_400, seed=0), np.random.default_rng(0)
    thresholds = [int(generator.integers(max(degree // 2, 1), degree + 2)) for _, degree in graph.degree]
    problem = gputss.Problem(graph, thresholds, costs="random")
    cost = gputss.solve(problem, iterations=30, threads=1).cost
    with Workers(1) as workers:
        prover = Prover(problem.numbered, workers, 0, RUNNING)
        prover.price_edges()
        for _ in range(3):
            prover.step()
    assert 0.98 * cost < prover.bound <= cost


def test_infeasible_after_presolve_is_not_taken_for_a_proof(monkeypatch):
    status = integer.Model.getModelStatus

    def faulty(model):
        return status(model) if model.getOptionValue("presolve")[1] == "off" else highspy.HighsModelStatus.kInfeasible

    monkeypatch.setattr(integer.Model, "getModelStatus", faulty)
    one_of_two = np.array([0, 2]), np.array([0, 1]), np.ones(2), np.ones(1)
    bound, covers = integer.solve_integer(np.ones(2), one_of_two, 2, 10, lambda: False)
    assert bound == 1 and len(covers[-1]) == 1
