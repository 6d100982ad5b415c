"""What a batch gives back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, overload

from ..errors import InputError, require
from ..problem import Problem
from ..read import GraphLike, as_graph
from ..result import Result
from ..spread import Spread, spread_batch
from ..thresholds import Thresholds


@dataclass(frozen=True)
class Failure:
    graph: str
    thresholds: str
    algorithm: str
    seed: int
    cause: str


@dataclass(repr=False)
class Batch(Sequence[Result]):
    """The finished runs, in the order asked for."""

    results: list[Result] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    partial: list[Result] = field(default_factory=list)
    """The best sets of runs that were cut off, unless a finished run has since matched them."""
    interrupted: bool = False

    def __len__(self) -> int:
        return len(self.results)

    def __iter__(self) -> Iterator[Result]:
        return iter(self.results)

    @overload
    def __getitem__(self, index: int) -> Result: ...
    @overload
    def __getitem__(self, index: slice) -> list[Result]: ...
    def __getitem__(self, index: int | slice) -> Result | list[Result]:
        return self.results[index]

    def __repr__(self) -> str:
        return f"<Batch: {len(self)} finished, {len(self.failures)} failed, {len(self.partial)} partial>"

    def to_frame(self, library: str = "pandas") -> Any:
        """One row for each run, as a ``pandas`` or ``cudf`` frame."""
        from .statistics import runs_frame

        return _converted(runs_frame(self.results), library)

    def summary(self, library: str = "pandas") -> Any:
        """One row for each graph, thresholds, settings and algorithm. docs/batches.md explains the columns."""
        from .statistics import summary_frame

        return _converted(summary_frame(self.results), library)

    def verify(
        self,
        graph: GraphLike,
        thresholds: Thresholds = "majority",
        *,
        backend: str = "auto",
        directed: bool | None = None,
    ) -> list[Spread]:
        """Propagate again, all at once, the sets of the runs made on this graph with these thresholds."""
        graph = as_graph(graph, directed=directed)
        fingerprint = Problem.of(graph, thresholds).fingerprint
        sets = [result.target_set for result in self if result.fingerprint == fingerprint]
        if not sets:
            raise InputError(f"no run of this batch was made on {graph.name} with these thresholds")
        return spread_batch(graph, sets, thresholds, backend=backend)


def _converted(frame: Any, library: str) -> Any:
    if library == "cudf":
        return require("cudf", "cudf12] or [cudf13", "a cuDF table").from_pandas(frame)
    if library != "pandas":
        raise InputError(f"unknown frame library {library!r}: use pandas or cudf")
    return frame
