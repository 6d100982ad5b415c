"""DIMACS: ``p edge n m``, then ``e u v`` for an edge or ``a u v`` for an arc; ``c`` starts a comment."""

from array import array

import numpy as np

from ..edges import Edges
from ..files.input_file import InputFile
from ..weights import unnamed
from ._counts import check_edge_count, numbered_edges


def read(file: InputFile) -> Edges:
    problem: tuple[int, int, int] | None = None
    entries, weights = array("q"), []
    for number, line in file.lines():
        kind, *fields = line.split() or ["c"]
        if kind == "p" and len(fields) >= 3 and problem is None:
            size, declared = (file.integer(field, "a count", number) for field in fields[1:3])
            file.check_declared(size, declared)
            problem = number, size, declared
        elif kind[0] not in "cnvxds%#" or kind.isdecimal():
            # The PACE challenges leave the letter out.
            ends = [kind, *fields] if kind.isdecimal() else fields
            if problem is None or len(ends) < 2 or not (kind in ("e", "a") or kind.isdecimal()):
                expected = "'p edge VERTICES EDGES'" if problem is None else "'e VERTEX VERTEX'"
                raise file.error(f"expected {expected} but found {line[:60]!r}", number)
            entries.extend((*(file.integer(end, "a vertex", number) for end in ends[:2]), kind == "a", number))
            if file.options.weights and len(ends) > 3:
                raise file.error("this edge has several numbers, as in a flow problem, and none is its weight", number)
            if file.options.weights:
                weights.append(file.number("".join(ends[2:3]), "a weight", number))
    if problem is None:
        raise file.error("there is no line 'p edge VERTICES EDGES'")
    top, size, declared = problem
    table = np.frombuffer(entries, np.int64).reshape(-1, 4)
    edges = numbered_edges(file, table[:, :2], table[:, 3], size)
    check_edge_count(file, edges, declared, top)
    edges.arrows = table[:, 2] == 1
    edges.weights = unnamed(weights, file.options.weights, file.where)
    return edges
