"""Tables of runs, and the comparison of algorithms on each problem."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..algorithms import ALGORITHMS
from ..datasets import published
from ..datasets.catalog import Dataset, recognise
from ..goals import GOALS
from ..result import Result
from ..variant import CONDITIONS, variant_of
from .identity import fingerprints

RUN_COLUMNS = (
    *("graph", "thresholds", "algorithm", "seed", "size", "seconds", "time_to_best", "iterations", "evaluations"),
    *("stopped_by", "lower_bound", "gap", "optimal", "backend", "threads", "vertices", "edges", "directed"),
    *("fingerprint", "package_version", "variant", "cost", "reward", "activated"),
)
SUMMARY_COLUMNS = (
    *("graph", "thresholds", "settings", "algorithm", "runs", "best", "mean", "std", "time_to_best", "p_value"),
    *("record", "lower_bound", "gap", "optimal", "threads", "cut_off", "published_mean"),
)
LARGEST_SMALL_SAMPLE = 20
PERMUTATIONS = 20_000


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

    def published_mean(self, algorithm: str) -> float | None:
        return published.size(self.dataset.name, algorithm) if self.dataset else None


def _listed(settings: dict[str, Any]) -> str:
    shown = {name: value for name, value in settings.items() if value is not None and name != "options"}
    return " ".join(f"{name}={f'{value:g}' if isinstance(value, float) else value}" for name, value in shown.items())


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
            f"{graph} #{_tag(fingerprint)}" if len(versions[graph, rule]) > 1 else graph,
            rule,
            budget,
            _by_algorithm(runs),
        )
        for (graph, rule, fingerprint, budget), runs in groups.items()
    ]


def _tag(fingerprint: str) -> str:
    return fingerprint[:4] + fingerprint.split()[0][-2:]


def is_one_pass(result: Result) -> bool:
    algorithm = ALGORITHMS.get(result.algorithm.removesuffix("+rev"))
    return algorithm is not None and not algorithm.iterative


def _by_algorithm(results: list[Result]) -> dict[str, list[Result]]:
    """Searches on different numbers of threads, or by different versions, do not share a mean."""

    def traits(result: Result) -> list[str]:
        threads = f"{result.threads} thread{'s' * (result.threads != 1)}"
        return ["", ""] if is_one_pass(result) else [threads, f"gputss {result.package_version}"]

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


def p_value(first: Sequence[float], second: Sequence[float]) -> float:
    """The two-sided Mann-Whitney U test. It is NaN unless both sides have two runs or more."""
    from scipy import stats

    if min(len(first), len(second)) < 2:
        return np.nan
    if len({*first, *second}) == 1:
        return 1.0
    if min(len(first), len(second)) > LARGEST_SMALL_SAMPLE:
        return float(stats.mannwhitneyu(first, second).pvalue)
    if len({*first, *second}) == len(first) + len(second):
        return float(stats.mannwhitneyu(first, second, method="exact").pvalue)
    # With ties, SciPy would use a normal approximation, which goes below the least possible p.
    ranks = np.split(stats.rankdata([*first, *second]), [len(first)])
    test = stats.permutation_test(
        ranks, lambda ours, _, axis: ours.sum(axis), vectorized=True, n_resamples=PERMUTATIONS, random_state=0
    )
    return float(test.pvalue)


def _with_types(frame: Any, **others: str) -> Any:
    whole = not (frame["lower_bound"].dropna() % 1).any()
    return frame.astype(
        {"lower_bound": "Int64" if whole else "Float64", "gap": "float64", "optimal": "boolean", **others}
    )


def runs_frame(results: Sequence[Result]) -> Any:
    return _with_types(
        pd.DataFrame([[getattr(run, name) for name in RUN_COLUMNS] for run in results], columns=RUN_COLUMNS)
    )


def _proved(contest: Contest, best: Result) -> tuple[float | None, float | None, bool | None]:
    """The best bound of any run, and how `best` stands to it."""
    bounded = [result for result in contest.results if result.lower_bound is not None]
    if not bounded:
        return None, None, None
    if best.goal.figure != "cost":
        return None, None, best.rank == bounded[0].rank
    bound = max(result.lower_bound or 0 for result in bounded)
    return bound, (best.cost - bound) / (best.cost or 1), best.cost == bound


def summary_frame(results: Sequence[Result]) -> Any:
    rows = []
    for contest in contests(results):
        losses = {name: contest.losses(name) for name in contest.by_algorithm}
        leader = min(losses, key=lambda name: float(np.mean(losses[name])))
        for name, runs in contest.by_algorithm.items():
            best, values = min(runs, key=lambda result: result.rank), [result.value for result in runs]
            rows.append(
                [
                    *(
                        contest.graph,
                        contest.thresholds,
                        contest.settings,
                        name,
                        len(runs),
                        best.value,
                        np.mean(values),
                    ),
                    np.std(values, ddof=1) if len(runs) > 1 else np.nan,
                    np.mean([result.time_to_best for result in runs]),
                    np.nan if name == leader else p_value(losses[name], losses[leader]),
                    contest.record,
                    *_proved(contest, best),
                    max(result.threads for result in runs),
                    sum(is_one_pass(result) and result.stopped_by == "time_limit" for result in runs),
                    contest.published_mean(best.algorithm),
                ]
            )
    return _with_types(pd.DataFrame(rows, columns=SUMMARY_COLUMNS), record="Int64", published_mean="float64")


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
