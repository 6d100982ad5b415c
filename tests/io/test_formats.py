import bz2
import gzip
import io
import lzma
import tarfile
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from cases import edge_set

import gputss
from gputss.io.files import unpack

EDGES = {frozenset(edge) for edge in [(1, 2), (1, 3), (2, 3), (3, 4)]}
GRAPHML = '<?xml version="1.0"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n{}\n</graphml>\n'
NODES = "".join(f'<node id="{v}"/>' for v in range(1, 6))
LINKS = "\n".join(f'<edge source="{min(edge)}" target="{max(edge)}"/>' for edge in EDGES)

# Each holds EDGES and the isolated vertex 5.
SAMPLES = {
    "mtx": "%%MatrixMarket matrix coordinate pattern symmetric\n% note\n5 5 4\n2 1\n3 1\n3 2\n4 3\n",
    "mtx one percent": "%MatrixMarket matrix coordinate real general \n5 5 5\n2 1 1\n3 1 .5\n\n3 2 1\n4 3 1\n4 5 0\n",
    "metis": "% note\n5 4\n2 3\n1 3\n1 2 4\n3\n\n",
    "metis weighted": "5 4 11\n1 2 9 3 9\n1 1 9 3 9\n2 1 9 2 9 4 9\n1 3 9\n0\n",
    "dimacs": "c note\np edge 5 4\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n",
    "konect": "% sym posweighted\n% 4 5 5\n1 2 1\n1 3 1\n2 3 1\n3 4 1\n",
    "pajek": "*Vertices 5\n*Arcs\n*Edges\n1 2 1\n1 3 1\n2 3 1\n3 4 1\n",
    "pajek lists": '*Network x\n*vertices 5\n1 "1" 0.1 0.2\n*Edgeslist\n1 2 3\n3 2 4\n',
    "pajek matrix": "*Vertices 5\n*Matrix\n0 1 1 0 0\n1 0 1 0 0\n1 1 0 1 0\n0 0 1 0 0\n0 0 0 0 0\n",
    "gml": 'Creator "x"\ngraph\n[\n'
    + "".join(f" node [ id {v} graphics [ x 1 ] ]\n" for v in range(1, 6))
    + "".join(f" edge [ source {min(edge)} target {max(edge)} ]\n" for edge in [*EDGES, *EDGES])
    + "]\n",
    "graphml": GRAPHML.format(f'<graph edgedefault="undirected">{LINKS}\n{NODES}</graph>'),
}


def zipped(data, others=("readme.html", "__MACOSX/._g", "g.nodes")):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in others:
            archive.writestr(name, "7 8\n")
        archive.writestr("folder/g", data)
    return buffer.getvalue()


def tarred(data):
    buffer, member = io.BytesIO(), tarfile.TarInfo("g/out.g")
    member.size = len(data)
    with tarfile.open(fileobj=buffer, mode="w:bz2") as archive:
        archive.addfile(member, io.BytesIO(data))
    return buffer.getvalue()


PACKINGS = [gzip.compress, bz2.compress, lzma.compress, zipped, tarred]


@pytest.mark.parametrize("name", SAMPLES)
def test_formats_are_known_by_content_however_they_are_saved(write, name):
    text = SAMPLES[name]
    forms = [text.encode(), text.replace("\n", "\r\n").encode("utf-8-sig"), text.encode("utf-16")]
    for content in forms + [pack(text.encode()) for pack in PACKINGS]:
        graph = gputss.read_graph(write(content, "unnamed"))
        assert graph.labels == [1, 2, 3, 4, 5] and edge_set(graph) == EDGES


@pytest.mark.parametrize("name", ["mtx", "metis weighted", "dimacs", "konect", "gml", "graphml"])
def test_truncated_files_are_named_as_such(write, name):
    cut = "\n".join(SAMPLES[name].strip().split("\n")[:-2])
    with pytest.raises(gputss.InputError, match=r"line \d+: .*truncated"):
        gputss.read_graph(write(cut, "cut.graph" if "metis" in name else "cut"))


@pytest.mark.parametrize("pack", PACKINGS)
def test_truncated_archives_are_named_as_such(write, pack):
    with pytest.raises(gputss.InputError, match="truncated"):
        gputss.read_graph(write(pack(SAMPLES["gml"].encode())[:-30]))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SAMPLES["mtx"].replace("4 3\n", "9 3\n"), "line 7"),
        (SAMPLES["mtx"].replace("3 2\n", "3 x\n"), "line 6"),
        (SAMPLES["mtx"].replace("5 5 4", "5 6 4"), "square"),
        (SAMPLES["mtx"].replace("5 5 4", "5 5 99999999999"), "over the limit"),
        (SAMPLES["dimacs"].replace("e 3 4", "e 3 6"), "line 6: .*outside the declared 1..5"),
        (SAMPLES["dimacs"].replace("edge 5", "edge 99999999999"), "over the limit"),
        (SAMPLES["pajek"].replace("3 4 1", "3 four"), "line 7"),
        (SAMPLES["pajek"].replace("s 5", "s 99999999999"), "over the limit"),
        (SAMPLES["gml"].replace("id 4", "id 9"), "'4', which is no declared node"),
        (SAMPLES["gml"].replace("id 4", "id 3"), "line 7: node '3' is declared twice"),
        (
            SAMPLES["graphml"].replace("<graphml", '<!DOCTYPE g [<!ENTITY a "aaaa">]><graphml'),
            "entities are not expanded",
        ),
        ('<?xml version="1.0"?><svg/>', "not GraphML"),
        (b"PAR1\x15\x04 cut short", "truncated or damaged"),
    ],
)
def test_faults(write, content, message):
    with pytest.raises(gputss.InputError, match=message):
        gputss.read_graph(write(content))


def test_metis_lists_must_agree(write):
    with pytest.raises(gputss.InputError, match="line 2: vertex 1 lists 2, which does not list it back"):
        gputss.read_graph(write("3 1\n2\n3\n\n"), format="metis")


def test_format_overrides_detection(write):
    path = write("3 3\n2 3\n1 3\n1 2\n")
    assert gputss.read_graph(path).dropped_loops == 0
    assert gputss.read_graph(path, format="edgelist", header=False).dropped_loops == 1


def test_an_archive_of_several_graphs_asks_for_the_member(write):
    path = write(zipped(b"1 2\n", others=["h"]))
    with pytest.raises(gputss.InputError, match=r"--member \(h, folder/g\)"):
        gputss.read_graph(path)
    assert gputss.read_graph(path, member="h").labels == [7, 8]


@pytest.mark.thorough
def test_a_decompression_bomb_is_refused(write, monkeypatch):
    monkeypatch.setattr(unpack, "SUSPECT_BYTES", 1 << 20)
    with pytest.raises(gputss.InputError, match="unpacks to more than the limit"):
        gputss.read_graph(write(bz2.compress(b"1 2\n" * (1 << 20))))


@pytest.mark.parametrize("save", [nx.write_gml, nx.write_graphml, nx.write_pajek])
def test_files_that_networkx_writes(tmp_path, save):
    source = nx.DiGraph([("Zoë & co", "b #1"), ("b #1", "007")])
    source.add_node("alone")
    nx.set_node_attributes(source, "1", "need")
    save(source, tmp_path / "g")
    graph = gputss.read_graph(tmp_path / "g", directed=True)
    assert graph.labels == list(source) and edge_set(graph) == set(source.edges)
    assert save is nx.write_pajek or gputss.solve(graph, "attribute:need", "mdg").target_set == ["Zoë & co", "alone"]


def test_graphml_follows_its_declared_encoding(write):
    text = GRAPHML.format('<graph><node id="Яна"/></graph>').replace('"1.0"', '"1.0" encoding="windows-1251"')
    assert gputss.read_graph(write(text.encode("cp1251"))).labels == ["Яна"]


def test_parquet(tmp_path):
    pd.DataFrame({"w": [1, 1], "dst": [2**60, 2], "src": [1, 2**60 + 1]}).to_parquet(tmp_path / "g")
    assert edge_set(gputss.read_graph(tmp_path / "g", directed=True)) == {(1, 2**60), (2**60 + 1, 2)}


def test_a_bipartite_konect_file_has_two_numberings(write):
    assert gputss.read_graph(write("% bip unweighted\n1 1\n1 2\n")).labels == ["L1", "R1", "R2"]


@pytest.mark.parametrize(
    "content",
    [
        "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n",
        "Source,Target,Type\n1,2,Directed\n2,3,Undirected\n",
        "# Directed graph\n1 2\n2 3\n3 2\n",
        "% asym unweighted\n1 2\n2 3\n3 2\n",
        "p sp 3 3\na 1 2 7\na 2 3 7\na 3 2 7\n",
        "%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 2\n2 3\n3 2\n",
    ],
)
def test_arrows_are_followed_or_their_loss_is_said(write, content):
    assert edge_set(gputss.read_graph(write(content), directed=True)) == {(1, 2), (2, 3), (3, 2)}
    assert any("read as undirected" in note for note in gputss.read_graph(write(content)).notes)


@pytest.mark.parametrize(
    ("content", "labels", "edges"),
    [
        ('*Vertices 3 2\n1 "a"\n2 "b"\n3 "x"\n*Matrix\n0\n1\n', ["a", "b", "x"], ["bx"]),
        ("*Vector v\n*Vertices 2\n7\n8\n*Network n\n*Vertices 2\n*Edges\n1 2\n", [1, 2], [(1, 2)]),
        ('*Vertices 4\n*Arcs :2 "likes"\n2: 3 4\n', [1, 2, 3, 4], [(3, 4)]),
        ("% sym dynamic\n1 2 +1 5\n2 1 -1 7\n2 3 +1 9\n2 3 -1 8\n", [1, 2, 3], [(2, 3)]),
        ("% sym signed\n1 2 -1\n", [1, 2], [(1, 2)]),
        ("3 3 100\n2 2\n1 1 3\n2\n", [1, 2, 3], [(1, 2), (2, 3)]),
        ("3 2 100\n7 2\n7 1 3\n7 2\n", [1, 2, 3], [(1, 2), (2, 3)]),
        ('graph [ node [ id 1 label "a=1&region=2&amp;&#233;" ] ]', ["a=1&region=2&é"], []),
        ("dl n=3 format=edgelist1\nlabels embedded\ndata:\na b\nb c 0\n", ["a", "b", "c"], ["ab"]),
        ("DL N=3 FORMAT=LOWERHALF DIAGONAL=ABSENT\nLABELS:\na,b,c\nDATA:\n1\n0 1\n", ["a", "b", "c"], ["ab", "bc"]),
        ("dl n=2\nlabels embedded\ndata:\n a b\na 0 1\nb 1 0\n", ["a", "b"], ["ab"]),
        ("dl nr=2, nc=1\nrow labels:\na b\ncolumn labels:\nx\ndata:\n0\n1\n", ["a", "b", "x"], ["bx"]),
        ("dl nr=1, nc=2, format=nodelist2\ndata:\n1 2\n", ["L1", "R1", "R2"], [("L1", "R2")]),
        ('{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}', ["a", "b"], ["ab"]),
    ],
)
def test_corners_of_formats(write, content, labels, edges):
    graph = gputss.read_graph(write(content))
    assert graph.labels == labels and edge_set(graph) == set(map(frozenset, edges))


def test_sif_has_several_targets_to_a_line_and_lone_vertices(write):
    graph = gputss.read_graph(write("a b\tpp\tc\td\ne\n", "g.sif"))
    assert graph.labels == ["a b", "c", "d", "e"] and graph.num_edges == 2


def test_a_nested_graph_has_its_own_edge_default(write):
    inner = '<graph edgedefault="directed"><node id="b"/><node id="c"/><edge source="b" target="c"/></graph>'
    text = GRAPHML.format(
        f'<graph edgedefault="undirected"><node id="a">{inner}</node><edge source="a" target="b"/></graph>'
    )
    assert edge_set(gputss.read_graph(write(text), directed=True)) == {("b", "c"), ("a", "b"), ("b", "a")}


def test_labels_from_an_attribute(tmp_path):
    source = nx.path_graph(2)
    nx.set_node_attributes(source, {0: {"name": "Ida", "side": "x"}, 1: {"name": "Jon", "side": "x"}})
    nx.write_graphml(source, tmp_path / "g")
    assert "--labels name" in gputss.read_graph(tmp_path / "g").notes[0]
    assert gputss.read_graph(tmp_path / "g", labels="name").labels == ["Ida", "Jon"]
    with pytest.raises(gputss.InputError, match="vertices 0 and 1 have the same side"):
        gputss.read_graph(tmp_path / "g", labels="side")


def test_a_workbook_or_array_file_of_several_parts_asks_for_one(tmp_path):
    with pd.ExcelWriter(tmp_path / "g.xlsx") as book:
        for sheet, target in (("May", 2), ("June", 3)):
            pd.DataFrame({"from": [1], "to": [target]}).to_excel(book, sheet_name=sheet, startcol=2, index=False)
    np.savez(tmp_path / "g.npz", May=np.eye(3), June=np.array([[1, 3]] * 3), July=np.eye(4))
    for path in (tmp_path / "g.xlsx", tmp_path / "g.npz"):
        with pytest.raises(gputss.InputError, match=r"--member \(May, June"):
            gputss.read_graph(path)
        assert gputss.read_graph(path, member="June").labels == [1, 3]


def test_array_files_are_never_unpickled_or_trusted(tmp_path):
    np.savez(tmp_path / "objects.npz", graph=np.array([{"a": 1}]))
    np.savez(tmp_path / "beyond.npz", format="csr", shape=[2, 2], data=[1], indices=[10**6], indptr=[0, 1, 1])
    np.savez(tmp_path / "huge.npz", format="coo", shape=[150_000_000] * 2, data=[1], row=[0], col=[1])
    for name, message in (("objects", "pickled"), ("beyond", "damaged"), ("huge", "over the limit")):
        with pytest.raises(gputss.InputError, match=message):
            gputss.read_graph(tmp_path / f"{name}.npz")
