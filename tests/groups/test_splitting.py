import networkx as nx
import pytest

import gputss
from gputss import InputError


def edges(graph):
    start, heads = graph.csr.start, graph.csr.neighbours
    return {
        frozenset((label, graph.labels[head]))
        for at, label in enumerate(graph.labels)
        for head in heads[start[at] : start[at + 1]]
    }


@pytest.mark.parametrize("from_file", [False, True])
def test_each_group_is_its_own_graph(villages, ties, files, from_file):
    problems = gputss.split("ties.csv" if from_file else ties.sample(frac=1, random_state=0), by="village")
    assert {name: edges(problem.graph) for name, problem in problems.items()} == {
        name: set(map(frozenset, graph.edges)) for name, graph in villages.items()
    }


def test_tables_about_people_are_split_too(people, files):
    parts = {"vertices": "people.csv:id", "costs": "people.csv:price", "forbidden": "people.csv:leader", "budget": 3}
    for name, problem in gputss.split("ties.csv", by="village", **parts).items():
        own = people[people.village == name].set_index("id")
        assert sorted(problem.graph.labels) == list(own.index)
        assert set(problem.graph.labels_of(problem.forbidden)) == set(own.index[own.leader == 1])
        assert [gputss.verify(problem, [person]).cost for person in own.index] == list(own.price)


def test_a_table_without_the_groups_is_refused_only_where_labels_repeat(ties, write):
    with pytest.raises(InputError, match="labels repeat"):
        gputss.split(ties, by="village", required=write("3\n", "seeds.txt"))
    apart = ties.assign(**{end: ties.village + ties[end].astype(str) for end in ("source", "target")})
    problems = gputss.split(apart, by="village", required=write("b3\n", "seeds.txt"))
    assert [problem.graph.labels_of(problem.required) for problem in problems.values()] == [[], ["b3"], []]


def test_a_group_without_a_problem_is_named_and_the_rest_go_on(people, files, caplog):
    people.loc[len(people)] = ["empty", 0, 1, 0, ""]
    people.loc[(people.village == "b") & (people.id == 2), "price"] = -1
    people.to_csv("people.csv", index=False)
    problems = gputss.split("ties.csv", by="village", vertices="people.csv:id", costs="people.csv:price", budget=35)
    assert list(problems) == ["a", "c"] and set(problems.left_out) == {"b", "empty"}
    assert "village b is left out" in caplog.text and "village a: too small for the budget" in caplog.text


def test_groups_that_were_not_asked_for_are_not_missed(files):
    problems = gputss.split("ties.csv", by="village", vertices="people.csv:id", where={"village": "b"})
    assert list(problems) == ["b"] and not problems.left_out


def test_an_unknown_column_is_an_error(ties):
    with pytest.raises(InputError, match="school"):
        gputss.split(ties, by="school")


def test_pooled_groups_lie_side_by_side(villages, people, files):
    problem = gputss.pool("ties.csv", by="village", vertices="people.csv:id", costs="people.csv:price", budget=4)
    apart = [nx.relabel_nodes(graph, {v: (name, v) for v in graph}) for name, graph in villages.items()]
    assert edges(problem.graph) == {frozenset(edge) for graph in apart for edge in graph.edges}
    for row in people[::7].itertuples():
        assert gputss.verify(problem, [(row.village, row.id)]).cost == row.price
