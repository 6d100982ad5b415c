"""Adjacency and two-mode matrices: telling them from edge tables, and their edges. Files and objects share this."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..errors import InputError
from ..graph import check_size
from .edges import Edges, label_array, side_labels
from .options import ReadOptions
from .weights import as_float, unnamed

WIDE = 5
"""Edge tables of numbers seldom have this many columns."""


def ways_out(square: bool) -> str:
    one_mode = "--format matrix reads an adjacency matrix, " * square
    return f"{one_mode}--format matrix --bipartite reads a two-mode matrix, and --columns an edge list"


def from_matrix(matrix: Any, where: str, options: ReadOptions, first_label: int = 0) -> Edges:
    """The edges of a sparse or dense matrix, whose rows and columns are numbered from `first_label`."""
    from scipy import sparse

    bipartite = options.bipartite
    if len(matrix.shape) != 2 or not (bipartite or matrix.shape[0] == matrix.shape[1]):
        raise InputError(
            f"{where}: an adjacency matrix is square, but this one has shape {matrix.shape}; "
            "--bipartite reads a two-mode one"
        )
    height, width = matrix.shape
    check_size(height + width * bipartite, 0, where)
    if matrix.dtype.kind not in "biufc":
        raise InputError(f"{where}: a matrix holds numbers, not {matrix.dtype}")
    entries = sparse.csr_array(matrix.astype(np.float32) if matrix.dtype == np.float16 else matrix, copy=True).tocoo()
    entries.sum_duplicates()
    entries.data[np.isin(entries.data, [as_float(code) for code in options.missing])] = 0
    present = (entries.data != 0) & (~np.isnan(entries.data) | (bool(options.weights) & (entries.row != entries.col)))
    weights = unnamed(entries.data[present], options.weights, where)
    tails, heads = entries.row[present], entries.col[present]
    rows, columns = (np.arange(first_label, first_label + count) for count in matrix.shape)
    notes = _on_cells(entries.data[present]) if weights is None else []
    if bipartite:
        labels = side_labels(rows, columns)
        return Edges(tails, heads.astype(np.int64) + height, labels, False, weights=weights, notes=notes, two_mode=True)
    pattern = sparse.csr_array(
        (np.ones(len(tails), np.bool_) if weights is None else weights, (tails, heads)), matrix.shape
    )
    symmetric = (pattern != pattern.T).nnz == 0 and not options.sum_directions
    return Edges(tails, heads, rows, not symmetric, weights=weights, notes=notes).only(
        (tails <= heads) | (not symmetric)
    )


def _on_cells(values: np.ndarray) -> list[str]:
    """Cells that were read as edges, but may say otherwise. SIENA writes 9 for missing and 10 for absent."""
    others = np.unique(values[values != 1].real)
    if 0 < len(others) <= 3 and (values == 1).any() and ((others >= 9) | (others < 0)).all() and not (others % 1).any():
        codes = ",".join(f"{code:g}" for code in others)
        return [
            f"cells that hold {codes} were read as edges; if they are negative ties or missing, give --missing={codes}"
        ]
    return ["its negative cells were read as edges too"] * bool((others < 0).any())


def has_matrix_pattern(values: np.ndarray) -> bool:
    """Whether a square table has what few edge lists would have by chance."""
    values = np.nan_to_num(values)
    return is_binary(values) or not values.diagonal().any() or (len(values) > 2 and np.array_equal(values, values.T))


def is_binary(values: np.ndarray) -> bool:
    return bool(np.isin(np.nan_to_num(values), (0, 1)).all())


def is_sparse(values: np.ndarray) -> bool:
    """Whether the table, and its first two columns too, have too many zeros to be an edge list."""
    zero = np.nan_to_num(values) == 0
    return is_binary(values) or (values.shape[1] > 2 and min(zero.mean(), *zero[:, :2].mean(axis=0)) >= 0.3)


def _plain(name: Any) -> str:
    """R writes the column ``7`` as ``X7`` or ``V7``, and ``a b`` as ``a.b``."""
    return re.sub(r"^[XV](?=\d)|\W", "", str(name))


@dataclass
class Grid:
    """A table of numbers with its margins. NaN stands for a missing value."""

    values: np.ndarray
    rows: Sequence[Any] | None
    columns: Sequence[Any] | None
    where: str
    options: ReadOptions

    def edges(self, certain: bool = False) -> Edges | None:
        """None if the evidence is for an edge list. With `certain`, the user has said that it is a matrix."""
        height, width = self.values.shape
        certain |= self.options.format == "matrix"
        if self.options.bipartite:
            return self._two_mode() if certain or (width > 2 and is_sparse(self.values)) else None
        if height == width and (certain or self._is_one_mode()):
            return self._one_mode()
        if not certain and not (is_sparse(self.values) and height > 1 and width + (self.rows is not None) > 2):
            return None
        words = self.rows is not None and not all(str(name).isdecimal() for name in self.rows)
        if self._has_two_sets_of_names() and height != width and (certain or words or width >= WIDE):
            return self._two_mode()
        if not certain and height < 3 and not words:
            return None
        raise InputError(
            f"{self.where}: cannot tell what this table of {height} x {width} numbers is: {ways_out(height == width)}"
        )

    def _has_two_sets_of_names(self) -> bool:
        return self.rows is not None and self.columns is not None and not set(self.rows) & set(self.columns)

    def _column_order(self) -> list[int] | None:
        """Where each row's own column is, if rows and columns have the same names."""
        for spell in (
            (str, _plain, lambda name: _plain(name).casefold())
            if self.rows is not None and self.columns is not None
            else ()
        ):
            place = {spell(name): at for at, name in enumerate(self.columns or ())}
            if len(place) == len(self.values) and set(place) == {spell(name) for name in self.rows or ()}:
                return [place[spell(name)] for name in self.rows or ()]
        return None

    def _is_one_mode(self) -> bool:
        size, order = len(self.values), self._column_order()
        values = np.nan_to_num(self.values if order is None else self.values[:, order])
        if order is not None and (size > 3 or list(map(str, self.rows or ())) != list(map(str, range(size)))):
            return True
        if self.rows is not None and self.columns is not None and order is None:
            return size > 2 and not values.diagonal().any() and np.array_equal(values, values.T)
        if size <= 2:
            # Two rows of two whole numbers are two edges.
            whole = self.rows is None and values.any() and not (values % 1).any()
            return size == 2 and not values.diagonal().any() and not whole
        if has_matrix_pattern(values) or (size >= WIDE and np.sum(values == 0) >= size):
            return True
        if (
            size >= WIDE
            or (np.sum(values == 0) >= size and not values[:, 2:].all())
            or (order is not None and size > 2)
        ):
            raise InputError(f"{self.where}: cannot tell what this square table of numbers is: {ways_out(True)}")
        return False

    def _one_mode(self) -> Edges:
        order = self._column_order()
        edges = from_matrix(self.values if order is None else self.values[:, order], self.where, self.options)
        if (names := self.columns if self.rows is None else self.rows) is not None:
            edges.labels = label_array(self._distinct(names))
        return edges

    def _two_mode(self) -> Edges:
        edges = from_matrix(self.values, self.where, replace(self.options, bipartite=True))
        rows, columns = (
            self._distinct(range(count) if names is None else names)
            for names, count in zip((self.rows, self.columns), self.values.shape, strict=True)
        )
        apart = not set(map(str, rows)) & set(map(str, columns))
        edges.labels = label_array([*rows, *columns]) if apart else side_labels(rows, columns)
        return edges

    def _distinct(self, names: Sequence[Any]) -> Sequence[Any]:
        seen = set()
        for name in names:
            if name in seen:
                raise InputError(f"{self.where}: the matrix has two rows or columns named {name!r}")
            seen.add(name)
        return names
