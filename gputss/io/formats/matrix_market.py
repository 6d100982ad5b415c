"""Matrix Market, parsed by SciPy once the header is known to be sound."""

import re
from io import BytesIO

import numpy as np

from ..edges import Edges
from ..files.input_file import InputFile
from ..matrices import from_matrix
from ..weights import unnamed

BANNER = re.compile(rb"\s*%%?MatrixMarket[ \t]+(.*)", re.IGNORECASE)
_NOT_AN_ENTRY = re.compile(rb"\n[ \t]*(?:%[^\n]*)?(?=\n|$)")


def read(file: InputFile) -> Edges:
    from scipy import io, sparse

    banner = BANNER.match(file.text)
    if banner is None:
        raise file.error("a Matrix Market file starts with %%MatrixMarket", 1)
    kind = banner[1].lower().split()
    line, sizes = next(((n, text.split()) for n, text in file.lines() if text.strip()[:1] not in ("", "%")), (1, []))
    dense = b"array" in kind
    if len(sizes) != 3 - dense:
        raise file.error("expected the numbers of rows, columns and entries: is the file truncated?", line)
    rows, columns, *declared = (file.integer(size, "a size", line) for size in sizes)
    if rows != columns and not file.options.bipartite:
        raise file.error(
            f"the matrix is {rows} x {columns}, but an adjacency matrix is square; --bipartite reads a two-mode one",
            line,
        )
    file.check_declared(max(rows, columns), sum(declared))

    if file.options.weights and b"skew-symmetric" in kind:
        raise file.error("half of a skew-symmetric matrix is negative, so its values cannot be weights", 1)

    body = b"\n" + file.text[file.offset_of(line + 1) :]
    found = body.count(b"\n") - sum(1 for _ in _NOT_AN_ENTRY.finditer(body))
    if dense and found < rows * (columns - 1) // 2:
        raise file.error(f"holds only {found:,} entries of a {rows} x {columns} matrix: it is truncated", line)
    if not dense and found != declared[0]:
        file.disagree(declared[0], found, "entries", line)
    # Comment lines keep the line numbers in SciPy's messages right.
    size_line = f"{rows} {columns}" if dense else f"{rows} {columns} {found}"
    head = b"%%MatrixMarket " + b" ".join(kind) + b"\n" + b"%\n" * (line - 2) + size_line.encode()
    try:
        matrix = sparse.coo_array(io.mmread(BytesIO(head + re.sub(rb"\n[ \t]*%[^\n]*", b"\n", body) + b"\n")))
    except (ValueError, OverflowError) as error:
        place = re.match(r"Line (\d+): (.*)", str(error))
        raise file.error(place[2] if place else str(error), int(place[1]) if place else None) from None
    if file.options.bipartite:
        return from_matrix(matrix, file.where, file.options, first_label=1)
    general = b"general" in kind
    kept = (matrix.data != 0) & (general | (matrix.row >= matrix.col))
    if zeros := int(np.count_nonzero(matrix.data == 0)):
        file.note(f"dropped {zeros:,} entries that are zero")
    return Edges(
        matrix.row[kept],
        matrix.col[kept],
        np.arange(1, rows + 1),
        arrows=general,
        weights=unnamed(matrix.data[kept], file.options.weights, file.where),
    )
