"""Tables, from any source. A header that names nominees makes a survey, and its cells alone make a matrix or an
adjacency list. Any other table holds a pair of vertices in each row."""

from typing import Any

from ...reading import Reading
from ..edges import Edges
from ..files.input_file import InputFile
from ..options import ReadOptions
from ..tables import columns, infer, remarks
from ..tables.apply import apply
from ..tables.frame import FrameTable
from ..tables.layout import detect_layout
from ..tables.table import Table
from ..tables.text import TextTable
from . import adjlist, edgelist, matrix

SHAPES = ("edgelist", "snap", "matrix", "adjlist")
"""The formats that say what a table is, in whatever kind of file it comes."""


def read(file: InputFile) -> Edges:
    return edges_of(TextTable(file))


def read_frame(frame: Any, options: ReadOptions, where: str) -> Edges:
    table = FrameTable(InputFile(b"", where, "", options, unit="row"), frame)
    if options.format not in (None, "table", "edgelist", "matrix", "parquet"):
        raise table.file.error(f"a frame is a table, an edgelist or a matrix, not {options.format!r}")
    by_position = any(map(str.isdecimal, columns.requested(options.columns)))
    if options.format not in SHAPES and not by_position and (indexed := table.with_index()):
        table = indexed if infer.survey_in_columns(indexed) else table
    edges = edges_of(table)
    edges.notes += dict.fromkeys(table.file.notes)
    return edges


def edges_of(table: Table) -> Edges:
    file, options = table.file, table.file.options
    if options.format not in SHAPES and (reading := infer.survey_in_columns(table)):
        return _survey(table, reading)
    notes = list(file.notes)
    for shape, attempt in (("matrix", matrix.read_if_matrix), ("adjlist", adjlist.read_if_adjacency_list)):
        is_asked = options.format == shape
        may_be = options.format not in SHAPES and options.columns is None and not options.grouping
        if (is_asked or may_be) and (edges := attempt(table, is_asked)) is not None:
            return edges
        if is_asked:
            raise file.error(
                "expected rows of numbers, all of one length; a matrix holds only numbers, beside its names"
            )
        file.notes[:] = notes
    layout = detect_layout(table)
    reading, sample = infer.pairs_in_rows(table, layout, options.format not in SHAPES)
    if reading.shape == "survey":
        return _survey(table, reading)
    edges = edgelist.read(table, layout, reading)
    infer.refuse_if_in_doubt(table, layout, sample, edges)
    file.notes.extend(remarks.on_columns(reading, sample, options) + remarks.on_pairs(edges, reading, sample, options))
    return edges.two_sided() if options.bipartite else edges


def _survey(table: Table, reading: Reading) -> Edges:
    edges, options = apply(table, reading), table.file.options
    rows = [] if reading.first_line is None else table.sample(reading.first_line)
    table.file.notes.extend(remarks.on_columns(reading, infer.sample_of(rows, len(reading.names)), options))
    return edges.two_sided() if options.bipartite else edges
