"""Coverage and budget goals at majority thresholds, against mdg+rev and a greedy by true marginal gain.

The greedy is lazy, as CELF is, and works out all gains again whenever its set has grown by a tenth, since gains can
rise in this model. If its time runs out, MDG completes its set.
"""

import heapq
import time

import numpy as np
from common import data_parser, find_graphs, print_header, print_row, warm_up

import gputss
from gputss.kernels.cpu.search.grow import Appraisal, appraise, merit_of
from gputss.kernels.cpu.spreading.cascade import new_cascade, plant, restart
from gputss.kernels.cpu.spreading.tentative import flood


def greedy(problem: gputss.Problem, seconds: float) -> float:
    numbered, end = problem.numbered, time.perf_counter() + seconds
    graph, terms, state = numbered.graph, numbered.terms, new_cascade(numbered.threshold)
    appraisal, halt = Appraisal(terms, 0.0, 20_000, 0.5, np.empty_like(numbered.threshold)), np.zeros(1, np.uint8)
    tail, seeds, gain, refresh_at = (
        restart(graph, numbered.threshold, state),
        [],
        np.empty(numbered.size, np.float32),
        0,
    )
    wanted = numbered.size if numbered.goal.has_budget else terms.need
    while tail < wanted and len(seeds) < terms.budget and time.perf_counter() < end:
        if len(seeds) >= refresh_at:
            appraise(graph, state, tail, 1, appraisal, gain, halt)
            top = np.argsort(-gain, kind="stable")[: 1_000 + len(seeds)]
            heap, refresh_at = [(-gain[vertex], vertex) for vertex in top.tolist()], 1.1 * len(seeds)
        if not heap:
            refresh_at = 0
            continue
        vertex = np.uint32(heapq.heappop(heap)[1])
        if state.residual[vertex] > 0:
            now = merit_of(graph, state, tail, vertex, appraisal)[0]
            if heap and np.float32(now) < -heap[0][0]:
                heapq.heappush(heap, (-np.float32(now), vertex))
            else:
                tail = flood(graph, state, tail, plant(state, vertex, tail))[0]
                seeds.append(vertex)
    found = numbered.complete(np.array(seeds, np.uint32))
    return numbered.reward(found) if numbered.goal.has_budget else len(found)


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    warm_up()
    limits = {"time_limit": arguments.seconds, "threads": 2, "seed": arguments.seed}
    print("Seeds for a coverage, and active vertices for a budget\n")
    print_header("Graph", "Goal", "`mdg+rev`", "Greedy", "`auto`", "Better than both by")
    for name, (_, graph) in find_graphs(arguments.data, arguments.graphs).items():
        half = gputss.solve(graph, **limits).size // 2
        for goal in ({"coverage": 0.5}, {"coverage": 0.9}, {"budget": 50}, {"budget": half}):
            problem = gputss.Problem(graph, **goal)
            rivals = gputss.solve(problem, algorithm="mdg+rev", **limits).value, greedy(problem, arguments.seconds)
            ours = gputss.solve(problem, **limits).value
            lead = ours / max(rivals) - 1 if "budget" in goal else 1 - ours / min(rivals)
            print_row(name, problem.variant.replace("=", " "), *rivals, ours, f"{lead:.1%}")


if __name__ == "__main__":
    main()
