"""Cytoscape's SIF: a vertex, a relation, and any number of other vertices; or one vertex alone."""

from collections.abc import Iterator

from ..edges import Edges
from ..files.input_file import InputFile
from ..labels import from_pairs_of_text


def read(file: InputFile) -> Edges:
    # By the format's own rule, names may hold spaces only in a file that has tabs.
    delimiter, alone = "\t" if b"\t" in file.text else None, []

    def pairs() -> Iterator[tuple[str, str]]:
        for number, line in file.lines():
            fields = [text for field in line.split(delimiter) if (text := field.strip())]
            if len(fields) == 2:
                raise file.error(f"expected a vertex, a relation and a vertex but found {line[:60]!r}", number)
            if number > 1 or not file.options.header:
                alone.extend(fields[: len(fields) == 1])
                yield from ((fields[0], head) for head in fields[2:])

    return from_pairs_of_text(file, pairs(), alone)
