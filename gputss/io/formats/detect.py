"""Telling a file's format: by content first, since names often lie, and then by name."""

import re
from pathlib import PurePath

from ..files.input_file import InputFile
from . import konect, matrix_market, metis, parquet

TOP_BYTES = 1 << 16

_SIGNATURES = {
    "mtx": matrix_market.BANNER,
    "konect": konect.HEADER,
    "graphml": re.compile(rb"\s*<(\?xml|!--|!DOCTYPE|graphml)", re.IGNORECASE),
    "pajek": re.compile(rb"(?:\s*+%.*+)*+\s*\*(network|vertices)\b", re.IGNORECASE),
    "dimacs": re.compile(rb"(?:\s*+[c%#].*+)*+\s*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+"),
    "gml": re.compile(rb"(?:\s*+(?:#|Creator|Version).*+)*+\s*graph\s*\[", re.IGNORECASE),
}
_SUFFIXES = {".gml": "gml", ".graphml": "graphml", ".parquet": "parquet", ".metis": "metis"}


def detect_format(file: InputFile) -> str:
    if file.data.startswith(parquet.MAGIC) and not file.data[4:5].isalnum():
        return "parquet"
    top = file.text[:TOP_BYTES]
    for name, signature in _SIGNATURES.items():
        if signature.match(top):
            return name
    if re.match(rb'\s*(\{\s*"|\[\s*[\[{])', top):
        raise file.error("this looks like JSON, which is not a graph format that gputss reads")
    suffix = PurePath(file.inner_name).suffix.lower()
    widths = {len(line.split()) for line in top.split(b"\n")[1:-1] if line[:1] not in b"%#"}
    # A damaged METIS file no longer fits, but its reader can say what is wrong with it.
    if (suffix == ".graph" and not widths <= {2}) or metis.fits(file):
        return "metis"
    return _SUFFIXES.get(suffix, "edgelist")
