"""The speed of many cascades at once on one thread, each against a rival in the same run."""

import array
import statistics
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import gputss

from ..case import Case, Figures
from .speed import cascade_seconds
from .timing import seconds_of

HUBS = 50
ROUNDS = 3
Timer = Callable[[], float]
"""Gives the seconds for one cascade."""


def _compared(work: str, ours: Timer, rival: str, theirs: Timer) -> Figures:
    """They take turns, and the figures are medians."""
    pairs = [(ours(), theirs()) for _ in range(ROUNDS)]
    own, other = map(statistics.median, zip(*pairs, strict=True))
    return {"work": work, "ours": own, "rival": rival, "its": other, "gain": statistics.median(b / a for a, b in pairs)}


def _trial_seconds(problem: gputss.Problem, seeds: list[Any], trials: int, threads: int = 1) -> float:
    return seconds_of(lambda: gputss.simulate(problem, [seeds], trials, threads=threads, backend="cpu")) / trials


def _batch_seconds(problem: gputss.Problem, sets: list[list[Any]]) -> float:
    return seconds_of(lambda: gputss.spread_batch(problem, sets, threads=1, backend="cpu")) / len(sets)


def sets_and_trials(case: Case, trials: int) -> Figures:
    plain, generator = case.problem, np.random.default_rng(0)
    greedy, labels = gputss.solve(plain, algorithm="mdg").target_set, plain.graph.labels
    textbook = "Textbook cascade", partial(cascade_seconds, plain.numbered)
    subsets = [[seed for seed in greedy if generator.random() < 0.9] for _ in range(trials // 4)]
    rows = [_compared("90% subsets of MDG's set", partial(_batch_seconds, plain, subsets), *textbook)]
    unrelated = [generator.choice(labels, len(labels) // 8).tolist() for _ in range(64)]
    rows.append(_compared("Unrelated sets", partial(_batch_seconds, plain, unrelated), *textbook))
    declining, noisy, normal = (
        partial(_trial_seconds, plain.replace(**part), greedy, trials)
        for part in ({"acceptance": 0.9}, {"noise": 0.1}, {"fractions": "normal:0.5,0.06"})
    )
    rows += [
        _compared("`acceptance=0.9`", declining, *textbook),
        _compared("`noise=0.1`", noisy, *textbook),
        _compared("The same on 2 threads", partial(noisy, threads=2), "1 thread", noisy),
        _compared("`fractions=normal:0.5,0.06`", normal, "`noise=0.1`", noisy),
    ]
    return {"rows": rows}


def _peer_model(graph: gputss.Graph, model: str) -> Any:
    from cynetdiff.models import IndependentCascadeModel, LinearThresholdModel

    start, heads = graph.csr.start, graph.csr.neighbours
    arrays, share = (array.array("I", start[:-1]), array.array("I", heads)), 1 / np.diff(start)[heads]
    if model == "linear":
        return LinearThresholdModel(*arrays, influence=array.array("f", share), rng=0)
    chance = share if model == "cascade:1/degree" else np.full(len(heads), float(model.removeprefix("cascade:")))
    return IndependentCascadeModel(*arrays, activation_probs=array.array("f", chance), rng=0)


def against_cynetdiff(case: Case, models: list[str], trials: int) -> Figures:
    """From the hubs. Ours runs ten times the trials, so that both sides take about as long."""
    graph, hubs, rows = case.problem.graph, case.problem.numbered.by_priority[:HUBS], []
    for model in models:
        problem, peer, reached = gputss.Problem(graph, model), _peer_model(graph, model), []
        peer.set_seeds(hubs.tolist())

        def its_trials(peer: Any = peer, reached: list[int] = reached) -> None:
            for _ in range(trials):
                peer.reset_model()
                peer.advance_until_completion()
                reached.append(peer.get_num_activated_nodes())

        (found,) = gputss.simulate(problem, [graph.labels_of(hubs)], 10 * trials)
        ours = partial(_trial_seconds, problem, graph.labels_of(hubs), 10 * trials)
        row = _compared(f"`{model}`", ours, "CyNetDiff", lambda its_trials=its_trials: seconds_of(its_trials) / trials)
        rows.append(row | {"our_mean": _with_margin(found.reward), "its_mean": _with_margin(np.array(reached))})
    return {"rows": rows}


def _with_margin(values: np.ndarray) -> list[float]:
    margin = 1.96 * values.std(ddof=1) / np.sqrt(len(values))
    return [values.mean(), values.mean() - margin, values.mean() + margin]
