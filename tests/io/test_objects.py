import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from cases import edge_set
from scipy import sparse

import gputss

pytestmark = pytest.mark.quick

ARCS = [(0, 1), (1, 2), (3, 2)]
COLUMNS = {"weight": [5, 5, 5], "Target": [1, 2, 2], "Source": [0, 1, 3]}


@pytest.mark.parametrize(
    "source",
    [
        ARCS,
        [(*arc, 0.5) for arc in ARCS],
        np.array(ARCS, np.uint8),
        np.array(ARCS, float),
        nx.MultiDiGraph(ARCS * 2),
        igraph.Graph(ARCS, directed=True),
        sparse.coo_matrix(([1, 2, 3, 0], ([0, 1, 3, 0], [1, 2, 2, 3])), shape=(4, 4)),
        pd.DataFrame(COLUMNS),
        pd.DataFrame(ARCS).astype({0: "uint64", 1: "category"}),
        pl.DataFrame(COLUMNS),
        pl.LazyFrame(COLUMNS),
    ],
    ids=lambda source: type(source).__name__,
)
def test_objects(source):
    assert edge_set(gputss.as_graph(source, directed=True)) == set(ARCS)
    graph = gputss.as_graph(source)
    assert edge_set(graph) == set(map(frozenset, ARCS)) and graph.labels == [0, 1, 2, 3]
    assert gputss.solve(source).size == 1


def test_labels_stay_the_users_own():
    grid = nx.grid_2d_graph(3, 3)
    grid.add_node("alone")
    result = gputss.solve(grid, "strict-majority")
    assert "alone" in result.target_set and set(result.target_set) <= set(grid)
    assert gputss.as_graph(igraph.Graph.TupleList([("a", "b")])).labels == ["a", "b"]
    assert gputss.as_graph([(1, "1"), ("1", 2**70)]).labels == [1, "1", 2**70]
    assert gputss.as_graph(np.array([[2**64 - 1, 1]], np.uint64)).labels == [1, 2**64 - 1]
    assert gputss.as_graph(pl.DataFrame({"a": ["NA"], "b": ["007"]})).labels == ["007", "NA"]


def test_direction_is_reported_when_it_is_lost_or_absent(caplog):
    gputss.as_graph(nx.DiGraph(ARCS))
    assert "read as undirected" in caplog.text
    assert edge_set(gputss.as_graph(nx.Graph([(0, 1)]), directed=True)) == {(0, 1), (1, 0)}
    assert gputss.as_graph(gputss.as_graph(ARCS, directed=True), directed=False).num_edges == 3


def test_the_fingerprint_ignores_edge_order_and_nothing_else():
    prints = [
        gputss.as_graph(edges).fingerprint for edges in (ARCS, ARCS[::-1], [*ARCS, (0, 2)], [(0, 1), (1, 2), (4, 2)])
    ]
    assert prints[0] == prints[1] and len({*prints, gputss.as_graph(ARCS, directed=True).fingerprint}) == 4


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (42, "cannot take a int"),
        ({1: [2]}, "cannot take a dict"),
        ([(1, 2), 3], "edge 1 is 3"),
        ([(1, None)], "edge 0 lacks a label"),
        ([([1], 2)], "label cannot be used"),
        (np.ones((4, 3)), r"shape \(edges, 2\)"),
        (np.array([[1, np.nan]]), "lacks a label"),
        (sparse.csr_array((2, 3)), "square"),
        (pd.DataFrame({"a": ["x", None], "b": ["y", "z"]}), "row 1: .* no value in column 'a'"),
        (pl.DataFrame({"a": [1, None], "b": [2, 3]}), "row 1: .* no value"),
    ],
)
def test_faults(source, message):
    with pytest.raises(gputss.InputError, match=message):
        gputss.as_graph(source)


def test_names(write):
    assert gputss.as_graph(nx.Graph(ARCS, name="team")).name == "team"
    assert {
        gputss.as_graph(source, name="x").name for source in (write("1 2\n"), "example", gputss.as_graph(ARCS))
    } == {"x"}


def test_a_vertex_list_adds_isolated_vertices_and_sets_the_order():
    graph = gputss.as_graph(pd.DataFrame(COLUMNS), vertices=[9, 3, 2, 1, 0])
    assert graph.labels == [9, 3, 2, 1, 0] and edge_set(graph) == set(map(frozenset, ARCS))
    with pytest.raises(gputss.InputError, match="vertex 3 is not in the vertex list"):
        gputss.as_graph(ARCS, vertices=range(3))
