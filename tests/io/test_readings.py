"""Random graphs in each layout and source, with stray columns, and the account that is given of reading them."""

import csv
import io
import json
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from cases import edge_set, seeds
from hypothesis import given, settings
from hypothesis import strategies as st

import gputss
from gputss import InputError
from gputss.io.tables import text

STRAYS = {
    "year": lambda generator, count: generator.integers(2019, 2022, count),
    "village": lambda generator, count: np.sort(generator.integers(1, 4, count)),
    "kind": lambda generator, count: generator.choice(["kin", "work"], count),
    "score": lambda generator, count: generator.random(count).round(2) + 0.001,
    "when": lambda generator, count: 1_600_000_000 + generator.integers(0, 10**6, count),
    "row": lambda generator, count: np.arange(1, count + 1),
}


def random_graph(generator):
    graph = nx.gnm_random_graph(size := int(generator.integers(8, 25)), 2 * size, int(generator.integers(1 << 30)))
    graph.remove_nodes_from(list(nx.isolates(graph)))
    style = generator.choice(["{}", "10{}", "p{}", "Ann Lee{}"])
    return nx.relabel_nodes(graph, lambda vertex: style.format(vertex + 1))


def laid_out(graph, layout, generator):
    if layout == "edgelist":
        names = [("source", "target"), ("ego", "alter"), ("person", "friend")][generator.integers(3)]
        return pd.DataFrame(list(graph.edges), columns=names)
    if layout == "columns":
        table = pd.DataFrame([dict(enumerate([vertex, *graph[vertex]])) for vertex in graph]).fillna("")
        return table.set_axis(["id", *(f"friend{at}" for at in range(1, table.shape[1]))], axis=1)
    if layout == "cells":
        return pd.DataFrame({"person": list(graph), "friends": [";".join(graph[vertex]) for vertex in graph]})
    return nx.to_pandas_adjacency(graph, dtype=int).reset_index(names="")


def stored(table, source, folder):
    if source == "frame":
        return table
    path = folder / f"table.{source}"
    writers = {
        "csv": lambda: table.to_csv(path, index=False),
        "tsv": lambda: table.to_csv(path, index=False, sep="\t", quoting=csv.QUOTE_NONNUMERIC),
        "bare": lambda: table.to_csv(path, index=False, sep=";", header=False),
        "xlsx": lambda: table.to_excel(path, index=False),
        "dta": lambda: table.to_stata(path, write_index=False),
        "parquet": lambda: table.to_parquet(path),
    }
    writers[source]()
    return path


@settings(max_examples=150)
@given(
    seeds,
    st.sampled_from(["edgelist", "columns", "cells", "matrix"]),
    st.sampled_from(["csv", "tsv", "bare", "xlsx", "dta", "parquet", "frame"]),
)
def test_a_graph_is_read_right_or_the_doubt_is_named(tmp_path, seed, layout, source):
    generator = np.random.default_rng(seed)
    graph = random_graph(generator)
    table = laid_out(graph, layout, generator)
    if source in ("bare", "dta") and layout != "edgelist":
        source = "csv"
    strays = [] if layout == "matrix" else generator.permutation(list(STRAYS))[: generator.integers(3)].tolist()
    for name in strays:
        table.insert(int(generator.integers(table.shape[1] + 1)), name, STRAYS[name](generator, len(table)))
    try:
        found = gputss.as_graph(stored(table, source, tmp_path))
    except InputError as error:
        assert strays and "--columns" in str(error)
        return
    notes = " ".join(found.notes)
    if {frozenset(map(str, edge)) for edge in edge_set(found)} == set(map(frozenset, graph.edges)):
        assert found.reading.roles.count("unused") == len(strays)
        assert source == "bare" or all(repr(name) in notes for name in strays)
        assert sum(found.reading.rows.values()) == len(table)
    else:
        # Nothing named the ends, and a column that holds some of them is named as left out.
        assert (strays and "source" not in table) or source == "bare"
        assert "left out column" in notes


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("title\nkind;b;a\nx;1;2\ny;2;3\nx;3;1\n", ["--columns", "a,b", "--where", "kind=x"]),
        ("5 2\n1\t2\n2\t3\n", ["--header"]),
        ("id,friend1,friend2\n1,2,99\n2,3,\n3,1,2\n", ["--missing", "99", "--reverse"]),
        ("name,knows\nIda,Jon|Max\nJon,Ida\nMax,Jon\n", []),
        (",a,b\na,0,2\nb,3,0\n", ["--weights", "--directed"]),
        ('from,to,calls\n1,2,"1,5"\n2,3,"2,25"\n', ["--weights"]),
        ("1 2 3\n2 1\n3 1 2 4\n4 3\n", []),
        ("*Vertices 2\n*Edges\n1 2\n", []),
    ],
)
def test_info_gives_the_flags_that_repeat_a_reading_and_results_carry_it(cli, write, content, flags):
    path = write(content)
    first = json.loads(cli("info", path, *flags, "--json").out)
    again = json.loads(cli("info", path, *first["reading"]["flags"], "--json").out)
    assert again["fingerprint"] == first["fingerprint"] and first["reading"]["first_edges"]
    assert " ".join(first["reading"]["flags"][:1]) in cli("info", path, *flags).out
    result = json.loads(cli("solve", path, *flags, "-a", "mdg", "--json").out)
    assert result["reading"] == first["reading"] == gputss.Result.from_dict(result).reading


VILLAGES = "village,from,to\nA,1,2\nA,2,3\nB,1,3\nB,3,-9\nC,1,4\nC,4,5\n"


@pytest.mark.parametrize("way", ["text", "pandas", "frame"])
def test_rows_are_chosen_and_accounted_for(write, monkeypatch, way):
    monkeypatch.setattr(text, "FRAME_BYTES", 0 if way == "pandas" else 10**9)
    source = pd.read_csv(io.StringIO(VILLAGES)) if way == "frame" else write(VILLAGES)
    assert "'village' splits the rows into groups" in " ".join(gputss.as_graph(source).notes)
    graph = gputss.as_graph(source, where={"village": ["A", "B"]}, missing=-9)
    assert edge_set(graph) == {frozenset(pair) for pair in [(1, 2), (2, 3), (1, 3)]} and not graph.notes
    assert graph.reading.rows == {"used": 3, "with no answer": 1, "left out by --where": 2}
    for where, message in (
        ("village=D", "which holds 'A', 'B', 'C'"),
        ("vilage=A", "did you mean"),
        ("A", "COLUMN=VALUE"),
    ):
        with pytest.raises(InputError, match=message):
            gputss.as_graph(source, where=where)


def test_a_table_of_people_is_held_to_the_same_rows(write):
    people = write("village,id,cost\nA,1,5\nA,2,6\nA,3,7\nB,1,8\nB,3,9\n", "people.csv")
    assert gputss.Problem(gputss.read_graph(write(VILLAGES), where="village=A"), costs=people).cost_of([0, 2]) == 12


@pytest.mark.parametrize(
    ("content", "options", "counts", "words"),
    [
        ("a,b,sign\nAl,Bo,+\nBo,Cy,-\n", {}, (3, 2), "negative in column 'sign'"),
        ("1 2 0.5\n2 3 -0.5\n", {}, (3, 2), "negative in column 3"),
        ("from,to\nAl,Bo\nBO,Cy\n", {}, (4, 2), "differ only in case"),
        ("1 2\n2 3\n3 4\n4 999\n", {}, (5, 4), "--missing=999"),
        ("0 1 9\n1 0 1\n9 1 0\n", {}, (3, 3), "--missing=9"),
        ("0 1 9\n1 0 1\n9 1 0\n", {"missing": "9"}, (3, 2), "matrix"),
        ("from,to,direction\na,b,directed\nb,c,both\n", {"directed": True}, (3, 3), "both ways"),
        ("id,from,to\n1,,\n2,,\n3,,\n,1,2\n", {}, (3, 1), ""),
        ("from,to\na,b\nc,\n", {"missing": ""}, (3, 1), ""),
        ('source,target\nQ1,Q2\n"{""ImportId"":1}","{""ImportId"":2}"\n1,2\n', {}, (2, 1), "more of the header"),
    ],
)
def test_what_is_read_and_said(write, content, options, counts, words):
    graph = gputss.read_graph(write(content), **options)
    assert (graph.num_vertices, graph.num_edges) == counts and words in " ".join(graph.notes)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("1 1 2\n1 2 3\n1 3 4\n2 1 3\n2 2 4\n2 4 5\n", {}, "layers or groups"),
        ("Submitted,who,names\n2024/03/01 9:00,Al,Bo\n2024/03/02 9:00,Bo,Cy\n2024/03/03 9:00,Cy,Al\n", {}, "--columns"),
        ("id,name1,name2\n1,2,3\n2,3,4\n3,4,1\n4,1,2\n", {}, "'id,name\\*' or --columns 'name1,name2'"),
        ("#ACTORS\nAl\nBo\n#EDGES\nAl,Bo,work\n", {}, "multinet"),
        ("*Vertices 2\n*Intra\n1 1 2\n", {}, "multilayer network"),
        ("*Vertices 2\n*Edges\n1 2\n", {"where": "a=1"}, "are for tables"),
        ("a,b,w\n1,2,3\n2,3,99\n", {"weights": True, "missing": 99}, "line 3: the weight is a code"),
    ],
)
def test_what_stops(write, content, options, message):
    with pytest.raises(InputError, match=message):
        gputss.read_graph(write(content), **options)


def workbook(tmp_path, rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(tmp_path / "book.xlsx")
    return tmp_path / "book.xlsx"


def test_a_sheet_keeps_its_merged_cells_hidden_rows_and_types(tmp_path):
    def change(sheet):
        sheet.merge_cells("A2:A3")
        sheet.row_dimensions[4].hidden = True

    long = "1234567890123450000"
    rows = [("from", "to", "weight"), ("a", "b_x000D_", 1.125), (None, "c", 2.5), ("b", long, 3)]
    graph = gputss.read_graph(workbook(tmp_path, rows, change), weights=True)
    assert graph.labels == [long, "a", "b", "c"] and sorted(set(graph.weights)) == [1.125, 2.5, 3]
    notes = " ".join(graph.notes)
    assert "merged" in notes and "hidden rows too (4)" in notes and "rounded" not in notes
    assert "rounded" in gputss.read_graph(workbook(tmp_path, [("from", "to"), (1, float(long))])).notes[0]


def test_formulas_that_were_stored_as_zero_are_refused(tmp_path):
    source = zipfile.ZipFile(io.BytesIO(workbook(tmp_path, [("from", "to"), (1, "=A2+1")]).read_bytes()))
    with zipfile.ZipFile(tmp_path / "zeros.xlsx", "w") as target:
        for name in source.namelist():
            target.writestr(
                name,
                source.read(name)
                .replace(b"<v />", b"<v>0</v>")
                .replace(b"<v></v>", b"<v>0</v>")
                .replace(b"<v/>", b"<v>0</v>"),
            )
    with pytest.raises(InputError, match="line 2: a formula has no stored value"):
        gputss.read_graph(tmp_path / "zeros.xlsx")


def test_a_stata_file_keeps_its_value_labels_code_page_and_floats(tmp_path):
    path = tmp_path / "ties.dta"
    pd.DataFrame({"ego": pd.Categorical(["Al", "Bo"]), "alter": pd.Categorical(["Bo", "Cy"])}).to_stata(
        path, write_index=False
    )
    path.write_bytes(path.read_bytes()[:3] + b"\x01" + path.read_bytes()[4:])
    assert gputss.read_graph(path).labels == ["Al", "Bo", "Cy"]
    pd.DataFrame({"ego": ["\xc0\xed"], "alter": ["x"]}).to_stata(path, write_index=False)
    assert gputss.read_graph(path, encoding="cp1251").labels == ["x", "Ан"]
    pd.DataFrame({"ego": [3_000_001], "alter": [3_000_002]}, dtype=np.float32).to_stata(path, write_index=False)
    assert gputss.read_graph(path).labels == [3_000_001, 3_000_002]


def test_a_single_precision_fraction_in_a_series_means_its_decimal():
    shares = pd.Series(0.3, range(11), np.float32)
    assert gputss.Problem(nx.star_graph(10), fractions=shares).stated.threshold[0] == 3


@pytest.mark.parametrize(
    "header", ["source,user_a,user_b", "source,from,to", "start,from,to", "destination,node1,node2", "origin,src,dst"]
)
def test_the_ends_are_two_columns_whose_names_belong_together(header, write):
    graph = gputss.read_graph(write(f"{header}\nweb,ann,bob\nmail,bob,cy\n", "ties.csv"))
    assert graph.labels == ["ann", "bob", "cy"]


def test_a_condition_keeps_apart_texts_that_are_equal_as_decimals(write):
    path = write("block,from,to\n1.1,a,b\n1.10,c,d\n2.0,e,f\n", "ties.csv")
    assert gputss.read_graph(path, where={"block": "1.1"}).labels == ["a", "b"]
    assert gputss.read_graph(path, where={"block": 2}).labels == ["e", "f"]
