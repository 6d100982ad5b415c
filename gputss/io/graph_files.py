"""Reading a graph from a file of any format."""

import os
import shlex
from collections.abc import Hashable, Iterable

from ..errors import InputError
from ..graph import Graph
from .files.input_file import InputFile
from .formats import FORMATS
from .formats.detect import detect_format
from .labels import hidden_names, relabelled
from .options import ReadOptions


def read_file(
    path: str | os.PathLike[str], options: ReadOptions, directed: bool, vertices: Iterable[Hashable] | None = None
) -> Graph:
    if options.format is not None and options.format not in FORMATS:
        raise InputError(f"unknown format {options.format!r}: use {', '.join(FORMATS)}")
    file = InputFile.open(path, options)
    edges = FORMATS[detect_format(file)](file)
    if options.bipartite and not edges.two_mode:
        raise file.error("--bipartite is for edge lists and matrices, and this file declares its vertices")
    edges = edges.as_asked(options, directed, file.where)
    if options.labels is not None:
        edges = relabelled(edges, options.labels, file.where)
    elif attribute := hidden_names(edges):
        file.note(f"vertices are labelled by their ids; --labels {shlex.quote(attribute)} labels them by their names")
    if not len(edges.labels):
        file.note("it holds no vertices")
    where, notes = file.where, list(dict.fromkeys(file.notes))
    del file  # The text is as large as the graph that is about to be built.
    return (edges if vertices is None else edges.on_vertices(vertices, where)).to_graph(where, directed, notes)
