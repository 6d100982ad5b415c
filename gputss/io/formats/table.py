"""Delimited text that need not say what it is: an edge list, unless the evidence is for something else."""

from ..edges import Edges
from ..files.input_file import InputFile
from . import adjlist, edgelist, matrix, survey

SHAPES = {"edgelist": edgelist.read, "snap": edgelist.read, "matrix": matrix.read, "adjlist": adjlist.read}
"""The formats that say what a table is, in whatever kind of file it comes."""


def read(file: InputFile) -> Edges:
    if file.options.format in SHAPES:
        return SHAPES[file.options.format](file)
    notes, attempts = list(file.notes), [survey.read_if_survey]
    if file.options.columns is None:
        attempts += [matrix.read_if_matrix, adjlist.read_if_adjacency_list]
    for attempt in attempts:
        if (edges := attempt(file)) is not None:
            return edges
        file.notes[:] = notes
    return edgelist.read(file)
