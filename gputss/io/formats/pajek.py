"""Pajek: ``*Vertices n`` with optional names, then sections of edges, arcs, adjacency lists or a matrix."""

from array import array

import numpy as np

from ...graph import check_size
from ..edges import Edges
from ..files.input_file import InputFile
from ..tables.fields import BLANKS, is_number, split
from ._counts import numbered_edges
from ._declared import labels_from_names

SECTIONS = ("*network", "*vertices", "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


def read(file: InputFile) -> Edges:
    size, section, matrix_row, has_edge_section = None, "", 0, False
    names: dict[int, str] = {}
    entries = array("q")
    for number, line in file.lines():
        fields = split(line, BLANKS)
        if not fields or fields[0].startswith("%"):
            continue
        if fields[0].startswith("*"):
            section, matrix_row = fields[0].lower(), 0
            has_edge_section |= section in SECTIONS[2:]
            if section == "*vertices" and size is None:
                size = file.integer("".join(fields[1:2]), "the number of vertices", number)
                check_size(size, 0, file.where)
            elif section == "*vertices":
                break  # A project file goes on to partitions or other networks.
        elif size is None:
            raise file.error(f"expected '*Vertices N' but found {line[:60]!r}", number)
        elif section == "*vertices":
            vertex = file.integer(fields[0], "a vertex", number)
            if not 1 <= vertex <= size:
                raise file.error(f"vertex {vertex} is outside the declared 1..{size}", number)
            names[vertex] = fields[1] if len(fields) > 1 else fields[0]
        elif section in SECTIONS[2:]:
            matrix_row += 1
            tail, *heads = _vertices(file, section, fields, matrix_row, number)
            for head in heads:
                entries.extend((tail, head, not section.startswith("*edges"), number))
    if size is None:
        raise file.error("there is no line '*Vertices N'")
    if not has_edge_section:
        raise file.error("there is no *Edges or *Arcs section: is the file truncated?")
    table = np.frombuffer(entries, np.int64).reshape(-1, 4)
    edges = numbered_edges(file, table[:, :2], table[:, 3], size)
    edges.arrows = table[:, 2] == 1
    if names:
        ids = [str(vertex) for vertex in range(1, size + 1)]
        edges.labels = labels_from_names(file, ids, [names.get(int(vertex), vertex) for vertex in ids])
    return edges


def _vertices(file: InputFile, section: str, fields: list[str], matrix_row: int, line: int) -> list[int]:
    """A tail and then its heads."""
    if section == "*matrix":
        if not all(is_number(field) and "," not in field and field.count(".") < 2 for field in fields):
            raise file.error("expected a row of numbers", line)
        return [matrix_row, *(column for column, field in enumerate(fields, 1) if float(field))]
    if not section.endswith("list"):
        if len(fields) < 2:
            raise file.error(f"expected two vertices but found {fields[0]!r}", line)
        fields = fields[:2]
    return [file.integer(field, "a vertex", line) for field in fields]
