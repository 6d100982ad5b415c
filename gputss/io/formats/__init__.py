"""The table of file formats. To add one, write a module and add a line to FORMATS."""

from collections.abc import Callable

from ..edges import Edges
from ..files.input_file import InputFile
from . import (
    adjlist,
    arrays,
    dimacs,
    excel,
    gexf,
    gml,
    graphml,
    konect,
    matrix_market,
    metis,
    node_link,
    pajek,
    parquet,
    sif,
    stata,
    table,
    ucinet,
)

FORMATS: dict[str, Callable[[InputFile], Edges]] = {
    "table": table.read,
    "edgelist": table.read,
    "csv": table.read,
    "tsv": table.read,
    "snap": table.read,
    "matrix": table.read,
    "adjlist": adjlist.read,
    "sif": sif.read,
    "konect": konect.read,
    "mtx": matrix_market.read,
    "metis": metis.read,
    "dimacs": dimacs.read,
    "pajek": pajek.read,
    "gml": gml.read,
    "graphml": graphml.read,
    "gexf": gexf.read,
    "json": node_link.read,
    "dl": ucinet.read,
    "excel": excel.read,
    "stata": stata.read,
    "npz": arrays.read_numpy,
    "mat": arrays.read_matlab,
    "parquet": parquet.read,
}
