"""Files as the programs that write each format make them."""

import io
import json
import tracemalloc
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pytest
from cases import arc_weights

import gputss

WEIGHTS, ARROWS = {"weights": True}, {"directed": True}


def gexf(*edges, attribute='id="weight" title="Weight"'):
    return (
        f'<gexf><graph defaultedgetype="directed"><attributes class="edge"><attribute {attribute}/></attributes>'
        f'<nodes><node id="x"/><node id="y"/><node id="z"/></nodes><edges>{"".join(edges)}</edges></graph></gexf>'
    )


def edge(ends, key, *values, more=""):
    held = "".join(f'<attvalue for="{key}" value="{value}"/>' for value in values)
    return f'<edge source="{ends[0]}" target="{ends[1]}" {more}><attvalues>{held}</attvalues></edge>'


def workbook(rows):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(stream)
    return stream.getvalue()


def cytoscape():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, dict(enumerate("zxy")), "id")
    return json.dumps(nx.cytoscape_data(graph))


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("dl n=3 format=edgelist1\nlabels embedded:\ndata:\n3 1\n", ARROWS, {"31": 1}),
        ("dl n=3 format=nodelist1\nlabels embedded:\ndata:\nx Y\ny z\n", ARROWS, {"xY": 1, "Yz": 1}),
        ("dl n=2\nlabels:\nNR nc\ndata:\n0 1\n0 0\n", ARROWS, {"NRnc": 1}),
        (gexf(edge("xy", "weight", 3), edge("yz", "weight")), WEIGHTS | ARROWS, {"xy": 3, "yz": 1}),
        (gexf(edge("xy", 7, 2, 6, 0), attribute='id="7" title="Weight"'), WEIGHTS | ARROWS, {"xy": 6}),
        (gexf(edge("xy", 7, 4), attribute='id="7" title="value"'), WEIGHTS | ARROWS, {"xy": 4}),
        (
            gexf(edge("xy", 7, more='type="cites"'), edge("yz", 7, more='type="mutual"')),
            ARROWS,
            {"xy": 1, "yz": 1, "zy": 1},
        ),
        ("graph [ node [ id 1 ] node [ id 2 ] edge [ source 2 target 1 directed 1 ] ]", ARROWS, {"21": 1}),
        ("% sym positive\n1 2 3\n2 1 3\n", WEIGHTS, {"12": 6, "21": 6}),
        ("% asym positive\n2 1\n2 1\n", WEIGHTS | ARROWS, {"21": 2}),
        ("*Vertices 2\n*Edges\n1 2 3\n*Edges\n2 1 4\n", WEIGHTS, {"12": 7, "21": 7}),
        (cytoscape(), {}, {"zx": 1, "xz": 1, "xy": 1, "yx": 1}),
        ('{"nodes": [{"id": "1"}, {"id": "2"}, {"id": "3"}], "links": [[2, 1]]}', ARROWS, {"21": 1}),
        ("2 1 10 0\n8 2\n9 1\n", {}, {"12": 1, "21": 1}),
        (f"x y {{'weight': {np.float32(2.5)!r}, 'on': {np.True_!r}}}\n", WEIGHTS | ARROWS, {"xy": 2.5}),
        (gexf(edge("xy", "weight", (0.75).hex())), WEIGHTS | ARROWS, {"xy": 0.75}),
        ("x y 2 z 3\ny z 4\nz x 5\n", WEIGHTS | ARROWS, {"xy": 2, "xz": 3, "yz": 4, "zx": 5}),
        (workbook([[1, 2], [0, 1]]), {"format": "matrix"} | WEIGHTS | ARROWS, {"01": 2}),
        (workbook([["x", "y", "z"], ["y", "z"]]), {"format": "adjlist"} | ARROWS, {"xy": 1, "xz": 1, "yz": 1}),
        (workbook([["from", "to", "twice"], ["x", "y", "=2*2"]]), ARROWS, {"xy": 1}),
    ],
)
def test_what_is_read(write, content, options, expected):
    graph = gputss.read_graph(write(content), **options)
    assert {f"{tail}{head}": weight for (tail, head), weight in arc_weights(graph).items()} == expected


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("%%MatrixMarket matrix coordinate complex general\n2 2 1\n2 1 1 2\n", WEIGHTS, "complex"),
        ("%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 1\n", WEIGHTS, "negative"),
        ("p min 2 1\na 1 2 0 3 4\n", WEIGHTS, "line 2: .*several numbers"),
        (workbook([[None, "x", "y"], ["x", 0, "=1"], ["y", "=1", 0]]), {}, "line 2: a formula has no stored value"),
        (workbook([["from", "to"], ["x", "y"], ["=A2", "z"]]), {}, "line 3: a formula has no stored value"),
        (b"X\n\0\0\0\3\0\4", {}, "an R object.*readRDS"),
        (b"RDX3\nX\n\0\0\0\3", {}, "an R workspace.*load"),
        (b"$FL2@(#) IBM SPSS\0", {}, "an SPSS data set.*read_spss"),
        (b"<stata_dta><header>\0", {}, "Stata file is truncated"),
        ("start,end,p,q\n1,4,x,y\n2,2,y,z\n4,9,z,x\n", {}, "times.*--columns"),
        ("onset,terminus,p,q\n1,4,1,2\n2,2,2,4\n4,9,4,1\n", {}, "--columns"),
    ],
)
def test_what_is_refused(write, content, options, message):
    with pytest.raises(gputss.InputError, match=message):
        gputss.read_graph(write(content), **options)


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (
            workbook([["from", "to"], [1, 2], ["#REF!", 2], [2, 3], [3, 4]]),
            "'#REF!' as the label of a vertex, first on line 3",
        ),
        (workbook([["from", "to"], [1.23456789012345e18, 2]]), "rounded by a spreadsheet"),
        (workbook([["from", "to"], [1234567890123450, 2]]), "rounded by a spreadsheet"),
        ("ego,alter,likes,helps\n1,2,1,0\n2,3,0,0\n1,3,0,1\n", "--weights likes or --weights helps drops them"),
        ("x y 2\ny x 2\n", "left out column 3"),
    ],
)
def test_what_is_pointed_out(write, content, note):
    assert note in " ".join(gputss.read_graph(write(content)).notes)


def with_sheet(rows, strings):
    source, stream = zipfile.ZipFile(io.BytesIO(workbook([["x", "y"]]))), io.BytesIO()
    space = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    declared = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}"/></Types>'
    changed = {
        "[Content_Types].xml": source.read("[Content_Types].xml").decode().replace("</Types>", declared),
        "xl/worksheets/sheet1.xml": f"<worksheet {space}><sheetData>{rows}</sheetData></worksheet>",
        "xl/sharedStrings.xml": f"<sst {space}>{''.join(f'<si><t>{text}</t></si>' for text in strings)}</sst>",
    }
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in {*source.namelist(), *changed}:
            archive.writestr(name, changed.get(name) or source.read(name))
    return stream.getvalue()


CELLS = '<c t="s"><v>0</v></c><c t="s"><v>1</v></c>'


def test_long_shared_strings_are_refused_before_they_fill_the_memory(write):
    path = write(with_sheet(f"<row>{CELLS}</row>" * 2_000, ["x" * 30_000, "y" * 30_000]))
    tracemalloc.start()
    try:
        with pytest.raises(gputss.InputError, match=r"more than the limit of .* characters"):
            gputss.read_graph(path)
        assert tracemalloc.get_traced_memory()[1] < 30_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.thorough
def test_a_row_beyond_excels_last(write):
    with pytest.raises(gputss.InputError, match="more than the limit of 1,048,576 rows"):
        gputss.read_graph(write(with_sheet(f'<row r="99999999999">{CELLS}</row>', ["x", "y"])))


def test_the_advice_for_a_header_that_is_one_short_works(write):
    path = write("from,to\n4,1,7\n5,1,8\n6,2,9\n")
    with pytest.raises(gputss.InputError, match="--columns 2,3 if the first is a row name, or 1,2"):
        gputss.read_graph(path)
    assert gputss.read_graph(path, columns="2,3").labels == [1, 2, 7, 8, 9]
    assert arc_weights(gputss.read_graph(path, columns="1,2", weights=True))[4, 1] == 7
