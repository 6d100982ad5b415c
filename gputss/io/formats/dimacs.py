"""DIMACS: ``p edge n m``, then ``e u v`` for an edge or ``a u v`` for an arc; ``c`` starts a comment."""

from array import array

import numpy as np

from ...graph import check_size
from ..counts import check_edge_count, numbered_edges
from ..document import Document
from ..edges import Edges


def read(document: Document) -> Edges:
    problem: tuple[int, int, int] | None = None
    entries = array("q")
    for number, line in document.lines():
        kind, *fields = line.split() or ["c"]
        if kind == "p" and len(fields) >= 3 and problem is None:
            size, declared = (document.integer(field, "a count", number) for field in fields[1:3])
            check_size(size, declared, document.where)
            problem = number, size, declared
        elif kind[0] not in "cnvxds%#" or kind.isdecimal():
            # The PACE challenges leave the letter out.
            ends = [kind, *fields] if kind.isdecimal() else fields
            if problem is None or len(ends) < 2 or not (kind in ("e", "a") or kind.isdecimal()):
                expected = "'p edge VERTICES EDGES'" if problem is None else "'e VERTEX VERTEX'"
                raise document.error(f"expected {expected} but found {line[:60]!r}", number)
            entries.extend((*(document.integer(end, "a vertex", number) for end in ends[:2]), kind == "a", number))
    if problem is None:
        raise document.error("there is no line 'p edge VERTICES EDGES'")
    top, size, declared = problem
    table = np.frombuffer(entries, np.int64).reshape(-1, 4)
    edges = numbered_edges(document, table[:, :2], table[:, 3], size)
    check_edge_count(document, edges, declared, top)
    edges.arrows = table[:, 2] == 1
    return edges
