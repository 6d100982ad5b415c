"""Telling a file's format: by content first, since names often lie, and then by name."""

import re
from pathlib import PurePath

from ..files.input_file import InputFile
from ..files.unpack import container_kind
from . import adjlist, arrays, konect, matrix_market, metis, pajek, parquet, stata, table, ucinet

TOP_BYTES = 1 << 16

_SIGNATURES = {
    "mtx": matrix_market.BANNER,
    "konect": konect.HEADER,
    "gexf": re.compile(rb"(?s)\s*+(?:<\?.*?\?>\s*+|<!--.*?-->\s*+|<!DOCTYPE[^>]*>\s*+)*+<gexf"),
    "graphml": re.compile(rb"\s*<(\?xml|!--|!DOCTYPE|graphml)", re.IGNORECASE),
    "pajek": pajek.SIGNATURE,
    "dimacs": re.compile(rb"(?:\s*+[c%#].*+)*+\s*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+"),
    "gml": re.compile(rb"(?:\s*+(?:#|Creator|Version).*+)*+\s*graph\s*\[(?!\s*\w+\s*=)", re.IGNORECASE),
    "dl": ucinet.SIGNATURE,
    "json": re.compile(rb'\s*(\{\s*"|\[\s*[\[{])'),
}
_SUFFIXES = {f".{name}": name for name in ("gml", "graphml", "gexf", "parquet", "metis", "sif", "adjlist")}
_GEPHI = "open it in Gephi and export it as GraphML"
_UNREAD = {
    "DOT": f"convert it with Graphviz, as in `gv2gml FILE > graph.gml`, or {_GEPHI}",
    "GDF": _GEPHI,
    "TGF": "open it in yEd and save it as GraphML, or keep only the lines after the '#'",
    "a multilayer network of multinet": "keep the lines after '#EDGES', and give --columns and --where for a layer",
    "LEDA": "write it as GML or GraphML",
    "LGL": "convert it with igraph's Read_Lgl and write_graphml",
}
_FOREIGN = {
    rb"[XB]\n\0\0\0[\2\3]|B\n[\2\3]\0|A\r?\n[23]\r?\n\d{6}\r?\n": (
        "an R object, which gputss does not read: in R, convert it with x <- readRDS(FILE) and then "
        'write.csv(x, "table.csv", row.names = FALSE), or igraph::write_graph(x, "graph.graphml", "graphml")'
    ),
    rb"RD[XAB][23]\r?\n[XAB]\r?\n": (
        "an R workspace, which gputss does not read: in R, convert it with print(load(FILE)) and then "
        'write.csv(NAME, "table.csv", row.names = FALSE), or igraph::write_graph(NAME, "graph.graphml", "graphml")'
    ),
    rb"\$FL[23]@\(#\)|(?s:.{0,200})SPSS PORT FILE": (
        "an SPSS data set, which gputss does not read: convert it by saving it as CSV or Stata in SPSS or PSPP, "
        'or with pandas.read_spss(FILE).to_csv("table.csv", index=False)'
    ),
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}": (
        'a SAS data set, which gputss does not read: convert it with pandas.read_sas(FILE).to_csv("table.csv")'
    ),
}
_UNREAD_SIGNATURES = {
    "DOT": re.compile(
        rb'(?is)(?:\s*+(?:(?://|#)[^\n]*+|/\*.*?\*/))*+\s*(strict\s+)?(di)?graph\b\s*("[^"]*"|\w+)?\s*\{(?![\'}])'
    ),
    "GDF": re.compile(rb"(?i)\s*(node|edge)def\s*>"),
    "a multilayer network of multinet": re.compile(
        rb"(?s).*?(?<![^\n])(#(TYPE|LAYERS|ACTORS|VERTICES|EDGES)\n.*?(?<![^\n])){2}"
    ),
    "LEDA": re.compile(rb"(?:#.*\n)*+LEDA\.GRAPH"),
    "LGL": re.compile(rb"(?:# \S+\n(?:[^\s#]+\n)++)++(?:# \S+\n)*+\Z|(?:# \S+\n(?:[^\s#]+(?: \S+)?\n)++){3}"),
}


def detect_format(file: InputFile) -> str:
    asked = file.options.format
    if asked is not None and asked not in ("table", "csv", "tsv", *table.SHAPES):
        return asked
    if found := binary_format(file) or asked:
        return found
    top, suffix = file.text[:TOP_BYTES], PurePath(file.inner_name).suffix.lower()
    for name, signature in _SIGNATURES.items():
        if signature.match(top):
            return name
    _refuse_other_formats(file, top, suffix)
    widths = {len(line.split()) for line in top.split(b"\n")[1:-1] if line[:1] not in b"%#"}
    # A damaged METIS file no longer fits, but its reader can say what is wrong with it.
    if (suffix == ".graph" and not widths <= {2}) or metis.fits(file):
        return "metis"
    if suffix == ".sif" and widths == {2}:
        return "table"
    return "adjlist" if adjlist.is_marked_as_one(file) else _SUFFIXES.get(suffix, "table")


def binary_format(file: InputFile) -> str | None:
    data = file.data
    if data.startswith(parquet.MAGIC) and not data[4:5].isalnum():
        return "parquet"
    if data.startswith(arrays.MAT_MAGIC) and data[126:128] in (b"IM", b"MI"):
        return "mat"
    if stata.MAGIC.match(data):
        return "stata"
    for signature, advice in _FOREIGN.items():
        if re.match(signature, data):
            raise file.error(f"this is {advice}")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise file.error("this is an old Excel workbook or document; save it as .xlsx or CSV")
    if re.match(rb"\x80[\x02-\x05]", data):
        raise file.error(
            "this is pickled binary data, which is never loaded; save the graph as GraphML or an edge list"
        )
    return "npz" if data.startswith(arrays.NPY_MAGIC) else container_kind(data)


def _refuse_other_formats(file: InputFile, top: bytes, suffix: str) -> None:
    found = [name for name, signature in _UNREAD_SIGNATURES.items() if signature.match(top)]
    for name in found + ["TGF"] * _is_tgf(file.text) + ["LGL"] * (suffix == ".lgl" and top.startswith(b"# ")):
        raise file.error(f"this is {name}, which gputss does not read: {_UNREAD[name]}")


def _is_tgf(text: bytes) -> bool:
    """Lines that each begin with another id, a lone '#', and then pairs of those ids."""
    if text.startswith((b"#", b"%")) or (at := text.find(b"\n#\n")) < 0:
        return False
    ids = [line.split()[0] for line in text[:at].split(b"\n") if line.strip()]
    ends = {end for line in text[at + 3 : at + TOP_BYTES].split(b"\n")[:200] for end in line.split()[:2]}
    return len(set(ids)) == len(ids) and ends <= set(ids)
