"""What one solve returns, and its stored form."""

import math
import re
from dataclasses import Field, dataclass, field, fields
from typing import Any, get_origin

import numpy as np

from .errors import InputError, NewerFormatError
from .goals import Goal, goal_among
from .text import mean_text
from .variant import parts_of
from .version import __version__

FORMAT_VERSION = 4
_SINCE_VERSION = {
    **dict.fromkeys(("ordered_fingerprint", "cost", "reward", "variant", "coverage", "budget"), 2),
    **dict.fromkeys(("interval", "trials", "goal_met"), 3),
    **dict.fromkeys(("choosing_reward", "fell_back", "proved_share", "reading"), 4),
    **dict.fromkeys(("total_reward", "alternatives", "strategy"), 4),
}
UNHURRIED_TRIALS = 1_000
"""A result has fewer only for lack of time."""
FULL_PRECISION = "~"
"""In the fingerprint of a problem with weights, it comes before a digest that format version 2 lacks."""


def former_fingerprint(fingerprint: str) -> str:
    return re.sub(f"{FULL_PRECISION}[0-9a-f]+", "", fingerprint)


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
    if item.name == "interval":
        return None if value is None else (value[0] + 0, value[1] + 0)
    kind = dict | None if item.name in ("reading", "strategy") else kind
    if not isinstance(value, kind | int if kind in (float, float | None) else kind):
        raise TypeError(f"{item.name} is {value!r:.40}")
    return value


@dataclass(frozen=True)
class Alternative:
    """One of several sets that meet a problem's goal. Its fields mean what those of a `Result` do.

    Examples
    --------
    >>> import gputss
    >>> square = [(1, 2), (2, 3), (3, 4), (4, 1)]
    >>> result = gputss.solve(square, "constant:2", "exact", alternatives=2)
    >>> sorted(each.target_set for each in result.alternatives)
    [[1, 3], [2, 4]]
    """

    target_set: list[Any]
    cost: float
    reward: float
    interval: tuple[float, float] | None = None
    trials: int | None = None

    def to_dict(self) -> dict[str, Any]:
        return {**vars(self), "target_set": [plain_label(label) for label in self.target_set]}

    @classmethod
    def from_dict(cls, record: dict[str, Any]) -> "Alternative":
        stored = {item.name: _typed(record[item.name], item) for item in fields(cls)}
        stored["target_set"] = [restored_label(label) for label in record["target_set"]]
        return cls(**stored)


@dataclass(frozen=True, kw_only=True)
class Result:
    """A target set that has passed a final check, and how it was found. docs/formats.md lists the fields.

    Attributes
    ----------
    target_set
        The seeds, by label.
    cost, reward
        What the seeds cost, and what the active vertices bring. By default each vertex counts 1.
    interval, trials, goal_met
        Under uncertainty: the 95% interval of the mean reward, on how many fresh trials, and whether it meets the goal.
    history
        Seconds and the cost, or under a budget the reward, at each improvement.
    stopped_by
        Why the run ended.
    lower_bound
        A cost that no set is below, if one was proved.

    Examples
    --------
    >>> import gputss
    >>> result = gputss.solve([("a", "b"), ("b", "c")], algorithm="mdg")
    >>> result.target_set, result.activated, result.rounds
    (['b'], 3, 1)
    """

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
    history: list[tuple[float, float]] = field(repr=False)
    """(seconds, `value`) at each improvement."""
    activation: list[Any] = field(repr=False)
    """How many vertices activate in each round, starting with the seeds in round 0."""
    lower_bound: float | None = None
    """On the cost. With a budget it is set only once the set is proved best."""
    settings: dict[str, Any] = field(default_factory=dict, repr=False)
    fingerprint: str = field(default="", repr=False)
    package_version: str = field(default=__version__, repr=False)
    ordered_fingerprint: str = field(default="", repr=False)
    cost: float = -1
    reward: float = -1
    """By default these two count the seeds and the active vertices."""
    variant: str = ""
    """What sets the problem apart from the plain one, such as ``costs=degree budget=50``."""
    coverage: float | None = field(default=None, repr=False)
    budget: float | None = field(default=None, repr=False)
    interval: tuple[float, float] | None = None
    trials: int | None = None
    """Under uncertainty, `reward` and `activation` are means over so many trials, which had no part in choosing the
    set. `interval` is that of the reward, at 95%."""
    goal_met: bool = field(default=True, repr=False)
    """False only if the lower end of that interval is short of the coverage."""
    choosing_reward: float | None = field(default=None, repr=False)
    """Under uncertainty and a budget, the mean reward on other trials. Runs are ranked by this one, since the run with
    the highest `reward` owes part of it to luck."""
    fell_back: bool = field(default=False, repr=False)
    """Whether the algorithm found nothing as good as mdg+rev's set, and returned that."""
    proved_share: float | None = field(default=None, repr=False)
    """Under uncertainty and a budget: with 95% confidence, the mean reward is at least this share of the best set's."""
    reading: dict[str, Any] | None = field(default=None, repr=False, compare=False)
    """How the graph was read, as `Reading.to_dict` gives it."""
    total_reward: float | None = field(default=None, repr=False)
    """Of all vertices."""
    alternatives: list[Alternative] = field(default_factory=list, repr=False)
    """If they were asked for: distinct sets that meet the goal, the best first. The first is this result's."""
    strategy: dict[str, Any] | None = field(default=None, repr=False)
    """For a random baseline under a budget: the mean ``reward`` of so many ``draws`` of a set, and its ``interval``."""

    def __post_init__(self) -> None:
        if self.cost < 0:
            object.__setattr__(self, "cost", self.size)
        if self.reward < 0:
            object.__setattr__(self, "reward", self.activated)
        if self.activated != self.vertices and self.goal.needs_everyone:
            raise ValueError(f"the set activates {self.activated} of {self.vertices} vertices")
        if self.lower_bound is not None and self.lower_bound > self.cost:
            raise ValueError(f"the lower bound {self.lower_bound} is above the cost {self.cost}")

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"alternatives": []} | state)
        self.__post_init__()

    @property
    def activated(self) -> int:
        """How many vertices activate; under uncertainty, the rounded mean."""
        return round(sum(self.activation))

    @property
    def rounds(self) -> int:
        """The last in which a vertex activates."""
        return max(len(self.activation) - 1, 0)

    @property
    def parts(self) -> dict[str, Any]:
        """The parts in `variant`, by name."""
        goals = {"coverage": self.coverage, "budget": self.budget}
        return parts_of(self.variant) | {name: value for name, value in goals.items() if value is not None}

    @property
    def goal(self) -> type[Goal]:
        return goal_among(self.parts)

    @property
    def value(self) -> float:
        """What was optimised: the reward if there is a budget, and otherwise the cost."""
        return getattr(self, self.goal.figure)

    @property
    def size(self) -> int:
        """The number of seeds."""
        return len(self.target_set)

    @property
    def rank(self) -> tuple[float, ...]:
        """Among results for one problem, the least is the best."""
        standing = self.goal.standing(
            self.cost, lambda: self.reward if self.choosing_reward is None else self.choosing_reward
        )
        return standing if self.goal_met else (math.inf, -self.reward)

    @property
    def time_to_best(self) -> float:
        return self.history[-1][0]

    @property
    def gap(self) -> float | None:
        """The largest share of the cost that could be spared: (cost - lower_bound) / cost."""
        return None if self.lower_bound is None else (self.cost - self.lower_bound) / (self.cost or 1)

    @property
    def optimal(self) -> bool | None:
        """Whether the set is proved best; None if no bound was computed."""
        return None if self.lower_bound is None else self.cost == self.lower_bound

    def _summary_of_trials(self) -> str:
        assert self.interval is not None
        seeds = "1 seed gives" if self.size == 1 else f"{self.size:,} seeds give"
        cost = "" if self.cost == self.size else f" at a cost of {self.cost:,}"
        return (
            f"{self.graph}: {seeds} {mean_text(self.reward, self.interval)}{cost}, over {self.trials:,} fresh trials "
            f"of up to {self.rounds:,} rounds {self._origin()}{self._verdict()}"
        )

    def _verdict(self) -> str:
        if self.proved_share == 1:
            return "; with 95% confidence, no set is better"
        if self.proved_share is not None:
            share = math.floor(1000 * self.proved_share) / 1000
            return f"; with 95% confidence, at least {share:.1%} of the best set's reward"
        if self.goal_met:
            return ""
        why = ": there was no time to confirm a set" if (self.trials or 0) < UNHURRIED_TRIALS else ""
        return f"; NOT shown to reach the {self.goal.keyword} of {self.parts[self.goal.keyword]}{why}"

    def _origin(self) -> str:
        return f"({self.algorithm} on {self.backend}, {self.seconds:.2f} s, stopped by: {self.stopped_by})"

    def summary(self) -> str:
        """The outcome in words, as the command prints it."""
        if not self.strategy:
            return self._summary_of_the_set()
        mean = mean_text(self.strategy["reward"], self.strategy["interval"])
        return f"{self._summary_of_the_set()}; over {self.strategy['draws']:,} such random sets, {mean}"

    def _summary_of_the_set(self) -> str:
        if self.trials:
            return self._summary_of_trials()
        seeds = "1 seed activates" if self.size == 1 else f"{self.size:,} seeds activate"
        reached = "all" if self.activated == self.vertices else f"{self.activated:,} of"
        rounds = "1 round" if self.rounds == 1 else f"{self.rounds:,} rounds"
        amounts = ""
        if self.cost != self.size:
            amounts += f" at a cost of {self.cost:,}"
        if self.reward != self.activated:
            amounts += f" for a reward of {self.reward:,}"
        text = f"{self.graph}: {seeds} {reached} {self.vertices:,} vertices in {rounds}{amounts} {self._origin()}"
        if self.lower_bound is None:
            return text
        return text + (
            "; proved optimal" if self.optimal else f"; lower bound {self.lower_bound:,}, gap {self.gap:.1%}"
        )

    def to_dict(self) -> dict[str, Any]:
        """The versioned form that JSON files hold."""
        stored = {item.name: getattr(self, item.name) for item in fields(self)}
        stored["target_set"] = [plain_label(label) for label in self.target_set]
        stored["alternatives"] = [each.to_dict() for each in self.alternatives]
        return {
            "format_version": FORMAT_VERSION,
            "size": self.size,
            "activated": self.activated,
            "gap": self.gap,
            "optimal": self.optimal,
            **stored,
        }

    @classmethod
    def from_dict(cls, record: dict[str, Any], where: str = "result") -> "Result":
        check_format_version(record, where)
        try:
            absent = [name for name, since in _SINCE_VERSION.items() if record["format_version"] < since]
            stored = {item.name: _typed(record[item.name], item) for item in fields(cls) if item.name not in absent}
            stored["target_set"] = [restored_label(label) for label in record["target_set"]]
            stored["alternatives"] = [Alternative.from_dict(each) for each in stored.get("alternatives", ())]
            hash(tuple(stored["target_set"]))
            dict(stored["settings"].get("options", {}))
            stored["history"] = [(seconds + 0, size + 0) for seconds, size in record["history"]]
            result = cls(**stored)
            sizes = {record.get("size", result.size), result.size if result.trials else sum(result.activation[:1])}
            if sizes != {result.size} or result.history[-1][1] != result.value:
                raise ValueError(f"it lists {result.size} seeds, which its other fields contradict")
            return result
        except (LookupError, TypeError, ValueError) as error:
            raise InputError(f"{where}: damaged result ({type(error).__name__}: {error})") from None
