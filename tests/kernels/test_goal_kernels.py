"""The kernels for costs, weights and partial goals, against the plain solution in tests/support/general.py."""

import numpy as np
import pytest
from cases import RUNNING, seeds, vertices
from general import general_case
from hypothesis import given
from hypothesis import strategies as st

from gputss.algorithms.search.passes.pricing import edge_numbers
from gputss.kernels.cpu.adjacency import weight
from gputss.kernels.cpu.bounds.exhaust import exhaust
from gputss.kernels.cpu.search.grow import Appraisal, appraise, take
from gputss.kernels.cpu.search.market import shop
from gputss.kernels.cpu.spreading.cascade import new_cascade, restart
from gputss.kernels.cpu.terms import ANY_COST

solvable = st.builds(general_case, seeds, st.integers(1, 8)).filter(lambda case: case.best() is not None)


@given(solvable)
def test_exhausting_finds_the_best_set(case):
    problem = case.problem()
    numbered = problem.numbered
    found, complete = exhaust(
        numbered.graph, numbered.threshold, numbered.terms, numbered.by_priority, -1, ANY_COST, 10**9, RUNNING
    )
    assert complete and case.standing(problem.with_required(found).tolist()) == case.best()


@given(solvable)
def test_growing_goes_by_the_true_gain_for_each_cost(case):
    problem = case.problem()
    graph, _, threshold = problem.numbered.arrays
    state, merit = new_cascade(threshold), np.empty(len(threshold), np.float32)
    tail, appraisal = (
        restart(graph, threshold, state),
        Appraisal(problem.numbered.terms, 0.0, 20_000, 0.5, threshold.copy()),
    )
    appraise(graph, state, tail, ANY_COST, appraisal, merit, RUNNING)
    before = case.active(case.required)
    for vertex in case.graph:
        gain = sum(case.reward[v] for v in case.active({vertex, *before}) - before) / problem.rewards.unit
        expected = 0 if vertex in case.forbidden else gain / (case.cost[vertex] / problem.costs.unit + 0.01)
        assert merit[vertex] == pytest.approx(float(expected), rel=1e-5)
    chosen = vertices(case.graph)
    count, tail, _ = take(graph, state, tail, 20, ANY_COST, chosen, merit, appraisal)
    assert set(state.trail[:tail].tolist()) == case.active({*before, *chosen[:count].tolist()})
    assert problem.numbered.cost(chosen[:count]) <= 20


@given(solvable, seeds)
def test_each_vertex_buys_its_cheapest_edges_or_becomes_a_seed(case, seed):
    problem, generator = case.problem().numbered, np.random.default_rng(seed)
    sources, edge_of, cost = problem.sources, edge_numbers(problem), problem.costs_of(vertices(case.graph))
    price = (generator.random(len(edge_of)) * np.median(cost)).astype(np.float32) + 1
    buyers, seeded = np.zeros(len(price), np.int32), np.empty(problem.size, np.bool_)
    scratch = np.arange(len(edge_of), dtype=np.uint32), np.empty(problem.size, np.float32)
    shop(sources, problem.threshold, cost, edge_of, price, *scratch, buyers, seeded)
    expected, number = np.zeros_like(buyers), {}
    for vertex, need in enumerate(problem.threshold):
        own, bought = range(sources.start[vertex], sources.start[vertex + 1]), []
        for arc in sorted(own, key=lambda arc: price[edge_of[arc]] / max(weight(sources, arc), 1)):
            assert number.setdefault(frozenset([vertex, sources.neighbours[arc]]), edge_of[arc]) == edge_of[arc]
            if need > 0:
                bought.append(edge_of[arc])
                need -= weight(sources, arc)
        assert seeded[vertex] == (need > 0 or price[bought].sum() > cost[vertex])
        expected[bought] += not seeded[vertex]
    assert buyers.tolist() == expected.tolist() and len(set(number.values())) == len(number)
