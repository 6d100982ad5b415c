import networkx as nx
import pandas as pd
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


TIES = "village,from,to,strength\na,1,2,3\na,2,3,4\nb,1,2,5\n"


def test_a_column_of_weights_may_have_any_name(write):
    path = write(TIES, "ties.csv")
    assert set(gputss.split(path, by="village", weights="strength")["a"].graph.weights) == {3, 4}
    assert set(gputss.pool(path, by="village", weights="strength").graph.weights) == {3, 4, 5}


@pytest.mark.parametrize(
    ("parts", "thresholds"),
    [
        ({"fractions": "{}"}, [0, 2, 1, 1, 0]),
        ({"thresholds": "fractions={}"}, [0, 2, 1, 1, 0]),
        ({"fractions": "positive:{}"}, [1, 2, 1, 1, 1]),
        ({"thresholds": "{}"}, [1, 0, 1, 0, 1]),
        ({"thresholds": "positive:{}"}, [1, 1, 1, 1, 1]),
    ],
)
def test_split_and_pool_take_the_same_thresholds_from_a_table(parts, thresholds, write):
    rows = "village,id,acceptance,fraction,threshold\na,1,1,0,1\na,2,0.1,1,0\na,3,1,1,1\nb,1,1,1,0\nb,2,1,0,1\n"
    ties, parts = write(TIES, "ties.csv"), {key: text.format(write(rows, "people.csv")) for key, text in parts.items()}
    problems = gputss.split(ties, by="village", **parts).values()
    assert [each for problem in problems for each in problem.stated.threshold] == thresholds
    assert list(gputss.pool(ties, by="village", **parts).stated.threshold) == thresholds


def test_a_pool_keeps_people_without_ties_and_names_a_group_without_any(write, caplog):
    ties = write(TIES, "ties.csv")
    people = write("village,id,cost\na,1,1\na,2,1\na,3,1\na,4,7\nb,1,1\nb,2,1\nc,1,1\n", "people.csv")
    assert gputss.verify(gputss.pool(ties, by="village", costs=people), [("a", 4)]).cost == 7
    gputss.pool(ties, by="village", vertices=f"{people}:id")
    assert "village c is left out" in caplog.text


def test_a_pool_warns_only_of_its_own_thresholds(write, caplog):
    costs = write("village,id,cost\na,1,1\na,2,1\na,3,1\nb,1,1\nb,2,1\n", "people.csv")
    gputss.pool(write(TIES, "ties.csv"), by="village", directed=True, thresholds="positive:1", costs=costs)
    assert "threshold 0" not in caplog.text


@pytest.mark.parametrize("make", [gputss.split, gputss.pool])
def test_forbidden_people_of_an_unknown_group_are_named(make, write, caplog):
    make(write(TIES, "ties.csv"), by="village", forbidden=write("village,id\nA,2\n", "out.csv"))
    assert "village A, as there is no such graph" in caplog.text


def test_one_name_in_two_types_is_one_group():
    ties = pd.DataFrame({"village": [1, "1", " 1", 2], "from": [1, 2, 3, 1], "to": [2, 3, 4, 2]})
    assert {name: each.graph.num_edges for name, each in gputss.split(ties, by="village").items()} == {"1": 3, "2": 1}


def test_two_groups_with_one_value_label_are_refused(tmp_path):
    ties = pd.DataFrame({"village": [1, 2], "source": [1, 1], "target": [2, 3]})
    ties.to_stata(path := tmp_path / "ties.dta", write_index=False, value_labels={"village": {1: "Ash", 2: "Ash"}})
    with pytest.raises(InputError, match="both called 'Ash'"):
        gputss.split(path, by="village")
