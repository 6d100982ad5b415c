"""METIS: ``n m [fmt [ncon]]``, then one line of neighbours for each vertex, which is empty if it has none."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ...errors import InputError
from ..edges import Edges
from ..files.input_file import InputFile
from ..weights import unnamed
from ._counts import numbered_edges


def _lines(file: InputFile) -> Iterator[tuple[int, str]]:
    return (item for item in file.lines() if not item[1].lstrip().startswith("%"))


def read(file: InputFile) -> Edges:
    """METIS takes the format 100 for vertex sizes, and the tenth DIMACS challenge for a multigraph."""
    try:
        return _read(file, multigraph=False)
    except InputError:
        if _header(_lines(file))[1][2:] == ["100"]:
            with suppress(InputError):
                return _read(file, multigraph=True)
        raise


def _header(lines: Iterator[tuple[int, str]]) -> tuple[int, list[str]]:
    return next(((number, line.split()) for number, line in lines if line.strip()), (1, []))


def _read(file: InputFile, multigraph: bool) -> Edges:
    lines = _lines(file)
    top, fields = _header(lines)
    if not 2 <= len(fields) <= 4:
        raise file.error("a METIS file starts with its numbers of vertices and edges", top)
    size, declared, *rest = (file.integer(field, "a count", top) for field in fields)
    file.check_declared(size, declared)
    has_size, has_weights, has_edge_weights = (digit == "1" for digit in f"{rest[0] if rest else 0:03}"[-3:])
    has_size &= not multigraph
    skipped = has_size + has_weights * max([1, *rest[1:]])

    lists: list[np.ndarray] = []
    numbers, weights, edge_weights = [], [], [np.empty(0, np.int64)]
    for number, line in lines:
        if len(lists) >= size and not line.strip():
            continue
        try:
            values = np.array(line.split(), np.int64)
        except (ValueError, OverflowError):
            raise file.error(f"expected whole numbers but found {line[:60]!r}", number) from None
        if len(values) < skipped or (has_edge_weights and (len(values) - skipped) % 2):
            raise file.error("a weight is missing", number)
        lists.append(values[skipped :: 1 + has_edge_weights])
        numbers.append(number)
        edge_weights += [values[skipped + 1 :: 2]] * has_edge_weights
        weights.append(int(values[int(has_size)]) if has_weights else None)
    degree = [len(neighbours) for neighbours in lists]
    # Multigraphs list a loop once, and some count the entries in place of the edges.
    loops = sum(int(np.sum(own == vertex)) for vertex, own in enumerate(lists, 1)) if multigraph else 0
    complete = 2 * declared in (sum(degree), sum(degree) + loops) or (multigraph and declared == sum(degree))
    # Editors strip the empty lines of isolated vertices from the end of a file.
    if len(lists) > size or (len(lists) < size and not complete):
        file.disagree(size, len(lists), "vertices", top)
    if not complete:
        file.disagree(declared, sum(degree) // 2, "edges", top)

    size = max(size, len(lists))
    tails, heads = np.repeat(np.arange(1, len(lists) + 1), degree), np.concatenate([np.empty(0, np.int64), *lists])
    at_line = np.repeat(numbers, degree)
    edges = numbered_edges(file, np.stack([tails, heads], axis=1), at_line, size)
    forward, backward = tails * (size + 1) + heads, heads * (size + 1) + tails
    if np.array_equal(np.sort(forward), np.sort(backward)):
        edges = edges if file.options.weights else edges.only(tails <= heads)
    elif file.options.check_counts:
        at = int(np.argmin(np.isin(forward, backward)))
        raise file.error(f"vertex {tails[at]} lists {heads[at]}, which does not list it back", int(at_line[at]))
    edges.arrows = False
    edges.weights = (
        unnamed(np.concatenate(edge_weights), file.options.weights, file.where) if has_edge_weights else None
    )
    edges.attributes = {"weight": weights + [None] * (size - len(weights))} if has_weights else {}
    return edges


def fits(file: InputFile) -> bool:
    """Whether the content is a sound METIS file. Nothing but its consistency tells one from an edge list."""
    fields = _header(_lines(file))[1]
    if not 2 <= len(fields) <= 4 or not all(field.isdecimal() and len(field) < 19 for field in fields):
        return False
    if not file.options.check_counts or abs(file.text.count(b"\n") - int(fields[0])) > 100:
        return False
    try:
        return len(read(file).tails) > 0
    except InputError:
        return False
