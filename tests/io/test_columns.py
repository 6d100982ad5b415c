"""Which column a part is taken from, and how its numbers are read."""

import json

import networkx as nx
import pandas as pd
import pytest
from cases import arc_weights

import gputss
from gputss.output.result_files import write_result

PATH = nx.path_graph("ABC")


def people(header, *columns, delimiter=",", labels="ABC"):
    rows = zip(labels, *(column.split("|") for column in columns), strict=True)
    return header.replace(",", delimiter) + "\n" + "".join(delimiter.join(row) + "\n" for row in rows)


def costs(source):
    return gputss.Problem(PATH, costs=source).statement.costs.values.tolist()


@pytest.mark.parametrize(
    ("content", "column"),
    [
        (people("name,age,Cost,cost_center", "1|2|3", "5|6|7", "8|8|9"), "Cost"),
        (people("name,age,training_cost", "1|2|3", "5|6|7"), "training_cost"),
        (people("name,age,Cost (USD)", "1|2|3", "5|6|7"), "Cost (USD)"),
        (
            people("name,mail,joined,price,notes", "a1@x|b@x|c@x", "2020-01-02|2020-01-03|2021-01-01", "5|6|7", "||"),
            "price",
        ),
    ],
)
def test_the_column_that_was_taken_is_named(write, caplog, content, column):
    assert costs(write(content)) == [5, 6, 7]
    assert f"took the costs from column {column!r}" in caplog.text


@pytest.mark.parametrize("prices", ["5|6|7", "5||7", "5|NA|7", "$5|$6|$7", "5|free|ask", "5 apples|6 apples|7 apples"])
def test_another_column_that_could_be_meant_is_never_passed_over(write, prices):
    with pytest.raises(gputss.InputError, match=r"line 1: .*'age', 'price'.*graph.txt:COLUMN"):
        costs(write(people("name,age,price", "30|40|50", prices)))


@pytest.mark.parametrize("header", ["name,cost_center,price", "name,unit_cost,total_cost", "name,cost,Cost"])
def test_like_names_settle_nothing(write, header):
    with pytest.raises(gputss.InputError, match="cannot tell which column"):
        costs(write(people(header, "1|2|3", "5|6|7")))


def test_every_part_can_name_its_column(write, cli):
    columns = "1|2|1", "$5|$6|$7", "2|3|4", "90%|80%|100%", "0.1|0|0", "yes|no|no", "0|0|1"
    path = write(people("who,need,price,gain,yes,doubt,chosen,barred", *columns), "p.csv")
    flags = dict(
        zip(
            ["threshold", "costs", "rewards", "acceptance", "noise", "required", "forbidden"],
            ["need", "price", "gain", "yes", "doubt", "chosen", "barred"],
            strict=True,
        )
    )
    words = [word for flag, column in flags.items() for word in (f"--{flag}", f"{path}:{column}")]
    parts = json.loads(cli("info", write("A B\nB C\n"), *words, "--json").out)["parts"]
    assert [part["total"] for part in parts.values()] == pytest.approx([4, 18, 9, 2.7, 0.1, 1, 1])
    assert (parts["costs"]["column"], parts["costs"]["least"], parts["costs"]["most"]) == ("column 'price'", 5, 7)
    assert (parts["required"]["source"], parts["forbidden"]["source"]) == ("A", "C")
    assert "column 'gain'" in cli("info", write("A B\nB C\n"), *words).out
    assert costs(f"{path}:3") == costs(f"file:{path}:PRICE") == costs(f"{path}:who,price") == [5, 6, 7]
    with pytest.raises(gputss.InputError, match=r"no column 'prize' among .*did you mean 'price'"):
        costs(f"{path}:prize")


def test_sheets_and_stata_files(tmp_path):
    frame = pd.DataFrame({"name": list("ABC"), "age": [3, 2, 1], "price": [5, 6.5, 7]})
    frame.to_stata(tmp_path / "p.dta")
    with pd.ExcelWriter(tmp_path / "p.xlsx") as book:
        frame.to_excel(book, sheet_name="now")
        frame.assign(price=1).to_excel(book, sheet_name="then")
    assert costs(f"{tmp_path}/p.dta:price") == costs(f"{tmp_path}/p.xlsx:now:price") == [5, 6.5, 7]
    with pytest.raises(gputss.InputError, match=r"name it as .*p.xlsx:NAME:COLUMN \(now, then\)"):
        costs(tmp_path / "p.xlsx")


def test_a_column_headed_as_another_part_is_warned_of(write, caplog):
    gputss.Problem(PATH, rewards=write(people("id,cost", "5|6|7")))
    assert "took the rewards from column 'cost', though it is headed as the costs are" in caplog.text


@pytest.mark.parametrize(
    ("column", "delimiter", "expected"),
    [
        ('$120.00|"$1,300.50"|$ 7', ",", [120, 1300.5, 7]),
        ('120|"1,300"|7', ",", [120, 1300, 7]),
        ("120,50 €|1.300,00 €|7 €", ";", [120.5, 1300, 7]),
        ("1.300|1.300.000|7", ";", [1300, 1_300_000, 7]),
        ("1.300|0,5|7", ";", [1300, 0.5, 7]),
        ("1.300|0.5|7", ";", [1.3, 0.5, 7]),
        ("1.300|2.000|7.250", ",", [1.3, 2, 7.25]),
        ("CHF 1'300.-|CHF 5|7", ";", [1300, 5, 7]),
        ("1 300|1\u202f200,5|7", ";", [1300, 1200.5, 7]),
        ("₹1,20,000|₹5|₹7", ";", [120_000, 5, 7]),
        ("12.5%|7 %|0", ",", [0.125, 0.07, 0]),
        ("1e3|.5|5.", ",", [1000, 0.5, 5]),
    ],
)
def test_amounts(write, column, delimiter, expected):
    assert costs(write(people("id,cost", column, delimiter=delimiter))) == expected


@pytest.mark.parametrize(
    ("column", "delimiter", "message"),
    [
        ("120|1.200|7", ",", "line 3: '1.200' could be 1200 or 1.2"),
        ("1.250|1.200|7.125", ";", "line 2: '1.250' could be 1250 or 1.25"),
        ("120|1,200|7", ";", "line 3: '1,200' could be 1200 or 1.2"),
        ("$1|€2|$3", ",", "line 3: .*another unit"),
        ("90%|80|70%", ",", "line 3: .*another unit"),
        ("0.5|0,5|7", ";", "line 3: .*decimal mark"),
        ("5|-$6|7", ",", "line 3: .*0 or more"),
        ("5|1.2.3|7", ",", "line 3: .*'1.2.3'"),
    ],
)
def test_doubtful_amounts(write, column, delimiter, message):
    with pytest.raises(gputss.InputError, match=message):
        costs(write(people("id,cost", column, delimiter=delimiter)))


def test_a_table_with_more_people_brings_them(write, caplog):
    path = write(people("id,cost", "5|6|7|8", labels="ABCD"))
    series = pd.Series([5, 6, 7, 8], list("ABCD"))
    for problem in (
        gputss.Problem(PATH, costs=path),
        gputss.Problem(PATH).replace(costs=path),
        gputss.Problem(PATH, costs=series),
    ):
        assert problem.graph.labels == list("ABCD") and problem.statement.costs.values.tolist() == [5, 6, 7, 8]
    assert "added 1 of its rows as vertices that have no edge: D" in caplog.text
    with pytest.raises(gputss.InputError, match="other parts have no value"):
        gputss.Problem(PATH, rewards=[1, 2, 3]).replace(costs=path)
    for labels in (["A", "B", "C", "Total"], ["A", "B", "c", "D"]):
        with pytest.raises(gputss.InputError, match=r"line \d: .*no vertex labelled"):
            costs(write(people("id,cost", "5|6|7|8", labels=labels)))


@pytest.mark.parametrize(
    "content", ["1\n2\n3\n9\n", "id\n9\n3\n2\n1\n", "age,pupil\n3,1\n3,2\n2,3\n3,9\n", "[1, 2, 3, 9]"]
)
def test_a_list_of_vertices(write, cli, content):
    graph, listed = write("1 2 5\n2 3 6\n"), write(content, "people.txt")
    assert json.loads(cli("info", graph, "--vertices", listed, "--json").out)["isolated"] == 1
    assert gputss.Problem(gputss.read_graph(graph, vertices=listed), weights=True).graph.labels == [1, 2, 3, 9]
    assert "lacks vertex 4" in cli("info", write("1 2\n3 4\n"), "--vertices", listed).err


def test_rows_that_begin_with_a_hash(write):
    assert costs(write("tag;cost;id\n#rain;5;A\n#sun;6;B\n#A;9;A\n#fog;7;C\n")) == [5, 6, 7]


def test_weights(write):
    graph = gputss.read_graph(write('from,to,year,paid\nA,B,2020,"$1,300"\n'), weights=True)
    assert arc_weights(graph)["A", "B"] == 1300 and "took the weights from column 'paid'" in graph.notes
    with pytest.raises(gputss.InputError, match="the weights could be in 'count', 'value'"):
        gputss.read_graph(write("from,to,count,value\nA,B,1,2\n"), weights=True)


def test_the_graph_after_the_flag_is_no_column(write, cli):
    assert json.loads(cli("info", "--weights", write("A B 3\n"), "--json").out)["parts"]["weights"]["total"] == 3


def test_shares_that_were_given_as_thresholds(write, caplog):
    shares = write(people("id,threshold", "0.5|0.9|1"), "shares.csv")
    with pytest.raises(gputss.InputError, match="--fractions"):
        gputss.Problem(PATH, shares)
    gputss.Problem([("A", "B", 1), ("C", "B", 0.0), ("B", "C", 1)], shares, weights=True, directed=True)
    assert "--fractions" not in caplog.text
    gputss.Problem([("A", "B", 4), ("B", "C", 2)], shares, weights=True)
    assert "--fractions" in caplog.text


@pytest.mark.parametrize("parts", [{"thresholds": "majority"}, {"fractions": "0.5"}])
@pytest.mark.parametrize("weights", [None, True])
def test_vertices_that_start_by_themselves(caplog, parts, weights):
    arcs, ((name, rule),) = [("h", "a", 0.5), ("a", "b", 2), ("b", "a", 0.25)], parts.items()
    assert gputss.solve(gputss.Problem(arcs, directed=True, weights=weights, **parts), algorithm="mdg").size == 0
    assert "threshold 0" in caplog.text and f"positive:{rule}" in caplog.text
    caplog.clear()
    problem = gputss.Problem(arcs, directed=True, weights=weights, **{name: f"positive:{rule}"})
    assert gputss.solve(problem, algorithm="mdg+rev").target_set == ["h"] and "threshold 0" not in caplog.text
    assert gputss.simulate(problem.replace(noise=0.1), [[]], trials=8)[0].mean == 0


@pytest.mark.parametrize("label", ["a\r\nb", "a\rb", "a\nb"])
@pytest.mark.parametrize("name", ["seeds.csv", "seeds.txt"])
def test_labels_with_line_breaks_come_back(tmp_path, label, name):
    graph = gputss.as_graph([(label, leaf) for leaf in "xyz"])
    write_result(gputss.solve(graph, algorithm="mdg"), tmp_path / name)
    assert gputss.read_seeds(tmp_path / name, graph) == [label]


def test_sets_take_the_column_that_is_headed_as_their_part(write):
    path = write(people("name,seed,Required,forbidden", "0|1|0", "x||", "no|no|yes"))
    problem = gputss.Problem(PATH, required=path, forbidden=path)
    assert (problem.required.tolist(), problem.forbidden.tolist()) == ([0], [2])
