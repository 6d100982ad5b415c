"""The speed of many cascades at once, each against a rival in the same run. It needs `pip install cynetdiff`."""

import statistics
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from common import data_parser, find_graphs, print_header, print_row
from speed import cascade_seconds

import gputss

SETS, TRIALS, ROUNDS = 256, 1_024, 3


def seconds(action: Callable[[], Any]) -> float:
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


def compare(name: str, work: str, ours: Callable[[], float], rival: str, theirs: Callable[[], float]) -> None:
    """Each side gives its seconds for one cascade. They take turns, and the figures are medians."""
    pairs = [(ours(), theirs()) for _ in range(ROUNDS)]
    own, other = (f"{1e3 * statistics.median(times):.3g} ms" for times in zip(*pairs, strict=True))
    print_row(name, work, own, rival, other, f"{statistics.median(b / a for a, b in pairs):.1f}x")


def trial_seconds(problem: gputss.Problem, seeds: list[Any], threads: int = 1) -> float:
    return seconds(lambda: gputss.simulate(problem, [seeds], TRIALS, threads=threads, backend="cpu")) / TRIALS


def sets_and_trials(name: str, plain: gputss.Problem) -> None:
    greedy, generator, labels = (
        gputss.solve(plain, algorithm="mdg").target_set,
        np.random.default_rng(0),
        plain.graph.labels,
    )

    def plain_cascades(sets: list[list[Any]]) -> float:
        return seconds(
            lambda: [plain.stated.rounds(np.unique(plain.graph.numbers_of(iter(each)))) for each in sets]
        ) / len(sets)

    batches = {
        "90% subsets of MDG's set": [[seed for seed in greedy if generator.random() < 0.9] for _ in range(SETS)],
        "Unrelated sets": [generator.choice(labels, len(labels) // 8).tolist() for _ in range(64)],
        "One set": [greedy],
    }
    for work, sets in batches.items():

        def batch(sets: list[list[Any]] = sets) -> float:
            return seconds(lambda: gputss.spread_batch(plain, sets, threads=1, backend="cpu")) / len(sets)

        compare(name, work, batch, "`verify`'s cascade", lambda sets=sets: plain_cascades(sets[:16]))
    for part, value in (("acceptance", 0.9), ("noise", 0.1)):
        problem, work = plain.replace(**{part: value}), f"`{part}={value}`"

        def one_thread(problem: gputss.Problem = problem) -> float:
            return trial_seconds(problem, greedy)

        compare(name, work, one_thread, "Textbook cascade", lambda: cascade_seconds(plain.numbered))
        compare(
            name,
            work + ", 2 threads",
            lambda problem=problem: trial_seconds(problem, greedy, 2),
            "1 thread",
            one_thread,
        )


def linear_threshold(name: str, plain: gputss.Problem) -> None:
    import networkx as nx
    from cynetdiff.utils import networkx_to_lt_model

    graph, problem = plain.graph, plain.replace(noise=0.5)
    hubs = plain.numbered.by_priority[:50]
    theirs = nx.empty_graph(graph.num_vertices)
    theirs.add_edges_from(
        zip(
            np.repeat(range(graph.num_vertices), np.diff(graph.csr.start)).tolist(),
            graph.csr.neighbours.tolist(),
            strict=True,
        )
    )
    model, reached = networkx_to_lt_model(theirs.to_directed(), rng=0)[0], []
    model.set_seeds(hubs.tolist())

    def their_trial() -> None:
        model.reset_model()
        model.advance_until_completion()
        reached.append(model.get_num_activated_nodes())

    seeds = graph.labels_of(hubs)
    compare(
        name,
        "50 hubs, `noise=0.5`",
        lambda: trial_seconds(problem, seeds),
        "CyNetDiff",
        lambda: seconds(lambda: [their_trial() for _ in range(200)]) / 200,
    )
    (ours,) = gputss.simulate(problem, [seeds], 10_000)
    margin = 1.96 * np.std(reached, ddof=1) / np.sqrt(len(reached))
    print_row(
        "",
        "Its mean",
        f"{ours.mean:,.0f} ± {ours.interval[1] - ours.mean:.0f}",
        "",
        f"{np.mean(reached):,.0f} ± {margin:.0f}",
        "",
    )


def main() -> None:
    arguments = data_parser(__doc__).parse_args()
    gputss.simulate(gputss.Problem("example", acceptance=0.9), [gputss.solve("example", algorithm="mdg").target_set])
    print_header("Graph", "Work", "A cascade", "Against", "Its time", "Speed-up")
    problems = {
        name: gputss.Problem(graph) for name, (_, graph) in find_graphs(arguments.data, arguments.graphs).items()
    }
    for measure in (sets_and_trials, linear_threshold):
        for name, problem in problems.items():
            measure(name, problem)


if __name__ == "__main__":
    main()
