import numpy as np
import pytest
import reference
from cases import RUNNING, Case, cases, random_case, seeds, vertices
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from gputss.algorithms.screening import find_forts
from gputss.kernels.arrays import DROPPED
from gputss.kernels.cpu.search.anneal import Cooling, anneal, select
from gputss.kernels.cpu.search.drift import Drift, drift
from gputss.kernels.cpu.search.press import plant_urgent, rate
from gputss.kernels.cpu.search.prune import UNKNOWN, UNLIMITED, Plan, sift
from gputss.kernels.cpu.search.swap import Swaps, pressure
from gputss.kernels.cpu.spreading.cascade import new_cascade, restart

limits = st.sampled_from([1, 20, UNLIMITED])


def some_target_set(case, seed):
    return case.numbered.decode(vertices(np.random.default_rng(seed).permutation(case.size)))


def without_free_vertices(case):
    case.threshold = [max(value, 1) for value in case.threshold]
    return case


@settings(max_examples=200)
@given(cases(40), seeds, limits, st.sampled_from([100, UNLIMITED]))
def test_a_swap_pass_keeps_the_set_valid_however_short_it_is_cut(case, seed, limit, work):
    start, swaps = some_target_set(case, seed), Swaps(8, limit, 1.0, 0.6)
    plan = Plan(swaps, np.uint64(seed), limit, work)
    new, _, _, decided, _ = sift(*case.numbered.arrays, start[:2], start[2:], RUNNING, plan)
    assert case.accepts([*start[:2], *new[new != DROPPED]])
    assert new[decided:].tolist() == start[2 + decided :].tolist()


@settings(max_examples=200)
@given(cases(20), seeds)
def test_a_hint_is_taken_exactly_where_the_set_stays_valid(case, seed):
    start = some_target_set(case, seed)
    hints = np.random.default_rng(seed).integers(0, max(case.size, 1), len(start), np.uint32)
    expected = start.tolist()
    for place, hint in enumerate(hints.tolist()):
        others = [vertex for at, vertex in enumerate(expected) if at != place and vertex != DROPPED]
        if case.accepts(others):
            expected[place] = DROPPED
        elif case.accepts([*others, hint]):
            expected[place] = hint
    assert sift(*case.numbered.arrays, start[:0], start, RUNNING, hints=hints).seeds.tolist() == expected


@given(cases(), seeds)
def test_damage_is_what_stays_inactive_without_a_seed(case, seed):
    problem, valid = case.numbered, some_target_set(case, seed)
    missing = [
        case.size - len(reference.closure(case.out, case.threshold, set(valid.tolist()) - {v})) for v in valid.tolist()
    ]
    measured = sift(*problem.arrays, valid[:0], valid, RUNNING, Plan(drop=False))
    assert measured.damage.tolist() == [count or UNKNOWN for count in missing]
    assert measured.seeds.tolist() == valid.tolist()


@given(cases(60), seeds)
def test_each_fort_found_stays_inactive_and_holds_one_seed(case, seed):
    valid = some_target_set(case, seed)
    forts, _ = find_forts(case.numbered, valid[:2], valid[2:], np.random.default_rng(seed), RUNNING)
    for owner, fort in zip(forts.owners, np.split(forts.members, np.cumsum(forts.sizes))[:-1], strict=True):
        outside = set(range(case.size)) - set(fort.tolist())
        assert reference.closure(case.out, case.threshold, outside) == outside
        assert np.intersect1d(fort, valid).tolist() == [owner]


def test_a_seed_of_each_clique_owns_it():
    case = Case([{v // 3 * 3 + k for k in range(3)} - {v} for v in range(9)], [1] * 9, False)
    forts, _ = find_forts(case.numbered, vertices([]), vertices([1, 3, 8]), np.random.default_rng(0), RUNNING)
    assert forts.owners.tolist() == [1, 3, 8] and forts.sizes.tolist() == [3, 3, 3]


@settings(max_examples=200)
@given(cases(40), seeds, limits, st.sampled_from([0.1, 0.5, 1.0]))
def test_drifting_activates_all_that_the_old_seeds_did(case, seed, limit, share):
    start = vertices(np.flatnonzero(np.random.default_rng(seed).random(case.size) < 0.3))
    plan = Drift((0.1, share), Swaps(6, limit, 0.5, 0.5), np.uint64(seed), 5_000)
    new, _, _ = drift(*case.numbered.arrays, start[:2], start[2:], RUNNING, plan)
    before, after = (
        reference.closure(case.out, case.threshold, chosen.tolist())
        for chosen in (start, np.r_[start[:2], new[new != DROPPED]])
    )
    assert before <= after


@given(cases(), seeds)
def test_pressure_sums_what_a_vertex_supplies(case, seed):
    residual = np.random.default_rng(seed).integers(-2, 5, case.size).astype(np.int32)
    graph = case.numbered.graph
    for vertex, targets in enumerate(case.out):
        expected = 0.01 + sum(1 / residual[u] for u in targets if residual[u] > 0)
        assert pressure(graph, residual, np.uint32(vertex)) == pytest.approx(expected, rel=1e-5)


@given(st.lists(st.integers(-3, 9), min_size=1, max_size=30), seeds)
def test_selecting_matches_sorting(values, seed):
    rank = seed % len(values)
    assert select(np.array(values, np.int64), rank) == sorted(values)[rank]


@settings(max_examples=200)
@given(cases(40).map(without_free_vertices), seeds, st.sampled_from([0.1, 3.0]))
def test_annealing_gives_a_valid_set_that_is_no_larger(case, seed, temperature):
    start, trail = case.numbered.trace(some_target_set(case, seed))
    assume(case.size)
    found = anneal(
        *case.numbered.arrays, start, trail, Cooling(temperature, 0.1, 0.25, 20_000, np.uint64(seed)), RUNNING
    )
    assert case.accepts(found) and len(found) <= len(start)


def test_annealing_nearly_always_finds_the_optimum_of_a_tiny_graph():
    missed_at_first = missed = 0
    for seed in range(100):
        case = without_free_vertices(random_case(seed, 5 + seed % 6))
        start, trail = case.numbered.trace(some_target_set(case, seed))
        found = anneal(*case.numbered.arrays, start, trail, Cooling(1.0, 0.2, 0.25, 500_000, np.uint64(seed)), RUNNING)
        best = reference.optimum(case.out, case.threshold)
        missed_at_first, missed = missed_at_first + (len(start) > best), missed + (len(found) > best)
    assert missed <= 3 and missed_at_first > 50


@given(cases(30), st.sampled_from([0.0, 0.777, 2.345]))
def test_urgent_vertices_are_rated_and_planted_as_the_reference_does(case, bar):
    graph, _, threshold = case.numbered.arrays
    case.threshold = threshold.tolist()
    state, expected = new_cascade(threshold), []
    tail = restart(graph, threshold, state)
    inactive = vertices(reference.urgencies(case.out, case.threshold, []))
    rate(graph, state.residual, inactive, found := np.empty(len(inactive), np.float32))
    assert found.tolist() == pytest.approx(list(reference.urgencies(case.out, case.threshold, []).values()), rel=1e-5)
    for vertex in inactive.tolist():
        if reference.urgencies(case.out, case.threshold, expected).get(vertex, -1) >= bar:
            expected.append(vertex)
    count, tail = plant_urgent(graph, state, tail, inactive, np.float32(bar))
    assert inactive[:count].tolist() == expected
    assert set(state.trail[:tail].tolist()) == reference.closure(case.out, case.threshold, expected)
