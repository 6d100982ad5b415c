"""The table of file formats. To add one, write a module and add a line to FORMATS."""

from collections.abc import Callable

from ..edges import Edges
from ..files.input_file import InputFile
from . import dimacs, edgelist, gml, graphml, konect, matrix_market, metis, pajek, parquet

FORMATS: dict[str, Callable[[InputFile], Edges]] = {
    "edgelist": edgelist.read,
    "csv": edgelist.read,
    "tsv": edgelist.read,
    "snap": edgelist.read,
    "konect": konect.read,
    "mtx": matrix_market.read,
    "metis": metis.read,
    "dimacs": dimacs.read,
    "pajek": pajek.read,
    "gml": gml.read,
    "graphml": graphml.read,
    "parquet": parquet.read,
}
