"""Grouping runs into those that may be compared, and those groups into sweeps."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any, NamedTuple

from ..algorithms import ALGORITHMS, PRUNED, builtin_name
from ..datasets import published
from ..datasets.catalog import Dataset, recognise
from ..goals import GOALS
from ..result import Result
from ..variant import CONDITIONS, variant_of
from .identity import fingerprints


@dataclass(frozen=True)
class Contest:
    """The runs that may be compared: one graph, one set of thresholds, one budget."""

    graph: str
    thresholds: str
    settings: str
    by_algorithm: dict[str, list[Result]]

    @property
    def results(self) -> list[Result]:
        return [result for runs in self.by_algorithm.values() for result in runs]

    def losses(self, name: str) -> list[float]:
        """An algorithm's values, with the sign that makes less better."""
        return [result.goal.sign * result.value for result in self.by_algorithm[name]]

    @property
    def dataset(self) -> Dataset | None:
        """The known graph, if this is the problem that the paper solved on it."""
        first = self.results[0]
        known = recognise(first.vertices, first.edges)
        majority = first.thresholds in ("majority", "fraction:0.5", "fraction:1/2") and not (
            first.directed or first.variant
        )
        return known if majority else None

    @property
    def record(self) -> int | None:
        return self.dataset.record if self.dataset else None

    def published_mean(self, result: Result) -> float | None:
        name = builtin_name(result)
        return published.size(self.dataset.name, name) if self.dataset and name else None


def _listed(settings: dict[str, Any]) -> str:
    shown = {name: value for name, value in settings.items() if value is not None and name not in ("options", "source")}
    return " ".join(f"{name}={_spelt(value)}" for name, value in shown.items())


def _spelt(value: Any) -> str:
    if isinstance(value, list):
        return ",".join(map(str, value)) or "none"
    return f"{value:g}" if isinstance(value, float) else str(value)


def contests(results: Sequence[Result]) -> list[Contest]:
    groups: dict[tuple[str, str, str, str], list[Result]] = defaultdict(list)
    versions: dict[tuple[str, str], set[str]] = defaultdict(set)
    for result, fingerprint in zip(results, fingerprints(results), strict=True):
        budget = {
            name: value
            for name, value in result.settings.items()
            if (name, value) not in (("backend", "auto"), ("bound", False))
        }
        rule = f"{result.thresholds} {result.variant}".strip()
        groups[result.graph, rule, fingerprint, _listed(budget)].append(result)
        versions[result.graph, rule].add(fingerprint)
    return [
        # A file that changed between batches is another graph under the same name.
        Contest(
            f"{graph} #{_tag(fingerprint, versions[graph, rule])}" if len(versions[graph, rule]) > 1 else graph,
            rule,
            budget,
            _by_algorithm(runs),
        )
        for (graph, rule, fingerprint, budget), runs in groups.items()
    ]


def _tag(fingerprint: str, all_of_the_name: set[str]) -> str:
    """The first digits of a digest: enough of them to tell these apart."""
    digests = {each: hashlib.sha256(each.encode()).hexdigest() for each in all_of_the_name}
    length = next(n for n in range(6, 65) if len({digest[:n] for digest in digests.values()}) == len(digests))
    return digests[fingerprint][:length]


def may_fall_back(result: Result) -> bool:
    """Whether its algorithm was free to return mdg+rev's set, which the published runs were not."""
    name = builtin_name(result) or ""
    has_option = name.endswith(PRUNED) and "incumbent" in ALGORITHMS[name.removesuffix(PRUNED)].option_names
    return has_option and result.settings.get("options", {}).get("incumbent", True)


def is_one_pass(result: Result) -> bool:
    name = builtin_name(result)
    return name is not None and not ALGORITHMS[name.removesuffix(PRUNED)].iterative


def _by_algorithm(results: list[Result]) -> dict[str, list[Result]]:
    """Searches share no mean if they differ in threads, or in the version of gputss or of the user's function."""

    def traits(result: Result) -> list[str]:
        threads = f"{result.threads} thread{'s' * (result.threads != 1)}"
        source = builtin_name(result) or f"version {result.settings.get('source', '')[-6:]}"
        return [source, "", ""] if is_one_pass(result) else [source, threads, f"gputss {result.package_version}"]

    seen = defaultdict(list)
    for result in results:
        seen[result.algorithm, _listed(result.settings.get("options", {}))].append(result)
    rows = defaultdict(list)
    for (algorithm, options), runs in seen.items():
        varies = [len(set(values)) > 1 for values in zip(*map(traits, runs), strict=True)]
        for result in runs:
            details = ", ".join(filter(None, [options, *compress(traits(result), varies)]))
            rows[f"{algorithm} ({details})" if details else algorithm].append(result)
    return dict(rows)


class Sweep(NamedTuple):
    """Contests that differ only in one part, or in their budget or coverage."""

    part: str
    """``goal`` for the last two."""
    contests: list[Contest]

    @property
    def shared(self) -> str:
        first = self.contests[0].results[0]
        alike = {
            name: value
            for name, value in first.parts.items()
            if all(each.results[0].parts.get(name) == value for each in self.contests)
        }
        return f"{first.thresholds} {variant_of(alike)}".strip()


def sweeps(found: Sequence[Contest]) -> list[Sweep]:
    groups = defaultdict(list)
    for contest in found:
        first = contest.results[0]
        digests, *words = first.fingerprint.split(" ")
        for part in ("goal", *CONDITIONS):
            swept = GOALS if part == "goal" else [part]
            if part == "goal" or isinstance(first.parts.get(part), int | float):
                others = tuple(word for word in words if word.partition("=")[0] not in swept)
                groups[part, first.graph, first.thresholds, digests, others, contest.settings].append(contest)
    return [Sweep(key[0], group) for key, group in groups.items() if len(group) > 1]
