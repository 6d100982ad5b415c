"""A rival for coverages and budgets: a greedy by true marginal gain.

It is lazy, as CELF is, and works out all gains again whenever its set has grown by a tenth, since gains can
rise in this model. If its time runs out, MDG completes its set.
"""

import heapq
import time

import numpy as np

from gputss.kernels.cpu.search.grow import Appraisal, appraise, merit_of
from gputss.kernels.cpu.spreading.cascade import new_cascade, plant, restart
from gputss.kernels.cpu.spreading.tentative import flood

from ..case import Case, Figures


def greedy(case: Case, seconds: float) -> Figures:
    numbered, end = case.problem.numbered, time.perf_counter() + seconds
    graph, terms, state = numbered.graph, numbered.terms, new_cascade(numbered.threshold)
    appraisal, halt = Appraisal(terms, 0.0, 20_000, 0.5, np.empty_like(numbered.threshold)), np.zeros(1, np.uint8)
    tail, gain = restart(graph, numbered.threshold, state), np.empty(numbered.size, np.float32)
    seeds, refresh_at = [], 0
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
    return {"value": numbered.reward(found) if numbered.goal.has_budget else len(found)}
