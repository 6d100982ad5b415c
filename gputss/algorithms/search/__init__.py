"""The default algorithm, `auto`. docs/algorithm.md explains it."""

from ...engine.run import Run
from ...kernels.arrays import Vertices
from .controller import Search, begin

__all__ = ["Search", "begin", "find"]


def find(run: Run, options: object) -> Vertices:
    search = begin(run)
    while search is not None and run.keep_going():
        search.step()
    return run.best
