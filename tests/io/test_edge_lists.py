import numpy as np
import pytest
from cases import edge_set
from hypothesis import given
from hypothesis import strategies as st

import gputss
from gputss.datasets.synthetic import clustered_edges
from gputss.io.tables import text as parse
from gputss.kernels.cpu.reading.scan import IRREGULAR, scan_pairs

NUMBERS = [(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 6), (6, 4), (2, 6)]
WORDS = [("Zoë Ann", "C#"), ("C#", "NA"), ("NA", "null"), ("null", "007"), ("007", "7"), ("7", "Zoë Ann"), ("NA", "7")]


def lines(edges, pattern="{} {}"):
    return "".join(pattern.format(*edge) + "\n" for edge in edges)


def unordered(edges):
    return set(map(frozenset, edges))


@pytest.fixture(params=["lines", "kernel", "pandas"])
def reader(request, monkeypatch):
    """Large files take other paths, which must read the same."""
    if request.param != "lines":
        monkeypatch.setattr(parse, "KERNEL_BYTES" if request.param == "kernel" else "FRAME_BYTES", 0)
    return gputss.read_graph


@pytest.mark.parametrize(
    "content",
    [
        lines(NUMBERS),
        lines(NUMBERS).strip(),
        lines(NUMBERS, "  {} \t {}  \n"),
        lines(NUMBERS, "{},{}\r"),
        lines(NUMBERS, "{}, {}").replace("\n", "\r"),
        lines(NUMBERS, "{};{};0,5"),
        lines(NUMBERS, "{} {} 0,5"),
        lines(NUMBERS, "{}|{}"),
        lines(NUMBERS, "{},{}.0"),
        lines(NUMBERS, "{:.18e} {:.18e}"),
        lines(NUMBERS, '"{}","{}"'),
        lines(NUMBERS, "{} {} {{'weight': 1, 'a': 2}}"),
        lines(NUMBERS, "{} {} # seen, twice"),
        lines(NUMBERS, "{}\t{}\t1\t1999"),
        "\ufeff" + lines(NUMBERS),
        lines(NUMBERS).encode("utf-16"),
        lines(NUMBERS).encode("utf-16-be"),
        lines(NUMBERS).encode("utf-32"),
        "# Nodes: 6 Edges: 8\n#FromNodeId\tToNodeId\n" + lines(NUMBERS, "{}\t{}") + "#end of data\n",
        "#left right\n%made in 2019\n" + lines(NUMBERS),
        "FromNodeId\tToNodeId\n" + lines(NUMBERS, "{}\t{}"),
        "who whom\n" + lines(NUMBERS),
        "Links from A to B, 2019\n\nwho,whom\n" + lines(NUMBERS, "{},{}"),
        "My graph;;\n;;\nWeight;Target;Source\n" + lines(NUMBERS, "9;{};{}") + ";;\n",
        "sep=;\na;b\n" + lines(NUMBERS, "{};{}"),
        "source,target\n" + lines(NUMBERS[:4], "{},{}") + "source,target\n" + lines(NUMBERS[4:], "{},{}"),
        " 6\n8\n" + lines(NUMBERS),
        "8\n" + lines(NUMBERS),
        "6 8\n" + lines(NUMBERS),
        "6 6 8\n" + lines(NUMBERS),
        "6 16\n" + lines(NUMBERS) + lines(NUMBERS, "{1} {0}"),
        lines(NUMBERS) + lines(NUMBERS, "{1} {0}") + "3 3\n",
    ],
)
def test_every_spelling_of_integer_edges_reads_the_same(write, reader, content):
    graph = reader(write(content))
    assert graph.labels == [1, 2, 3, 4, 5, 6] and edge_set(graph) == unordered(NUMBERS)
    assert np.diff(graph.csr.start).tolist() == [2, 3, 3, 3, 2, 3]


@pytest.mark.parametrize(
    "content",
    [
        lines(WORDS, "{},{}"),
        lines(WORDS, "{}\t{}"),
        lines(WORDS, '"{}" "{}"'),
        lines(WORDS, "{} ; {}"),
        lines(WORDS, "{},{}").encode("cp1252"),
        "Id,Target,Source,Type\n" + lines(WORDS, '0,"{}","{}",Undirected'),
        "6\n7\n" + lines(WORDS, "{},{}"),
        "person,friend,weight\n" + lines(WORDS, "{},{},1.5"),
        "Friends\nfrom,to,remark\n" + lines(WORDS, '{},{},"two\nlines, and ""more"""'),
    ],
)
def test_text_labels_come_back_as_typed(write, reader, content):
    graph = reader(write(content))
    assert graph.labels == ["007", "7", "C#", "NA", "Zoë Ann", "null"] and edge_set(graph) == unordered(WORDS)


@pytest.mark.parametrize(
    "edges",
    [
        [(5, 2**63 - 1), (2**63 - 1, 2**63 - 2), (5, 10**12)],
        [(2**64 - 1, 2**64 - 2), (1, 2**70)],
        [(-1, 0), (0, 1)],
        [("007", "7"), ("7", "07"), ("1", "7")],
        [("#python", "#numba"), ("#numba", "cuda"), ("cuda", "#python")],
        [("node1", "node2"), ("node2", "node3")],
        [("1.10", "1.1"), ("1.1", "1")],
        [("a", "b")],
        [(2, 1), (3, 2)],
        [("a", "b"), ("b", "c"), ("c", "1"), ("1", "2"), ("2", "3"), ("3", "4")],
        [("go", "from"), ("from", "to"), ("to", "go")],
    ],
)
def test_awkward_labels_make_no_phantom_and_lose_no_edge(write, reader, edges):
    graph = reader(write(lines(edges)))
    assert edge_set(graph) == unordered(edges) and graph.num_vertices == len({end for edge in edges for end in edge})


@pytest.mark.parametrize("top", ["9\n8\n", "9 8\n", "# Nodes: 9 Edges: 8\n", "% sym unweighted\n% 8 9 9\n"])
def test_declared_isolated_vertices_are_kept(write, top):
    assert gputss.read_graph(write(top + lines(NUMBERS))).labels == list(range(1, 10))


def test_what_was_dropped_or_assumed_is_said(write, caplog):
    graph = gputss.read_graph(write("Title\nleft,right\n1,2\n2,1\n2,2\n"))
    assert (graph.dropped_loops, graph.dropped_duplicates) == (1, 1)
    for words in ("line 1 for a title", "line 2 for a header", "1 self-loop and 1 repeated"):
        assert words in caplog.text


def test_labels_that_only_look_alike_are_pointed_out(write):
    assert "look alike" in gputss.read_graph(write("a b,c\nc,a\u00a0b\n")).notes[0]


def test_a_possible_header_of_unknown_names_is_pointed_out(write, caplog):
    path = write("whence,whither\n" + lines(WORDS, "{},{}"))
    assert gputss.read_graph(path).num_vertices == 8 and "--header" in caplog.text
    assert gputss.read_graph(path, header=True).num_vertices == 6


@pytest.mark.parametrize(
    ("content", "message", "options", "edges"),
    [
        ("id,who,whom\n0,a,b\n1,b,c\n", "line 1: .*--columns", {"columns": "who,whom"}, ["ab", "bc"]),
        (
            "a b\nNew York b\nb c\nc d\n",
            "line 2: .*--delimiter",
            {"columns": "1,2"},
            ["ab", ("New", "York"), "bc", "cd"],
        ),
        ("5 4\n4 3\n3 2\n2 1\n1 0\n", "line 1: .*--no-header", {"header": False}, [(v, v + 1) for v in range(5)]),
        (
            "1 2\n2 3\n3 4 5 6\n4 5\n1 5\n",
            "line 3: .*adjacency",
            {"columns": [1, 2]},
            [(1, 2), (2, 3), (3, 4), (4, 5), (1, 5)],
        ),
        ("6\n9\n" + lines(NUMBERS), "line 2: declares 9 edges but holds 8", {"check_counts": False}, NUMBERS),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(write, reader, content, message, options, edges):
    with pytest.raises(gputss.InputError, match=message):
        reader(write(content))
    assert edge_set(reader(write(content), **options)) == unordered(edges)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 2\n3\n4 5\n", "line 2: expected two vertices"),
        ("1,2\n3,\n4,5\n", "line 2: expected two vertices"),
        ("1 2\n2 3\n4", "line 3: .*truncated"),
        ("just\nwords\n", "line 1: expected two vertices"),
        ('a,b\nb,"c\nc,d\n', "line 2: a quote is never closed"),
        ("from,to\nSmith, J,Doe\na,b\n", "line 2: has 3 fields"),
        ("# Nodes: 6 Edges: 20\n" + lines(NUMBERS), "line 1: declares 20 edges but holds 8: it is truncated"),
        ("6 12\n" + lines(NUMBERS), "line 1: declares 12 edges.*--no-header"),
        ("4\n8\n" + lines(NUMBERS), "line 1: declares 4 vertices but holds 6"),
        ("99999999999\n8\n" + lines(NUMBERS), "over the limit"),
        (b"\x80\x04\x95\x00\x00 1 2 3 4 5 6 7 8 9", "binary data"),
        ('{"a": ["b"]}', "JSON"),
    ],
)
def test_faults_are_named_with_file_and_line(write, reader, content, message):
    with pytest.raises(gputss.InputError, match=rf"graph\.txt.*{message}"):
        reader(write(content))


def test_options_for_encoding_comments_and_delimiter(write):
    path = write("!skip:this\nЯна:Ия\n# x:y\n".encode("cp1251"))
    graph = gputss.read_graph(path, encoding="cp1251", comments="!", delimiter=":")
    assert edge_set(graph) == unordered([("Яна", "Ия"), ("# x", "y")])


@given(st.lists(st.text("012 \t,#x", max_size=7), max_size=5), st.sampled_from(" ,\t"))
def test_the_scanning_kernel_is_right_whenever_it_answers(rows, delimiter):
    pairs = np.empty((2, len(rows) + 1), np.int64)
    count = scan_pairs(np.frombuffer("\n".join(rows).encode(), np.uint8), ord(delimiter), 1, 0, pairs)
    pairs = None if count == IRREGULAR else pairs[:, :count]
    fields = [row.split(None if delimiter == " " else delimiter) for row in rows if row.strip() and row[0] != "#"]
    assert pairs is None or pairs.T.astype(str).tolist() == [[row[1].strip(), row[0].strip()] for row in fields]


def test_the_fast_paths_are_really_taken(write, monkeypatch):
    edges = clustered_edges(3_000, 12_000).tolist()
    monkeypatch.setattr(parse.Columns, "of", None)
    assert edge_set(gputss.read_graph(write(lines(edges, "{}\t{}\t0.5")))) == unordered(edges)
    monkeypatch.setattr(parse, "FRAME_BYTES", 0)
    assert edge_set(gputss.read_graph(write(lines(WORDS, "{},{}").replace("#", "")))) == unordered(
        [[end.replace("#", "") for end in edge] for edge in WORDS]
    )
