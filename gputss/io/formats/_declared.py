"""What the formats share that declare each vertex before edges refer to it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..edges import Edges, attribute_columns, label_array
from ..files.input_file import InputFile
from ..labels import typed
from ..weights import from_attributes


def labels_from_names(file: InputFile, ids: Sequence[str], names: Sequence[str | None]) -> NDArray[Any]:
    """The vertices' names if each has its own, and otherwise their ids."""
    present = [name for name in names if name is not None]
    if len(set(present)) == len(ids):
        return label_array(typed(present))
    if present:
        file.note("vertex names are missing or repeated, so vertices are labelled by their ids")
    return label_array(typed(ids))


class Declared:
    """Collects vertices and edges in any order."""

    def __init__(self, file: InputFile) -> None:
        self.file = file
        self.vertices: dict[str, dict[str, Any]] = {}
        self.link_attributes: list[dict[str, Any]] = []
        self.links: list[tuple[str, str, bool | None, int]] = []

    def add_vertex(self, vertex: str | None, attributes: dict[str, Any], line: int) -> None:
        if vertex is None or vertex in self.vertices:
            raise self.file.error("a node has no id" if vertex is None else f"node {vertex!r} is declared twice", line)
        self.vertices[vertex] = attributes

    def add_edge(
        self, source: str | None, target: str | None, directed: bool | None, attributes: dict[str, Any], line: int
    ) -> None:
        if source is None or target is None:
            raise self.file.error("an edge lacks its source or target", line)
        self.links.append((source, target, directed, line))
        if self.file.options.weights:
            self.link_attributes.append(attributes)

    def edges(self, directed_by_default: bool = False, name_attribute: str | None = None) -> Edges:
        number = {vertex: position for position, vertex in enumerate(self.vertices)}
        ends = np.empty((len(self.links), 2), np.uint32)
        for row, (source, target, _, line) in enumerate(self.links):
            try:
                ends[row] = number[source], number[target]
            except KeyError as error:
                raise self.file.error(f"an edge ends at {error.args[0]!r}, which is no declared node", line) from None
        arrows = np.array([directed_by_default if link[2] is None else link[2] for link in self.links], np.bool_)
        attributes = attribute_columns(list(self.vertices.values()))
        labels = labels_from_names(self.file, list(number), attributes.get(name_attribute or "", []))
        edges = Edges(ends[:, 0], ends[:, 1], labels, arrows, attributes)
        return edges.weighed(from_attributes(self.link_attributes, self.file.options.weights, self.file.where))
