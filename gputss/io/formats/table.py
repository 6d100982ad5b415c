"""Delimited text that does not say what it is: an edge list, unless the evidence is for something else."""

from ..edges import Edges
from ..files.input_file import InputFile
from . import adjlist, edgelist, matrix


def read(file: InputFile) -> Edges:
    if file.options.columns is None:
        notes = list(file.notes)
        for attempt in (matrix.read_if_matrix, adjlist.read_if_adjacency_list):
            if (edges := attempt(file)) is not None:
                return edges
            file.notes[:] = notes
    return edgelist.read(file)
