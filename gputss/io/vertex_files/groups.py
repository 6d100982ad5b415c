"""Splitting a table about the vertices by a column of groups, so that the file is parsed only once."""

from collections import defaultdict
from dataclasses import replace

from ..tables.columns import position
from ..tables.fields import Row
from ..tables.layout import PREAMBLE_LINES
from ..tables.table import Table, group_name
from .table import Reference, Rows, opened, reference


def rows_by_group(path: str, by: str) -> dict[str, Rows] | None:
    """Each group's rows, which stand for a file of their own. None if the table has no such column."""
    wanted = reference(path) or Reference(path)
    table = opened(wanted)
    headers = [Row(-1, table.names)] if table.names else table.top[:PREAMBLE_LINES]
    header = next((row for row in headers if by.lower() in map(str.lower, row.fields)), None)
    if header is None or (at := position(header.fields, by)) is None:
        return None
    # Without that column a table reads as a single group's would, but positions must stay as the user counts them.
    stays = any(part.isdecimal() for part in (wanted.column or "").partition("=")[0].split(","))

    def without(fields: list[str]) -> list[str]:
        return fields if stays else fields[:at] + fields[at + 1 :]

    groups = defaultdict(list)
    for row in table.rows(header.line + 1):
        groups[group_name(row.at(at))].append(Row(row.line, without(row.fields)))
    file = replace(table.file, data=b"")
    return {name: Rows(path, Table(file, rows, without(header.fields))) for name, rows in groups.items()}
