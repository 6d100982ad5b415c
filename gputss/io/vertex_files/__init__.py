"""Files that list vertices by label: seed sets, and a value for each vertex."""

from .groups import rows_by_group
from .seeds import read_seeds
from .table import reference
from .values import MoreVertices, read_values
from .vertices import read_vertices

__all__ = ["MoreVertices", "read_seeds", "read_values", "read_vertices", "reference", "rows_by_group"]
