"""Tables of runs, and the comparison of algorithms on each problem."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..datasets.catalog import recognise
from ..result import Result

RUN_COLUMNS = (
    *("graph", "thresholds", "algorithm", "seed", "size", "seconds", "time_to_best", "iterations", "evaluations"),
    *(
        "stopped_by",
        "lower_bound",
        "gap",
        "optimal",
        "backend",
        "threads",
        "vertices",
        "edges",
        "directed",
        "fingerprint",
    ),
)
SUMMARY_COLUMNS = (
    *("graph", "thresholds", "settings", "algorithm", "runs", "best", "mean", "std", "time_to_best", "p_value"),
    *("record", "lower_bound", "gap", "optimal"),
)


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
    groups: dict[tuple[str, str, str, str], dict[str, list[Result]]] = defaultdict(lambda: defaultdict(list))
    versions: dict[tuple[str, str], set[str]] = defaultdict(set)
    for result in results:
        budget = {
            name: value
            for name, value in result.settings.items()
            if (name, value) not in (("backend", "auto"), ("bound", False))
        }
        options = _listed(result.settings.get("options", {}))
        algorithm = f"{result.algorithm} ({options})" if options else result.algorithm
        groups[result.graph, result.thresholds, result.fingerprint, _listed(budget)][algorithm].append(result)
        versions[result.graph, result.thresholds].add(result.fingerprint)
    return [
        # A file that changed between batches is another graph under the same name.
        Contest(f"{graph} #{_tag(fingerprint)}" if len(versions[graph, rule]) > 1 else graph, rule, budget, dict(runs))
        for (graph, rule, fingerprint, budget), runs in groups.items()
    ]


def _tag(fingerprint: str) -> str:
    return fingerprint[:4] + fingerprint[-2:]


def p_value(first: Sequence[int], second: Sequence[int]) -> float:
    """The two-sided Mann-Whitney U test. It is NaN unless both sides have two runs or more."""
    from scipy.stats import mannwhitneyu

    if min(len(first), len(second)) < 2:
        return np.nan
    return 1.0 if len({*first, *second}) == 1 else float(mannwhitneyu(first, second).pvalue)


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
                ]
            )
    frame = pd.DataFrame(rows, columns=SUMMARY_COLUMNS)
    return frame.astype({"record": "Int64", "lower_bound": "Int64", "gap": "float64", "optimal": "boolean"})
