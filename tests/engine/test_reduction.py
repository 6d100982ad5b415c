import networkx as nx
import numpy as np
import pytest
import reference
from cases import RUNNING, Case, cases, clustered, random_case, vertices
from hypothesis import given, settings

from gputss.engine import reduction
from gputss.engine.reduction import reduce
from gputss.kernels.cpu.reducing.cluster import community_order
from gputss.kernels.cpu.reducing.dominate import dominant_seeds
from gputss.kernels.cpu.reducing.reduce import FORCED, OPEN, components, settle


def adjacency(problem):
    start, neighbours = problem.graph
    return [set(neighbours[start[v] : start[v + 1]].tolist()) for v in range(problem.size)]


def cliquish_case(seed):
    """Overlapping cliques are full of twins. In the directed ones, some arcs are one-way."""
    generator = np.random.default_rng(seed)
    size, directed = int(generator.integers(4, 12)), bool(seed % 3 == 0)
    arcs = np.zeros((size, size), np.bool_)
    for _ in range(generator.integers(2, 7)):
        clique = generator.choice(size, generator.integers(2, 5), replace=False)
        arcs[np.ix_(clique, clique)] = True
    np.fill_diagonal(arcs, False)
    arcs &= generator.random((size, size)) < (0.85 if directed else 1)
    degree = arcs.sum(axis=0)
    threshold = ((degree + 1) // 2, degree, degree - generator.integers(0, 3, size))[generator.integers(3)]
    return Case([set(np.flatnonzero(row).tolist()) for row in arcs], np.maximum(threshold, 1).tolist(), directed)


@settings(max_examples=400)
@given(cases(11))
def test_settling_vertices_keeps_the_optimum(case):
    whole = case.numbered
    fate, need = settle(*whole.arrays, not whole.directed, whole.costs)
    rest = whole.restricted(vertices(np.flatnonzero(fate == OPEN)), need)
    inner = reference.optimum(adjacency(rest), rest.threshold)
    assert (fate == FORCED).sum() + inner == reference.optimum(case.out, case.threshold)
    assert ((rest.threshold > 0) & (rest.threshold <= np.diff(rest.sources.start))).all()


@pytest.mark.thorough
def test_some_smallest_set_holds_all_the_dominant_seeds():
    found = 0
    for seed in range(800):
        case = cliquish_case(seed)
        forced = dominant_seeds(*case.numbered.arrays, RUNNING)
        with_them = np.where(forced, case.size, case.threshold)
        assert reference.optimum(case.out, with_them) == reference.optimum(case.out, case.threshold)
        found += forced.any()
    assert found > 400


def test_all_reductions_together_keep_the_optimum(monkeypatch):
    monkeypatch.setattr(reduction, "EXACT_STEPS", 0)
    for seed in range(400):
        case = cliquish_case(seed) if seed % 2 else random_case(seed, 11)
        core = reduce(case.numbered, RUNNING)
        inner = reference.optimum(adjacency(core.rest), core.rest.threshold)
        assert len(core.settled_seeds) + inner == reference.optimum(case.out, case.threshold)
        assert case.accepts(core.lift(core.rest.mdg_set()))


@settings(max_examples=300)
@given(cases(11))
def test_small_components_are_solved_exactly(case):
    core = reduce(case.numbered, RUNNING)
    assert core.rest.size == 0 and case.accepts(core.settled_seeds)
    assert len(core.settled_seeds) == reference.optimum(case.out, case.threshold)


def test_many_small_components_share_a_budget_until_a_bound_asks_for_more():
    grids = nx.disjoint_union_all([nx.grid_2d_graph(4, 4)] * 400)
    case = Case([set(grids[v]) for v in grids], [2] * len(grids), False)
    core = reduce(case.numbered, RUNNING)
    assert core.rest.size > 0
    assert len(core.without_small_components(RUNNING).settled_seeds) == 4 * 400


@given(cases())
def test_components_match_networkx(case):
    problem = case.numbered
    order, component = components(problem.graph, problem.sources, not problem.directed)
    expected = nx.weakly_connected_components(nx.DiGraph(dict(enumerate(map(list, case.out)))))
    assert {frozenset(np.flatnonzero(component == c).tolist()) for c in set(component)} == set(map(frozenset, expected))
    assert sorted(order) == list(range(case.size)) and (np.diff(component[order]) >= 0).all()


@given(cases(60))
def test_the_community_order_holds_every_vertex_once(case):
    assert sorted(community_order(case.numbered.graph, RUNNING)) == list(range(case.size))


@pytest.mark.parametrize("seed", range(3))
def test_the_community_order_keeps_most_edges_inside_a_region(seed):
    graph = clustered(8_000, 40_000, seed)
    region = np.argsort(community_order(graph.csr, RUNNING)) * 16 // graph.num_vertices
    assert np.mean(np.repeat(region, np.diff(graph.csr.start)) == region[graph.csr.neighbours]) > 0.6
