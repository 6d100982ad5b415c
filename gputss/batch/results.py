"""What a batch gives back."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, overload

import numpy as np

from ..backends.cuda.tables import import_cudf
from ..engine.check import checked_rounds
from ..errors import InputError, needing
from ..graph import Graph
from ..kernels.arrays import NEVER
from ..problem import Problem, as_problem
from ..problem.thresholds import MAJORITY, Thresholds
from ..problem.vertex_values import is_rule
from ..read import GraphLike, read_if_path
from ..result import Result, former_fingerprint, plain_label, restored_label
from ..spread import Spread, spread_batch
from .identity import fingerprints


@dataclass(frozen=True)
class Failure:
    """A run of a batch that gave no result, and the `cause`.

    Examples
    --------
    >>> import gputss
    >>> gputss.solve_batch("no-such-file.txt").failures[0].graph
    'no-such-file.txt'
    """

    graph: str
    thresholds: str
    algorithm: str
    seed: int
    cause: str


@dataclass(repr=False)
class Batch(Sequence[Result]):
    """A sequence of the finished runs' results, in the order asked for.

    Attributes
    ----------
    failures
        The runs that failed.
    partial
        The best sets of runs that were cut off.
    interrupted
        Whether Ctrl-C ended the batch.

    Examples
    --------
    >>> import gputss
    >>> batch = gputss.solve_batch("example", algorithms=["mdg", "mdg+rev"])
    >>> batch.best()[0].algorithm, len(batch.to_frame()), all(batch.verify("example"))
    ('mdg+rev', 2, True)
    """

    results: list[Result] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    partial: list[Result] = field(default_factory=list)
    """The best sets of runs that were cut off, unless a finished run has since matched them."""
    interrupted: bool = False
    superseded: frozenset[tuple[str, str]] = frozenset()
    """The graph's name and the fingerprint of each problem that a later one of the same name has replaced."""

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

    def best(self) -> list[Result]:
        """The best run for each graph and problem, whatever its algorithm and limits. Runs that were cut off count."""
        runs = [*self.results, *self.partial]
        found: dict[tuple[str, str, str], Result] = {}
        for result, fingerprint in zip(runs, fingerprints(runs), strict=True):
            key = result.graph, result.thresholds, fingerprint
            if key not in found or result.rank < found[key].rank:
                found[key] = result
        return list(found.values())

    def to_frame(self, library: str = "pandas") -> Any:
        """One row for each run, as a ``pandas`` or ``cudf`` frame."""
        from .frames import runs_frame

        return _converted(runs_frame(self.results, self.superseded), library)

    def summary(self, library: str = "pandas", *, against: str | None = None) -> Any:
        """One row for each graph, thresholds, settings and algorithm. docs/batches.md explains the columns.

        `against` names the algorithm that the others are tested against; by default, the one with the best mean.
        """
        from .frames import summary_frame

        return _converted(summary_frame(self.results, self.superseded, against), library)

    def verify(
        self,
        graph: GraphLike,
        thresholds: Thresholds = MAJORITY,
        *,
        backend: str = "auto",
        directed: bool | None = None,
    ) -> list[Spread]:
        """Propagate again, all at once, the sets of the runs made on this graph with these thresholds."""
        problem = as_problem(read_if_path(graph, directed, backend), thresholds, directed)
        known = problem.fingerprint, problem.ordered_fingerprint, former_fingerprint(problem.fingerprint)
        sets = [own_labels(result.target_set, problem.graph) for result in self if result.fingerprint in known]
        if not sets:
            raise InputError(f"no run of this batch was made on {problem.graph.name} with these thresholds")
        return spread_batch(problem, sets, backend=backend)


def own_labels(stored: list[Any], graph: Graph) -> list[Any]:
    """The graph's labels for some that may have been through JSON, which turns dates and the like into text."""
    if graph.label_array.dtype != object or all(type(label) is str for label in graph.labels):
        return stored
    owners = defaultdict(list)
    for label in graph.labels:
        owners[restored_label(plain_label(label))].append(label)
    for label in stored:
        if len(owners.get(label, ())) > 1:
            raise InputError(f"{graph.name} has several vertices that are stored as {label!r}")
    return [owners[label][0] if label in owners else label for label in stored]


def rechecked(result: Result, problem: Problem) -> Result:
    """A stored result with the problem's own labels and name. Raises `InputError` if its set is not valid."""
    labels = own_labels(result.target_set, problem.graph)
    seeds = np.unique(problem.graph.numbers_of(labels))
    stated = problem.stated
    # Under uncertainty, only what needs no trials is checked.
    meets_goal = stated.uncertain or stated.accepts(seeds)
    if len(seeds) < len(labels) or not meets_goal or problem.faults(seeds, stated.size, stated.total_reward):
        raise InputError("damaged result (its set is not valid)")
    others = [replace(each, target_set=own_labels(each.target_set, problem.graph)) for each in result.alternatives]
    result = replace(result, target_set=labels, graph=problem.graph.name, alternatives=others)
    if problem.graph.weights is None or result.fingerprint == problem.fingerprint:
        return result
    # Format version 2 could not tell such thresholds from ones that differ in the eighth digit.
    rounds = checked_rounds(problem.stated, seeds)
    if np.bincount(rounds[rounds != NEVER]).tolist() != result.activation:
        raise InputError("it was made for slightly different thresholds")
    return result if is_rule(result.thresholds.removeprefix("fractions=")) else replace(result, lower_bound=None)


def _converted(frame: Any, library: str) -> Any:
    if library == "cudf":
        with needing("cudf", "cudf12] or [cudf13", "a cuDF table"):
            return import_cudf().from_pandas(frame)
    if library != "pandas":
        raise InputError(f"unknown frame library {library!r}: use pandas or cudf")
    return frame
