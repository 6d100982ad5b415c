import math

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from cases import clustered

import gputss
from gputss.problem.thresholds import resolve


@pytest.fixture
def graph():
    """Degrees 3, 2, 2, 1, 0."""
    source = nx.Graph([("a", "b"), ("a", "c d"), ("a", "007"), ("b", "c d")])
    source.add_node("NA")
    nx.set_node_attributes(source, {"a": 1, "b": 2, "c d": 0, "007": 1, "NA": 0}, "need")
    nx.set_node_attributes(source, {"a": 1}, "rare")
    return gputss.as_graph(source)


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("majority", [2, 1, 1, 1, 0]),
        ("strict-majority", [2, 2, 2, 1, 1]),
        ("constant:2", [2, 2, 2, 1, 0]),
        ("constant:" + "9" * 30, [3, 2, 2, 1, 0]),
        (2, [2, 2, 2, 1, 0]),
        ("fraction:1/3", [1, 1, 1, 1, 0]),
        ("attribute:need", [1, 2, 0, 1, 0]),
        (lambda degree: math.isqrt(degree), [1, 1, 1, 1, 0]),
        (np.array([0, 1, 2, 2**40, 0]), [0, 1, 2, 2, 0]),
        ({"NA": 0, "007": 1, "c d": 2, "b": 1.0, "a": 3}, [3, 1, 2, 1, 0]),
        (pd.Series({"NA": 0, "007": 1, "c d": 2, "b": 1, "a": 3}), [3, 1, 2, 1, 0]),
    ],
)
def test_rules(graph, rule, expected):
    assert resolve(graph, rule).tolist() == expected


def test_fractions_are_exact_at_the_boundary():
    assert resolve(gputss.as_graph(nx.star_graph(25)), "fraction:0.28")[0] == 7


def test_random_thresholds_follow_their_seed_and_span_the_degree():
    graph = clustered()
    degree, drawn = np.diff(graph.csr.start), resolve(graph, "random:1")
    assert drawn.tolist() == resolve(graph, "random:1").tolist() != resolve(graph, "random:2").tolist()
    assert set(drawn[degree == 4]) == {1, 2, 3, 4}


def test_directed_thresholds_count_in_neighbours():
    graph = gputss.as_graph([(1, 4), (2, 4), (3, 4), (4, 5)], directed=True)
    assert resolve(graph, "majority").tolist() == [0, 0, 0, 2, 1]


@pytest.mark.parametrize(
    "text",
    [
        "a 1\nb 2\nc d 0\n007 1\nNA 0\n",
        'vertex,threshold\r\na,1\r\nb,2.0\r\n"c d",0\r\n007,1\r\nNA,0\r\n',
        "\ufeff# made today\nNA\t0\n007\t1\nc d\t0\nb\t2\n\na\t1",
        '{"a": 1, "b": 2, "c d": 0, "007": 1, "NA": 0}',
    ],
)
def test_files(graph, write, text):
    path = write(text)
    for rule in (path, str(path), f"file:{path}"):
        assert resolve(graph, rule).tolist() == [1, 2, 0, 1, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a 1\nzz 2\n", "line 2: graph has no vertex labelled 'zz'"),
        ("a 1\nb -2\n", "line 2: .*vertex 'b'.*-2"),
        ("a 1\na 2\n", "line 2: vertex 'a' has two"),
        ("a 1\n", "no threshold for vertex 'b'"),
    ],
)
def test_faulty_files(graph, write, text, message):
    with pytest.raises(gputss.InputError, match=message):
        resolve(graph, write(text))


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("most", "unknown threshold 'most'"),
        ("constant:-1", "whole number"),
        ("fraction:30", "from 0 to 1"),
        ("fraction:1e-99999999", "from 0 to 1"),
        ("constant:" + "9" * 5_000, "whole number"),
        (0.5, "ambiguous"),
        ("attribute:age", "it has: need, rare"),
        ("attribute:rare", "no threshold for vertex 'b'"),
        ({"zz": 1}, "no vertex labelled 'zz'"),
        ([1, 1, -1, 1, 1], "vertex 'c d' is -1"),
        (lambda degree: degree / 2, "vertex 'a' is 1.5"),
        ([1, 2], "expected 5 thresholds"),
    ],
)
def test_faulty_rules(graph, rule, message):
    with pytest.raises(gputss.InputError, match=message):
        resolve(graph, rule)


def test_a_degree_view_is_read_by_label_and_a_graphs_method_is_refused():
    star = nx.star_graph(3)
    assert resolve(gputss.as_graph(star), star.degree).tolist() == [3, 1, 1, 1]
    with pytest.raises(gputss.InputError, match="takes a vertex"):
        resolve(gputss.as_graph(star), igraph.Graph.Star(4).degree)
