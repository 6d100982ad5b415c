"""Making sure that no command writes over a file that it reads."""

import os
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from ..errors import InputError
from ..io.vertex_files.table import reference

READ_FROM = (
    *("graph", "seeds", "initial", "vertices", "threshold", "fractions", "costs", "rewards"),
    *("required", "forbidden", "acceptance", "noise", "algorithm"),
)
"""The arguments that may name a file."""


def protect_inputs(arguments: Namespace, beside: Path | None = None) -> None:
    """From the output, or from a file that is written `beside` it."""
    output = getattr(arguments, "output", None)
    if not output or not os.path.isfile(beside or output):
        return
    for path in _files_read(arguments):
        if os.path.samefile(path, beside or output):
            raise InputError(f"--output {output} would overwrite {path}, which this command reads: give another name")


def _files_read(arguments: Namespace) -> Iterator[str | Path]:
    for name in READ_FROM:
        given = getattr(arguments, name, None) or []
        for text in given if isinstance(given, list) else [given]:
            if (found := reference(str(text))) and os.path.isfile(found.path):
                yield found.path
    if folder := getattr(arguments, "folder", None):
        yield from (path for path in Path(folder).rglob("*.json") if "export" not in path.relative_to(folder).parts)
