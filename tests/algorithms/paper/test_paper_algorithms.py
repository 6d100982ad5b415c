from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import reference
from cases import HALTED, RUNNING, cases, clustered, random_case, seeds, vertices
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import chisquare

import gputss
from gputss.algorithms.paper import brkga, reverse
from gputss.algorithms.paper.powerlaw import power_law
from gputss.kernels.cpu.paper.population import make_keys
from gputss.kernels.cpu.ranking import rank
from gputss.kernels.keys import MUTANT, NEUTRAL


@given(cases())
def test_mdg_and_its_prune_match_the_paper(case):
    expected = reference.mdg(case.out, case.threshold, [len(targets) for targets in case.out])
    assert case.solve("mdg").target_set == sorted(expected)
    assert set(case.solve("mdg+rev").target_set) == reference.reverse_mdg(case.out, case.threshold, expected)


@given(cases(), seeds)
def test_decoding_keys_matches_the_paper(case, seed):
    problem = case.numbered
    # Few distinct keys, so that ties are common.
    priority = np.random.default_rng(seed).integers(0, 5, case.size).astype(np.float32) / 5 * problem.priority
    assert problem.decode(rank(priority)).tolist() == reference.mdg(case.out, case.threshold, priority)


@given(cases(), seeds)
def test_reverse_mdg_of_any_valid_set_matches_the_paper(case, seed):
    problem, extra = case.numbered, np.flatnonzero(np.random.default_rng(seed).random(case.size) < 0.5)
    valid = np.union1d(problem.complete(vertices(extra)), extra).astype(np.uint32)
    expected = reference.reverse_mdg(case.out, case.threshold, valid.tolist())
    assert set(reverse.prune(problem, valid, RUNNING).tolist()) == expected
    assert case.accepts(reverse.prune(problem, valid, HALTED))


@pytest.mark.parametrize("seed", range(4))
def test_reverse_mdg_is_exact_with_avalanches_large_enough_to_be_undone_by_copying(seed):
    case = random_case(seed, 250)
    expected = reference.reverse_mdg(case.out, case.threshold, case.solve("mdg").target_set)
    assert set(case.solve("mdg+rev").target_set) == expected


@given(st.lists(st.floats(0, 2.0**30, width=32).map(abs), max_size=200))
def test_ranking_is_a_stable_descending_sort(scores):
    assert rank(np.array(scores, np.float32)).tolist() == sorted(range(len(scores)), key=lambda v: -scores[v])


@given(st.integers(0, 2**64 - 1), st.sampled_from([MUTANT, NEUTRAL, 1]), st.floats(0, 1, width=32))
def test_keys_follow_the_counter_based_generator(stream, elite, bias):
    keys = np.random.default_rng(0).random((3, 50), np.float32)
    degree, scores = np.arange(50, dtype=np.float32), np.empty(50, np.float32)
    make_keys(keys, np.int32(0), np.int32(elite), np.float32(bias), np.uint64(stream), degree, keys[2], scores)
    chance = np.array([(reference.splitmix(stream, v) >> 40) / 2**24 for v in range(50)])
    expected = {MUTANT: chance, NEUTRAL: np.full(50, 0.5), 1: np.where(chance < bias, keys[1], keys[0])}[elite]
    assert keys[2].tolist() == expected.tolist()
    assert scores.tolist() == (keys[2] * degree).tolist()


@pytest.mark.parametrize("largest", [15, 20, 30])
def test_power_law_has_its_distribution(largest):
    generator, weights = np.random.default_rng(1), np.arange(1, largest + 1) ** -1.5
    counts = np.bincount([power_law(generator, largest) for _ in range(40_000)])
    assert counts[0] == 0 and len(counts) == largest + 1
    assert chisquare(counts[1:], 40_000 * weights / weights.sum()).pvalue > 0.01


def test_fast_rates_cover_the_papers_ranges():
    generator = np.random.default_rng(0)
    elite, mutants, bias = zip(*(brkga.FastOptions().rates(generator) for _ in range(5_000)), strict=True)
    assert set(elite) == {Fraction(share, 100) for share in range(10, 25)}
    assert set(mutants) == {Fraction(share, 100) for share in range(11, 31)}
    assert set(bias) == {share / 100 for share in range(51, 81)}
    assert [max(set(draws), key=draws.count) for draws in (elite, mutants, bias)] == [
        Fraction("0.24"),
        Fraction("0.11"),
        0.51,
    ]


@pytest.mark.parametrize(
    ("options", "elites", "mutants"), [({}, 12, 6), ({"population": 50, "elite": 0.14, "mutants": 0.28}, 7, 14)]
)
def test_a_generation_has_the_right_make_up(options, elites, mutants):
    options, generator = brkga.TunedOptions(**options), np.random.default_rng(0)
    rows = generator.permutation(2 * options.population)[: options.population].tolist()
    brood = brkga.next_brood(generator, rows, options.rates(generator))
    assert len(brood.row) == options.population - elites and not set(brood.row) & set(rows)
    assert (brood.elite == MUTANT).sum() == mutants
    assert set(brood.elite[mutants:]) <= set(rows[:elites])
    assert set(brood.parent) & set(rows[:elites]) and set(brood.parent) & set(rows[elites:])


@pytest.mark.parametrize("algorithm", ["brkga", "fastbrkga+rev", "mmas", "mmas-learn"])
def test_the_set_does_not_depend_on_threads(algorithm):
    graph = clustered(2_000, 8_000)
    one, three, other = (
        gputss.solve(graph, algorithm=algorithm, iterations=8, threads=t, seed=s) for t, s in ((1, 0), (3, 0), (1, 1))
    )
    assert one.target_set == three.target_set and one.evaluations == three.evaluations
    assert algorithm.endswith("+rev") or one.target_set != other.target_set


@pytest.mark.parametrize("algorithm", ["brkga", "fastbrkga", "mmas", "mmas-learn"])
def test_searching_beats_one_greedy_pass(algorithm):
    graph = clustered(200, 800)
    assert gputss.solve(graph, algorithm=algorithm, iterations=60).size < gputss.solve(graph, algorithm="mdg").size


def test_elites_are_not_decoded_again():
    assert gputss.solve(clustered(), algorithm="brkga", iterations=3).evaluations == 46 + 3 * 34


@pytest.mark.thorough
def test_the_incumbent_can_be_switched_off():
    graph, gains = clustered(1_000, 4_000), []
    baseline = gputss.solve(graph, algorithm="mdg+rev").size
    for seed in range(12):
        kept, plain = (
            gputss.solve(graph, algorithm="brkga+rev", iterations=30, seed=seed, incumbent=on).size
            for on in (True, False)
        )
        assert kept == min(plain, baseline)
        gains.append(plain - kept)
    assert max(gains) > 0


def test_prune_all_gives_a_minimal_set():
    graph = clustered(200, 800)
    found = gputss.solve(graph, algorithm="brkga", iterations=1, prune_all=True).target_set
    assert not any(gputss.spread_batch(graph, [set(found) - {seed} for seed in found]))


@given(cases())
def test_tss_and_mts_match_their_definitions(case):
    capped = case.numbered.threshold.tolist()
    for algorithm, park in (("tss", False), ("mts", True)):
        assert set(case.solve(algorithm).target_set) == reference.peel(case.out, capped, park)


@given(st.sampled_from(["tree", "cycle", "clique"]), st.integers(3, 10), seeds)
def test_tss_and_mts_are_optimal_on_trees_cycles_and_cliques(shape, size, seed):
    graph = {
        "tree": nx.random_labeled_tree(size, seed=seed),
        "cycle": nx.cycle_graph(size),
        "clique": nx.complete_graph(size),
    }[shape]
    generator = np.random.default_rng(seed)
    threshold = {v: int(generator.integers(1, graph.degree[v] + 1)) for v in range(size)}
    best = reference.optimum([set(graph[v]) for v in range(size)], threshold)
    assert gputss.solve(graph, threshold, "tss").size == gputss.solve(graph, threshold, "mts").size == best
