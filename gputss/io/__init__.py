"""Reading graphs from files and objects, and writing results."""

from .convert import GraphLike, as_graph, read_graph

__all__ = ["GraphLike", "as_graph", "read_graph"]
