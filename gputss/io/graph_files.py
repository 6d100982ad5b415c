"""Reading a graph from a file of any format."""

import logging
import os
import re
import shlex
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..graph import Graph
from ..reading import NOMINEE, PERSON, SOURCE, TARGET, WEIGHT, Reading
from .edges import Edges
from .files.input_file import InputFile
from .formats import FORMATS
from .formats.detect import detect_format
from .formats.table import SHAPES
from .labels import hidden_names, on_labels, relabelled
from .objects import edges_of
from .options import ReadOptions
from .tables.columns import position

FIRST_EDGES = 3

log = logging.getLogger("gputss")


def read_file(
    path: str | os.PathLike[str], options: ReadOptions, directed: bool, vertices: Iterable[Hashable] | None = None
) -> Graph:
    if options.format is not None and options.format not in FORMATS:
        raise InputError(f"unknown format {options.format!r}: use {', '.join(FORMATS)}")
    file = InputFile.open(path, options)
    edges = finished(FORMATS[kind := detect_format(file)](file), options, directed, file.where, kind)
    if options.labels is None and (attribute := hidden_names(edges)):
        file.note(f"vertices are labelled by their ids; --labels {shlex.quote(attribute)} labels them by their names")
    if not len(edges.labels):
        file.note("it holds no vertices")
    where, notes = file.where, list(dict.fromkeys(file.notes))
    del file  # The text is as large as the graph that is about to be built.
    return (edges if vertices is None else edges.on_vertices(vertices, where)).to_graph(where, directed, notes)


def read_groups(source: Any, options: ReadOptions, directed: bool) -> dict[str, Graph]:
    """A graph for each group of a file's or a frame's rows, in the order in which they first come."""
    if isinstance(source, str | os.PathLike):
        file = InputFile.open(source, options)
        whole, where, notes = FORMATS[detect_format(file)](file), file.where, file.notes
    else:
        whole, where, notes = edges_of(source, options), "the frame", []
    if whole.groups is None and (whole.reading is None or len(whole.labels)):
        raise InputError(f"{where}: --by is for tables with a row for each edge or person")
    graphs = {}
    for name, own in (whole.groups or {}).items():
        edges = finished(own().two_sided() if options.bipartite else own(), options, directed, where, "table")
        edges.reading = edges.reading and replace(edges.reading, by=options.by, group=name)
        graph = edges.to_graph(f"{where}, {options.by} {name}", directed)
        graphs[name] = replace(graph, weights_name=options.weights if isinstance(options.weights, str) else None)
    for note in dict.fromkeys([*notes, *whole.notes]):
        log.warning("%s: %s", where, note)
    return graphs


def finished(edges: Edges, options: ReadOptions, directed: bool, where: str, kind: str) -> Edges:
    """With the options that are the same for every source, and the account of how it was read."""
    reading = edges.reading or Reading(kind)
    if options.bipartite and not edges.two_mode:
        raise InputError(f"{where}: --bipartite is for edge lists and matrices, and this source declares its vertices")
    if options.grouping and reading.shape not in ("edgelist", "survey"):
        raise InputError(f"{where}: --where and --by are for tables with a row for each edge or person")
    if options.missing and edges.reading is None and kind not in ("mtx", "npz", "mat"):
        raise InputError(f"{where}: --missing is for tables and matrices")
    edges = edges.as_asked(options, directed, where)
    if options.labels is not None:
        edges = relabelled(edges, options.labels, where)
    first = edges.only(slice(FIRST_EDGES))
    parts = first.labels[first.tails], first.labels[first.heads], *([] if first.weights is None else [first.weights])
    flags = _as_settled(options, reading).flags + ["--directed"] * directed
    reading = replace(
        reading,
        first_edges=tuple(zip(*(part.tolist() for part in parts), strict=True)),
        flags=tuple(flags),
        where=options.where,
    )
    return replace(edges, reading=reading, notes=edges.notes + (on_labels(edges.labels) if edges.reading else []))


def _as_settled(options: ReadOptions, reading: Reading) -> ReadOptions:
    """The options that leave nothing to be inferred."""
    if reading.shape not in SHAPES and reading.shape != "survey":
        return replace(options, format=reading.shape if reading.shape in FORMATS else options.format)

    def named(at: int) -> str:
        name = reading.names[at]
        return (
            name if position(reading.names, name) == at and re.fullmatch(r"[^,*]*[^\d,*][^,*]*", name) else str(at + 1)
        )

    delimiter = {"\t": "tab", " ": "space"}.get(reading.delimiter or "", reading.delimiter)
    return replace(
        options,
        format="table" if reading.shape == "survey" else reading.shape,
        delimiter=delimiter or options.delimiter,
        header=True if reading.header_line else options.header,
        columns=[named(at) for at in reading.having(SOURCE, TARGET, PERSON, NOMINEE)] or None,
        weights=next(map(named, reading.having(WEIGHT)), options.weights),
        split=reading.split or options.split,
    )
