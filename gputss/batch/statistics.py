"""Tables of runs, and the comparison of algorithms on each problem."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from ..algorithms import ALGORITHMS
from ..datasets.catalog import recognise
from ..result import Result
from .results import fingerprints

RUN_COLUMNS = (
    *("graph", "thresholds", "algorithm", "seed", "size", "seconds", "time_to_best", "iterations", "evaluations"),
    *("stopped_by", "lower_bound", "gap", "optimal", "backend", "threads", "vertices", "edges", "directed"),
    *("fingerprint", "package_version"),
)
SUMMARY_COLUMNS = (
    *("graph", "thresholds", "settings", "algorithm", "runs", "best", "mean", "std", "time_to_best", "p_value"),
    *("record", "lower_bound", "gap", "optimal", "threads", "cut_off"),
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

    @property
    def record(self) -> int | None:
        first = self.results[0]
        known = recognise(first.vertices, first.edges)
        majority = first.thresholds in ("majority", "fraction:0.5", "fraction:1/2") and not first.directed
        return known.record if known and majority else None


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
        groups[result.graph, result.thresholds, fingerprint, _listed(budget)].append(result)
        versions[result.graph, result.thresholds].add(fingerprint)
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
    return fingerprint[:4] + fingerprint[-2:]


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


def runs_frame(results: Sequence[Result]) -> Any:
    frame = pd.DataFrame([[getattr(result, name) for name in RUN_COLUMNS] for result in results], columns=RUN_COLUMNS)
    return frame.astype({"lower_bound": "Int64", "gap": "float64", "optimal": "boolean"})


def summary_frame(results: Sequence[Result]) -> Any:
    rows = []
    for contest in contests(results):
        sizes = {name: [result.size for result in runs] for name, runs in contest.by_algorithm.items()}
        leader = min(sizes, key=lambda name: float(np.mean(sizes[name])))
        bound = max((result.lower_bound for result in contest.results if result.lower_bound is not None), default=None)
        for name, runs in contest.by_algorithm.items():
            best = min(sizes[name])
            rows.append(
                [
                    *(contest.graph, contest.thresholds, contest.settings, name, len(runs), best, np.mean(sizes[name])),
                    np.std(sizes[name], ddof=1) if len(runs) > 1 else np.nan,
                    np.mean([result.time_to_best for result in runs]),
                    np.nan if name == leader else p_value(sizes[name], sizes[leader]),
                    contest.record,
                    *((None, None, None) if bound is None else (bound, (best - bound) / max(best, 1), best == bound)),
                    max(result.threads for result in runs),
                    sum(is_one_pass(result) and result.stopped_by == "time_limit" for result in runs),
                ]
            )
    frame = pd.DataFrame(rows, columns=SUMMARY_COLUMNS)
    return frame.astype({"record": "Int64", "lower_bound": "Int64", "gap": "float64", "optimal": "boolean"})
