"""Tables that are not edge lists in their first two columns are read as what they are, or refused."""

import gzip

import numpy as np
import pandas as pd
import pytest
from cases import edge_set

import gputss
from gputss.io.tables import text as parse

PAIRS = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (4, 5), (1, 5)]
NAMES = ["Ida", "Jon", "Kai", "Lea", "Max", "Nia"]
MATRIX = [[int((u, v) in PAIRS or (v, u) in PAIRS) for v in range(6)] for u in range(6)]


def table(rows, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def lines(pattern, labels=range(6)):
    return "".join(
        pattern.format(labels[u], labels[v], at=at, time=1_600_000_000 + at // 2) + "\n"
        for at, (u, v) in enumerate(PAIRS)
    )


def expected(labels):
    return {frozenset((labels[u], labels[v])) for u, v in PAIRS}


NAMED_ROWS = [[name, *row] for name, row in zip(NAMES, MATRIX, strict=True)]
LISTS = [[u, *(v for tail, v in PAIRS if tail == u)] for u in range(6)]


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        ("V1 V2\n" + lines("1{at} {} {}"), range(6)),
        (table(MATRIX), range(6)),
        ("6\n" + table(MATRIX, " "), range(6)),
        (table(np.array(MATRIX) * 0.5, "\t"), range(6)),
        (table([[*row, ""] for row in MATRIX], ";"), range(6)),
        (table([range(1, 7), *MATRIX]), range(1, 7)),
        (table([NAMES, *MATRIX]), NAMES),
        (table(NAMED_ROWS), NAMES),
        (table([NAMES, *NAMED_ROWS], " "), NAMES),
        (table([["", *NAMES], *NAMED_ROWS[::-1]]), NAMES),
        (table([["Survey, 2019"], ["who", *NAMES], *NAMED_ROWS], ";"), NAMES),
        (table([["", *NAMES], *NAMED_ROWS]).replace("0", ""), NAMES),
        (table([["", *NAMES], *NAMED_ROWS]).replace("0", "FALSE").replace("1", "TRUE"), NAMES),
        (table([["", *(f"X{v}" for v in range(1, 7))], *([v + 1, *MATRIX[v]] for v in range(6))]), range(1, 7)),
        (table(LISTS, " "), range(6)),
        (table(LISTS), range(6)),
        (table([[f"{row[0]}:", *row[1:]] for row in LISTS], " "), range(6)),
        (table([[NAMES[v] for v in row] for row in LISTS], "\t"), NAMES),
        ('"V1" "V2"\n' + lines('"1{at}" {} {}'), range(6)),
        ('"from","to","w"\n' + lines('"1{at}",{},{},2.5'), range(6)),
        (",0,1\n" + lines("{at},{},{}"), range(6)),
        ("0,1\n" + lines("{},{}", NAMES), NAMES),
        ("ego,alter\n" + lines("{},{}", NAMES), NAMES),
        ('text,source,target\n"two\nlines",Ida,Jon\n' + lines("hi,{},{}", NAMES), NAMES),
        ("6 7\n" + lines("{} {} 0.5"), range(6)),
        ("0 1\n" + lines("{} {} 0.5").partition("\n")[2], range(6)),
    ],
)
def test_what_is_clear_is_read(write, content, labels):
    graph = gputss.read_graph(write(content))
    assert edge_set(graph) == expected(labels) and graph.num_vertices == 6


@pytest.mark.parametrize(
    ("content", "message", "columns"),
    [
        (lines("{at} {} {}"), "counts the rows", "2,3"),
        (lines("{time} {} {} a b"), "columns 2 and 3 share", "2,3"),
        ("when,p,q\n" + lines("2019-03-0{at},{},{}"), "columns 2 and 3 share", "p,q"),
        (lines("0.{at}5 {} {}"), "columns 2 and 3 share", "2,3"),
        (lines("{} -> {}"), "columns 1 and 3 share", "1,3"),
        (lines("{}\tknows\t{}"), "columns 1 and 3 share", "1,3"),
    ],
)
def test_other_columns_are_asked_for(write, content, message, columns):
    with pytest.raises(gputss.InputError, match=rf"graph.txt, line \d: .*{message}.*--columns"):
        gputss.read_graph(write(content))
    assert edge_set(gputss.read_graph(write(content), columns=columns)) == expected(range(6))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lines("({}, {})"), "notation"),
        (lines("[{} {}]"), "notation"),
        (lines("<{} {}>"), "notation"),
        (table(zip(*PAIRS, strict=True)), "transpose"),
        (table(MATRIX[:5]), "5 x 6 numbers"),
        (table(MATRIX)[:-5], "line 6: .*truncated"),
        (table([NAMES, *MATRIX[:4]]), "4 x 6 numbers"),
        (table([[*NAMES, "who"], *([*row[1:], row[0]] for row in NAMED_ROWS)]), "as in a matrix"),
        (table(enumerate(NAMES)), "counts the rows"),
        ("1 0.5\n2 0.25\n4 0.75\n", "decimals"),
        ("1 2 3\n2 3 6\n3 4\n4 5\n5 6\n", "--format adjlist"),
        ("7 9\n" + lines("{} {} 0.5", range(10, 16)), "line 1: .*edge or the counts"),
        ("Oli Pam\n" + lines("{} {} 0.5", NAMES), "line 1: .*edge or a title"),
        ("digraph G {\n a -> b;\n}\n", "DOT.*gv2gml"),
        ("nodedef>name VARCHAR\na\nb\nedgedef>node1,node2\na,b\n", "GDF.*Gephi"),
        ("1 Ida\n2 Jon\n#\n1 2\n", "TGF.*yEd"),
    ],
)
def test_what_is_no_edge_list_is_refused(write, content, message):
    with pytest.raises(gputss.InputError, match=message):
        gputss.read_graph(write(content))


@pytest.mark.parametrize(
    "rows",
    [
        [(1, 2, 5), (2, 3, 1), (3, 1, 2)],
        [(v, v + 1, 1 + v % 3) for v in range(9)],
        [(v, v // 2, 0.5) for v in range(1, 9)],
        [(0, v, 1 + v % 4) for v in range(1, 9)],
        [(user, 10 + item, 1 + (user + item) % 5) for user in range(1, 6) for item in range(4)],
        [(f"u{user}", item, 1 + item % 2) for user in range(3) for item in range(1, 20)],
    ],
)
def test_weighted_paths_trees_stars_and_ratings_stay_edge_lists(write, rows):
    graph = gputss.read_graph(write(table(rows, " ")))
    assert {frozenset(map(str, edge)) for edge in edge_set(graph)} == {frozenset(map(str, row[:2])) for row in rows}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("a,b,value\n1,2,1\n1,3,0\n", "weight 0"),
        ("from,to\nIda,Jon\nKai,NA\n", "'NA' as the label"),
        ("user_id,item_id\n1,1\n1,2\n2,1\n", "--bipartite"),
        ("from,to\n1.23457E+17,501\n501,502\n", "1.23457E+17 were rounded"),
    ],
)
def test_what_may_not_be_meant_is_pointed_out(write, content, words):
    assert any(words in note for note in gputss.read_graph(write(content)).notes)


@pytest.mark.parametrize("content", [lines("{} {}"), "Source,Target\n" + lines("{},{}", NAMES)])
def test_ordinary_files_are_quiet(write, content):
    assert gputss.read_graph(write(content)).notes == ()


@pytest.mark.parametrize(
    "content", [lines("{} {} 0"), lines("{},{},x"), lines("{},{},1", NAMES), "#n 6\n" + lines("{} {}")]
)
def test_every_reading_path_gives_the_same_notes(write, monkeypatch, content):
    slow = gputss.read_graph(write(content))
    for limit in ("KERNEL_BYTES", "FRAME_BYTES"):
        monkeypatch.setattr(parse, limit, 0)
        fast = gputss.read_graph(write(content))
        assert (fast.notes, fast.fingerprint) == (slow.notes, slow.fingerprint)


def test_evidence_is_taken_from_the_whole_of_a_large_file(write):
    ends = np.random.default_rng(0).integers(0, 50_000, (60_000, 2))
    with pytest.raises(gputss.InputError, match="columns 2 and 3 share"):
        gputss.read_graph(write(table([(10**6 + at // 9, *row) for at, row in enumerate(ends.tolist())])))


def test_two_mode_tables(write):
    named = gputss.read_graph(write(",chess,choir,golf\nIda,1,1,0\nJon,0,1,0\n"))
    assert named.labels == ["Ida", "Jon", "chess", "choir", "golf"] and named.num_edges == 3
    both = {frozenset(edge) for edge in [("L0", "R0"), ("L0", "R1"), ("L1", "R1")]}
    assert edge_set(gputss.read_graph(write("1,1,0\n0,1,0\n"), bipartite=True)) == both
    assert edge_set(gputss.read_graph(write("0 0\n0 1\n1 1\n"), bipartite=True)) == both
    assert edge_set(gputss.as_graph(np.array([[1, 1, 0], [0, 1, 0]]), bipartite=True)) == both
    assert edge_set(gputss.as_graph(pd.DataFrame({"a": [0, 0, 1], "b": [0, 1, 1]}), bipartite=True)) == both
    frame = pd.DataFrame([[1, 1, 0], [0, 1, 0]], ["Ida", "Jon"], ["chess", "choir", "golf"])
    assert gputss.as_graph(frame).fingerprint == named.fingerprint


def test_a_frames_columns_are_weighed_as_a_files_are():
    with pytest.raises(gputss.InputError, match=r"counts the rows.*columns="):
        gputss.as_graph(pd.DataFrame([(at, *pair) for at, pair in enumerate(PAIRS)], columns=["k", "p", "q"]))


HOSTILE = {
    "deep JSON": b'{"nodes": ' + b"[" * 100_000,
    "deep XML": b"<graphml>" + b"<a>" * 100_000,
    "long quoted field": b'a,b\nb,"' + b"x" * 200_000 + b'"\n',
    "long field": b"a,b\nb," + b"x" * 200_000 + b"\n",
    "long count": b"9" * 5_000 + b"\n1 2\n",
    "long counts": b"9" * 5_000 + b" 1\n1 2\n",
    "long SNAP count": b"# Nodes: " + b"9" * 5_000 + b" Edges: 1\n1 2\n",
    "long KONECT count": b"% sym x\n% 1 2 " + b"9" * 5_000 + b"\n1 2\n",
    "long JSON number": b'{"nodes": [' + b"9" * 5_000 + b'], "links": []}',
    "packed newlines": gzip.compress(b"\n" * 30_000_000),
    "many Pajek vertices": b"*Vertices 150000000\n*Edges\n1 2\n",
    "many DIMACS vertices": b"p edge 150000000 1\ne 1 2\n",
    "many DL vertices": b"dl n=150000000 format=edgelist1\ndata:\n1 2\n",
    "many rows": b"%%MatrixMarket matrix coordinate pattern general\n150000000 150000000 1\n1 2\n",
}


@pytest.mark.parametrize("name", HOSTILE)
def test_what_is_over_a_limit_is_refused_in_one_line(cli, write, name):
    # In a seed file, the lines that declare counts are comments.
    for command in (["info"], ["verify", "example"], ["solve", "example", "-t"])[: 1 if "count" in name else 3]:
        status, _, err = cli(*command, write(HOSTILE[name]))
        assert status == 2 and len(err.splitlines()[-1]) < 400 and "graph.txt" in err


def test_a_crash_is_not_taken_for_an_invalid_set(cli, monkeypatch):
    monkeypatch.setattr("gputss.cli.options.read_graph", lambda *_, **__: 1 / 0)
    status, _, err = cli("verify", "example", "seeds.txt")
    assert status == 70 and "ZeroDivisionError" in err
