"""A batch as tables: a row for each run, or for each algorithm on each problem."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError, suggestion
from ..goals import GOALS
from ..result import Result
from ..variant import CONDITIONS
from .contests import Contest, contests, is_one_pass
from .statistics import p_value

RESULT_FIELDS = (
    *("graph", "thresholds", "algorithm", "seed", "size", "seconds", "time_to_best", "iterations", "evaluations"),
    *("stopped_by", "lower_bound", "gap", "optimal", "backend", "threads", "vertices", "edges", "directed"),
    *("fingerprint", "package_version", "variant", "cost", "reward", "activated"),
)
FURTHER_COLUMNS = (
    "coverage",
    "budget",
    *CONDITIONS,
    "rounds",
    "reward_low",
    "reward_high",
    "trials",
    "goal_met",
    "current",
)
LATER_GOALS = tuple(name for name in GOALS if name not in FURTHER_COLUMNS)
"""Released columns keep their places, so these come last."""
RUN_COLUMNS = (*RESULT_FIELDS, *FURTHER_COLUMNS, *LATER_GOALS)
SUMMARY_COLUMNS = (
    *("graph", "thresholds", "settings", "algorithm", "runs", "best", "mean", "std", "time_to_best", "p_value"),
    *("record", "lower_bound", "gap", "optimal", "threads", "cut_off", "published_mean", "size", "cost", "reward"),
    *FURTHER_COLUMNS,
    *("against", "fell_back", *LATER_GOALS),
)

Superseded = Collection[tuple[str, str]]
"""The names and fingerprints of problems whose files have changed since."""


def run_record(run: Result, superseded: Superseded) -> dict[str, Any]:
    low, high = run.interval or (None, None)
    return {
        **{name: getattr(run, name) for name in (*RESULT_FIELDS, "rounds", "trials", "goal_met")},
        **{name: run.parts.get(name) for name in (*GOALS, *CONDITIONS)},
        "reward_low": low,
        "reward_high": high,
        "current": (run.graph, run.fingerprint) not in superseded,
    }


def summary_records(
    results: Sequence[Result], superseded: Superseded, against: str | None = None
) -> list[tuple[Result, dict[str, Any]]]:
    """Each row, beside its best run. What is not said to be a mean is that run's."""
    rows, found = [], contests(results)
    _check_known(against, found)
    for contest in found:
        losses = {name: contest.losses(name) for name in contest.by_algorithm}
        rival = _rival(contest, against)
        for name, runs in contest.by_algorithm.items():
            best, values = min(runs, key=lambda result: result.rank), [result.value for result in runs]
            record = {
                **run_record(best, superseded),
                **dict(zip(("lower_bound", "gap", "optimal"), _proved(contest, best), strict=True)),
                "graph": contest.graph,
                "thresholds": contest.thresholds,
                "settings": contest.settings,
                "algorithm": name,
                "runs": len(runs),
                "best": best.value,
                "mean": np.mean(values),
                "std": np.std(values, ddof=1) if len(runs) > 1 else np.nan,
                "time_to_best": np.mean([result.time_to_best for result in runs]),
                "p_value": np.nan if rival is None or name == rival else p_value(losses[name], losses[rival]),
                "against": rival,
                "fell_back": sum(result.fell_back for result in runs),
                "record": contest.record,
                "threads": max(result.threads for result in runs),
                "cut_off": sum(is_one_pass(result) and result.stopped_by == "time_limit" for result in runs),
                "published_mean": contest.published_mean(best),
            }
            rows.append((best, record))
    return rows


def _check_known(against: str | None, found: list[Contest]) -> None:
    rows = dict.fromkeys(name for contest in found for name in contest.by_algorithm)
    if against is not None and not any(_rival(contest, against) for contest in found):
        raise InputError(
            f"no run is by {against!r}; the batch has {', '.join(rows) or 'none'}{suggestion(against, rows)}"
        )


def _rival(contest: Contest, against: str | None) -> str | None:
    """The row that the others are tested against: that of the named algorithm, or else the one with the best mean."""
    if against is None:
        return min(contest.by_algorithm, key=lambda name: float(np.mean(contest.losses(name))))
    if against in contest.by_algorithm:
        return against
    rows = [name for name, runs in contest.by_algorithm.items() if runs[0].algorithm == against]
    if len(rows) > 1:
        raise InputError(f"{against} has several rows; name one of them: {' or '.join(map(repr, rows))}")
    return rows[0] if rows else None


def _proved(contest: Contest, best: Result) -> tuple[float | None, float | None, bool | None]:
    """The best bound of any run, and how `best` stands to it."""
    bounded = [result for result in contest.results if result.lower_bound is not None]
    if not bounded:
        return None, None, None
    if best.goal.figure != "cost":
        return None, None, best.rank == bounded[0].rank
    bound = max(result.lower_bound or 0 for result in bounded)
    return bound, (best.cost - bound) / (best.cost or 1), best.cost == bound


def runs_frame(results: Sequence[Result], superseded: Superseded) -> Any:
    return _frame([run_record(run, superseded) for run in results], RUN_COLUMNS)


def summary_frame(results: Sequence[Result], superseded: Superseded, against: str | None) -> Any:
    records = [record for _, record in summary_records(results, superseded, against)]
    return _frame(records, SUMMARY_COLUMNS).astype({"record": "Int64", "published_mean": "float64"})


def _frame(records: list[dict[str, Any]], columns: tuple[str, ...]) -> Any:
    frame = pd.DataFrame([[record[name] for name in columns] for record in records], columns=columns)
    whole = not (frame["lower_bound"].dropna() % 1).any()
    types = {
        "lower_bound": "Int64" if whole else "Float64",
        "optimal": "boolean",
        "max_rounds": "Int64",
        "trials": "Int64",
    }
    types |= dict.fromkeys(("gap", "reward_low", "reward_high", *GOALS), "float64")
    for name in ("acceptance", "noise"):
        # They may be named after a file.
        types[name] = "string" if any(isinstance(record[name], str) for record in records) else "float64"
    return frame.astype(types)
