"""What one solve returns, and its stored form."""

from dataclasses import Field, dataclass, field, fields
from typing import Any, get_origin

import numpy as np

from .errors import InputError, NewerFormatError
from .version import __version__

FORMAT_VERSION = 2
_SINCE_VERSION_2 = ("ordered_fingerprint",)


def plain_label(label: Any) -> Any:
    """A label as JSON can hold it. Tuples become arrays; other objects become their text."""
    if isinstance(label, np.generic):
        label = label.item()
    if isinstance(label, tuple):
        return [plain_label(part) for part in label]
    if isinstance(label, frozenset):
        # Its members come in another order in every process.
        return "frozenset({" + ", ".join(sorted(map(repr, label))) + "})"
    return label if isinstance(label, str | int | float) else str(label)


def restored_label(label: Any) -> Any:
    return tuple(map(restored_label, label)) if isinstance(label, list) else label


def check_format_version(record: Any, where: str) -> None:
    version = record.get("format_version") if isinstance(record, dict) else None
    if type(version) is not int:
        raise InputError(f"{where}: not written by gputss (no format_version)")
    if version > FORMAT_VERSION:
        raise NewerFormatError(
            f"{where}: format version {version} needs a newer gputss (this one reads {FORMAT_VERSION})"
        )


def _typed(value: Any, item: Field[Any]) -> Any:
    kind: Any = get_origin(item.type) if get_origin(item.type) in (list, dict) else item.type
    if not isinstance(value, int | float if kind is float else kind):
        raise TypeError(f"{item.name} is {value!r:.40}")
    return value


@dataclass(frozen=True, kw_only=True)
class Result:
    """A target set that has passed a final check, and how it was found. docs/formats.md lists the fields."""

    target_set: list[Any] = field(repr=False)
    graph: str
    vertices: int
    edges: int
    directed: bool
    thresholds: str
    algorithm: str
    backend: str
    seed: int
    threads: int
    iterations: int
    evaluations: int
    seconds: float
    stopped_by: str
    history: list[tuple[float, int]] = field(repr=False)
    """(seconds, size) at each improvement."""
    activation: list[int] = field(repr=False)
    """How many vertices activate in each round, starting with the seeds in round 0."""
    lower_bound: int | None = None
    settings: dict[str, Any] = field(default_factory=dict, repr=False)
    fingerprint: str = field(default="", repr=False)
    package_version: str = field(default=__version__, repr=False)
    ordered_fingerprint: str = field(default="", repr=False)

    def __post_init__(self) -> None:
        if sum(self.activation) != self.vertices:
            raise ValueError(f"the set activates {sum(self.activation)} of {self.vertices} vertices")
        if self.lower_bound is not None and self.lower_bound > self.size:
            raise ValueError(f"the lower bound {self.lower_bound} is above the size {self.size}")

    @property
    def size(self) -> int:
        return len(self.target_set)

    @property
    def rank(self) -> tuple[float, ...]:
        """Among results for one problem, the least is the best."""
        return (self.size,)

    @property
    def time_to_best(self) -> float:
        return self.history[-1][0]

    @property
    def gap(self) -> float | None:
        """The largest share of the set that could be spared: (size - lower_bound) / size."""
        return None if self.lower_bound is None else (self.size - self.lower_bound) / max(self.size, 1)

    @property
    def optimal(self) -> bool | None:
        """Whether the set is proved smallest; None if no bound was computed."""
        return None if self.lower_bound is None else self.size == self.lower_bound

    def summary(self) -> str:
        seeds = "1 seed activates" if self.size == 1 else f"{self.size:,} seeds activate"
        text = (
            f"{self.graph}: {seeds} all {self.vertices:,} vertices "
            f"({self.algorithm} on {self.backend}, {self.seconds:.2f} s, stopped by: {self.stopped_by})"
        )
        if self.lower_bound is None:
            return text
        return text + (
            "; proved optimal" if self.optimal else f"; lower bound {self.lower_bound:,}, gap {self.gap:.1%}"
        )

    def to_dict(self) -> dict[str, Any]:
        """The versioned form that JSON files hold."""
        stored = {item.name: getattr(self, item.name) for item in fields(self)}
        stored["target_set"] = [plain_label(label) for label in self.target_set]
        return {"format_version": FORMAT_VERSION, "size": self.size, "gap": self.gap, "optimal": self.optimal, **stored}

    @classmethod
    def from_dict(cls, record: dict[str, Any], where: str = "result") -> "Result":
        check_format_version(record, where)
        try:
            absent = _SINCE_VERSION_2 if record["format_version"] == 1 else ()
            stored = {item.name: _typed(record[item.name], item) for item in fields(cls) if item.name not in absent}
            stored["target_set"] = [restored_label(label) for label in record["target_set"]]
            hash(tuple(stored["target_set"]))
            dict(stored["settings"].get("options", {}))
            stored["history"] = [(seconds + 0, size + 0) for seconds, size in record["history"]]
            result = cls(**stored)
            sizes = {record.get("size", result.size), result.history[-1][1], sum(result.activation[:1])}
            if sizes != {result.size}:
                raise ValueError(f"it lists {result.size} seeds, which its other fields contradict")
            return result
        except (LookupError, TypeError, ValueError) as error:
            raise InputError(f"{where}: damaged result ({type(error).__name__}: {error})") from None
