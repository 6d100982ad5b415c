"""Files that list vertices by label: seed sets, and a value for each vertex."""

from .seeds import read_seeds
from .values import read_values

__all__ = ["read_seeds", "read_values"]
