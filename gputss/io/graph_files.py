"""Reading a graph from a file of any format."""

import os

from ..errors import InputError
from ..graph import Graph
from .files.input_file import InputFile, ReadOptions
from .formats import FORMATS
from .formats.detect import detect_format


def read_file(path: str | os.PathLike[str], options: ReadOptions, directed: bool) -> Graph:
    if options.format is not None and options.format not in FORMATS:
        raise InputError(f"unknown format {options.format!r}: use {', '.join(FORMATS)}")
    file = InputFile.open(path, options)
    edges = FORMATS[options.format or detect_format(file)](file)
    name, notes = file.where, list(dict.fromkeys(file.notes))
    del file  # The text is as large as the graph that is about to be built.
    if not len(edges.labels):
        notes.append("it holds no vertices")
    return edges.to_graph(name, directed, notes)
