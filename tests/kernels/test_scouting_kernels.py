import numpy as np
import pytest
import reference
from cases import HALTED, RUNNING, cases, seeds, vertices
from hypothesis import given
from hypothesis import strategies as st

from gputss.kernels.arrays import WeightedCsr
from gputss.kernels.cpu.search.history import begin, new_history
from gputss.kernels.cpu.search.leverage import Smoothing, leverage_in
from gputss.kernels.cpu.search.repair import Shortlist, repair
from gputss.kernels.cpu.terms import ANY_REWARD, PLAIN

SMOOTHING = Smoothing(window=0.6, horizon=2, damping=0.7, inherited=0.5)


def repaired(graph, threshold, planted, score, terms=PLAIN, halt=RUNNING):
    history, added = new_history(threshold), np.empty(len(score), np.uint32)
    ranking = vertices(np.argsort(-score, kind="stable"))
    shortlist = Shortlist(ranking, score, np.empty(3, np.uint32), 1 << 30, np.empty_like(threshold))
    count, tail = repair(graph, terms, shortlist, history, begin(graph, threshold, planted, history), added, halt)
    return added[:count].tolist(), history, tail


def drawn(case, seed):
    generator = np.random.default_rng(seed)
    return vertices(generator.permutation(case.size)[: case.size // 8]), generator.random(case.size, np.float32)


@given(cases(), seeds, st.sampled_from(["everyone", "coverage", "budget"]), st.booleans())
def test_each_repair_is_the_best_of_the_first_few_inactive_vertices(case, seed, goal, halted):
    (planted, score), problem = drawn(case, seed), case.numbered
    need, most = case.size // 2 if goal == "coverage" else case.size, 2 if goal == "budget" else case.size
    terms = {"coverage": PLAIN._replace(need=need), "budget": PLAIN._replace(need=ANY_REWARD, budget=most)}
    expected = []

    def reach(*more):
        return reference.closure(case.out, case.threshold, [*planted.tolist(), *expected, *more])

    while len(active := reach()) < need and len(expected) < most:
        first = [v for v in np.argsort(-score, kind="stable").tolist() if v not in active][: 1 if halted else 3]
        expected.append(max(first, key=lambda v: (len(reach(v)) - len(active)) * float(score[v]) ** 2))
    halt = HALTED if halted else RUNNING
    found, history, tail = repaired(problem.graph, problem.threshold, planted, score, terms.get(goal, PLAIN), halt)
    assert found == expected and set(history.state.trail[:tail].tolist()) == active


@given(cases(), seeds, st.booleans(), st.booleans())
def test_leverage_matches_the_reference(case, seed, weighted, dense):
    if dense:
        # So that vertices have more in-neighbours than helpers.
        case.out = [{v for v in range(case.size) if v != u and (u + v) % 3} for u in range(case.size)]
        case.threshold = [value * 3 for value in case.threshold]
    (planted, score), (graph, _, threshold) = drawn(case, seed), case.numbered.arrays

    def weight(source, target):
        return 1 + (source + 2 * target) % 3 * weighted

    if weighted:
        sources = np.repeat(np.arange(case.size), np.diff(graph.start))
        graph, threshold = WeightedCsr(*graph, weight(sources, graph.neighbours)), 2 * threshold.astype(np.int64)
    repairs, history, tail = repaired(graph, threshold, planted, score)
    expected = reference.leverage(case.out, weight, threshold.tolist(), planted.tolist(), repairs, SMOOTHING)
    assert leverage_in(graph, history, tail, SMOOTHING).tolist() == pytest.approx(expected, rel=1e-3, abs=1e-3)
