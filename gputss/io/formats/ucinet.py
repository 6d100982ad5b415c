"""UCINET's DL: a header of keywords and labels, then ``data:`` as a matrix, an edge list or a node list."""

import re
from dataclasses import dataclass, replace
from itertools import count, islice

import numpy as np

from ..edges import Edges, label_array, side_labels
from ..files.input_file import InputFile
from ..labels import typed
from ..matrices import Grid
from ..weights import unnamed

SIGNATURE = re.compile(rb"\s*dl[\s,]+(n|nr|nc|nm|format)\b", re.IGNORECASE)
_TOKEN = re.compile(r'"([^"]*)"|([^\s,]+)')
_SECTION = re.compile(r"\b(?:(row|col|column|matrix|level)\s+)?labels(\s+embedded\b:?|\s*:)", re.IGNORECASE)
_SHAPES = {"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf"}
_LISTS = {"el1": "edgelist1", "el2": "edgelist2", "nl1": "nodelist1", "nl2": "nodelist2"}


def _tokens(text: str) -> list[str]:
    return [quoted or plain for quoted, plain in _TOKEN.findall(text)]


@dataclass
class _Side:
    """The rows or the columns."""

    count: int
    names: list[str]
    embedded: bool

    @property
    def labels(self) -> list[str | int]:
        """A vertex with no name gets its number, or a later one if that is taken."""
        taken = set(self.names)
        free = (name for name in map(str, count(len(self.names) + 1)) if name not in taken)
        return typed([*self.names, *islice(free, self.count - len(self.names))])


def read(file: InputFile) -> Edges:
    text = file.text.decode()
    if (data := re.search(r"\bdata\s*:", text, re.IGNORECASE)) is None:
        raise file.error("there is no 'data:' section: is the file truncated?")
    head, line = text[: data.start()], text.count("\n", 0, data.end()) + 1

    def setting(name: str) -> str:
        # Among the labels, only an equals sign tells a keyword from a label.
        found = re.search(rf"(?i)(?:^|[\s,]){name}\s*=\s*(\w+)", head)
        found = found or re.search(rf"(?i)(?:^|[\s,]){name}\s+(\w+)", re.split(r"(?i)labels\s*:", head)[0])
        return found[1].lower() if found else ""

    two_mode = bool(setting("nr"))
    counts = [file.integer(setting(name), f"{name}=", 1) for name in (("nr", "nc") if two_mode else ("n", "n"))]
    file.check_declared(sum(counts) if two_mode else counts[0])
    rows, columns = _sides(file, head, counts)
    kind = setting("format") or "fullmatrix"
    kind = {**_SHAPES, **_LISTS}.get(kind, kind)
    if (matrices := file.integer(setting("nm") or "1", "nm=", 1)) > 1:
        file.note(f"read the first of its {matrices} matrices")
    body = text[data.end() :]
    if kind in _LISTS.values():
        return _from_lists(file, body, line, kind, rows, columns if two_mode else rows)
    if kind not in _SHAPES.values():
        raise file.error(
            f"the DL format {kind!r} is not supported: use {', '.join([*_SHAPES.values(), *_LISTS.values()])}"
        )
    values = _matrix(file, _tokens(body), kind, setting("diagonal") != "absent", rows, columns, matrices)
    grid = Grid(
        values,
        rows.labels,
        columns.labels if two_mode or columns.names else None,
        file.where,
        replace(file.options, bipartite=two_mode),
    )
    edges = grid.edges(certain=True)
    assert edges is not None
    return edges


def _sides(file: InputFile, head: str, counts: list[int]) -> list[_Side]:
    sides, (_, *parts) = [_Side(size, [], False) for size in counts], _SECTION.split(head)
    for which, how, content in zip(parts[0::3], parts[1::3], parts[2::3], strict=True):
        names = _tokens(re.split(r"(?i)\b(?:format|diagonal|nm|n)\s*=", content)[0])
        for side in {"": sides, "row": sides[:1], "col": sides[1:]}.get((which or "")[:3].lower(), []):
            side.embedded |= "embedded" in how.lower()
            side.names = side.names if "embedded" in how.lower() else list(names)
            if len(side.names) > side.count:
                raise file.error(f"declares {side.count:,} vertices but has {len(side.names):,} labels")
    return sides


def _matrix(
    file: InputFile, tokens: list[str], kind: str, diagonal: bool, rows: _Side, columns: _Side, matrices: int
) -> np.ndarray:
    height, width = rows.count, columns.count
    cells = (
        height * width - height * (not diagonal) if kind == "fullmatrix" else height * (height + 2 * diagonal - 1) // 2
    )
    expected = cells + height * rows.embedded + width * columns.embedded
    if len(tokens) < expected or (matrices == 1 and len(tokens) > expected):
        raise file.error(f"expected {expected:,} entries but found {len(tokens):,}: is the file truncated?")
    ones = np.ones((height, width), np.bool_)
    given = {"fullmatrix": ones, "upperhalf": np.triu(ones), "lowerhalf": np.tril(ones)}[kind]
    given &= diagonal | ~np.eye(height, width, dtype=np.bool_)
    values, at = np.zeros((height, width)), width * columns.embedded
    columns.names = tokens[:at] or columns.names
    rows.names = [] if rows.embedded else rows.names
    for row in range(height):
        rows.names += tokens[at : at + rows.embedded]
        first, at = at + rows.embedded, at + rows.embedded + int(given[row].sum())
        try:
            values[row, given[row]] = tokens[first:at]
        except ValueError as error:
            raise file.error(f"row {row + 1} of the matrix: {error}") from None
    return values if kind == "fullmatrix" else np.where(given, values, values.T)


def _from_lists(file: InputFile, body: str, first_line: int, kind: str, rows: _Side, columns: _Side) -> Edges:
    places = {id(side): {name: at for at, name in enumerate(side.names)} for side in (rows, columns)}
    spellings = {id(side): {name.casefold(): name for name in side.names} for side in (rows, columns)}

    def number(side: _Side, token: str, line: int) -> int:
        known = places[id(side)]
        if side.embedded and token not in known:
            # UCINET's labels ignore case.
            first = spellings[id(side)].setdefault(token.casefold(), token)
            if first != token:
                file.note(f"read {token!r} and {first!r} as one vertex")
            token = first
        place = known.setdefault(token, len(known)) if side.embedded else file.integer(token, "a vertex", line) - 1
        if not 0 <= place < side.count:
            raise file.error(f"vertex {token!r} is beyond the declared {side.count:,}", line)
        return place

    ends = []
    values: list[float] = []
    for line, text in enumerate(body.split("\n"), first_line):
        if (tokens := _tokens(text)) == ["!"]:
            break
        if tokens:
            tail, others = number(rows, tokens[0], line), tokens[1:2] if kind.startswith("edge") else tokens[1:]
            linked = not (kind.startswith("edge") and re.fullmatch(r"0+(\.0*)?", "".join(tokens[2:3])))
            ends += [(tail, place) for head in others for place in [number(columns, head, line)] if linked]
            if file.options.weights:
                given = tokens[2] if kind.startswith("edge") and len(tokens) > 2 else "1"
                values += [file.number(given, "a weight", line)] * (len(ends) - len(values))
    weights = unnamed(values, file.options.weights, file.where)
    for side in (rows, columns):
        side.names = list(places[id(side)])
    tails, heads = np.array(ends, np.int64).reshape(-1, 2).T
    labels = rows.labels if columns is rows else [*rows.labels, *columns.labels]
    distinct = len(set(map(str, labels))) == len(labels)
    if columns is rows:
        return Edges(tails, heads, label_array(labels if distinct else range(1, rows.count + 1)), weights=weights)
    named = label_array(labels) if distinct else side_labels(rows.labels, columns.labels)
    return Edges(tails, heads + rows.count, named, False, weights=weights, two_mode=True)
