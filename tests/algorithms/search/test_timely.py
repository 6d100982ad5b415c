"""A limit on rounds, against brute force and the plain reference."""

import networkx as nx
import numpy as np
import pytest
from cases import RUNNING, cases, clustered, seeds, vertices
from general import general_case
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import rounds

import gputss
from gputss import Problem
from gputss.bounds import prover
from gputss.kernels.arrays import DROPPED
from gputss.kernels.cpu.timely import cover, greedy, swap, timetable


def limited(seed, size, limit=None):
    case = general_case(seed, size)
    case.options["max_rounds"] = seed // 3 % 4 if limit is None else limit
    return case


def unconstrained(seed, size):
    case = limited(seed, size, seed % size)
    case.required = case.forbidden = set()
    return case, case.problem().numbered


@given(seeds, st.integers(2, 14))
def test_a_schedule_follows_every_change_and_takes_it_back(seed, size):
    (case, problem), generator, chosen = unconstrained(seed, size), np.random.default_rng(seed), set()
    kept = problem.timetable(problem.rounds(vertices([])))
    for vertex in generator.integers(size, size=12).astype(np.uint32):
        before, whole = timetable.mark(kept), generator.random() < 0.7
        timetable.flip(kept, vertex, timetable.UNLOGGED if whole else int(generator.integers(1, 99)))
        if whole:
            chosen ^= {int(vertex)}
        else:
            timetable.take_back(kept, before)
        expected = case.rounds(chosen)
        assert kept.rounds.tolist() == [expected.get(v, problem.last_round + 1) for v in range(size)]
        assert kept.totals[timetable.LATE] == problem.lateness(problem.rounds(vertices(chosen)))
    worths = np.zeros(size, np.float32)
    greedy.appraise(kept, vertices(range(size)), timetable.LOG_ROOM, worths, RUNNING)
    late = [problem.lateness(problem.rounds(vertices(chosen ^ {v}))) for v in range(size)]
    assert worths.tolist() == [abs(each - kept.totals[timetable.LATE]) for each in late]


@given(seeds, st.integers(2, 14))
def test_a_replay_makes_just_the_changes_that_still_hold(seed, size):
    (_, problem), generator = unconstrained(seed, size), np.random.default_rng(seed)
    block = vertices(generator.permutation(size)[: generator.integers(1, size + 1)])
    places, moved = generator.permutation(len(block)), generator.choice(vertices([*range(size), DROPPED]), len(block))

    def late(chosen):
        return problem.lateness(problem.rounds(chosen[chosen != DROPPED]))

    expected, late_allowed = block.copy(), late(block) + seed % 2
    for place, other in zip(places, moved, strict=True):
        tried = expected.copy()
        tried[place] = DROPPED if other in np.delete(expected, place) else other
        saved = 1 if tried[place] == DROPPED else problem.cost(expected[[place]]) - problem.cost(tried[[place]])
        if saved >= 0 and late(tried) <= (late_allowed if saved else late(expected)):
            expected = tried
    kept = problem.timetable(problem.rounds(block))
    swap.replay(kept, block, places, moved, problem.costs, late_allowed, RUNNING)
    assert block.tolist() == expected.tolist() and kept.totals[timetable.LATE] == late(block)


@given(cases(25).filter(lambda case: case.size > 4), st.integers(0, 3))
def test_mdg_and_its_reverse_follow_their_definitions(case, limit):
    def late(chosen):
        return set(range(case.size)) - {v for v, at in rounds(case.out, case.threshold, chosen).items() if at <= limit}

    chosen = set()
    while late(chosen):
        chosen.add(max(late(chosen), key=lambda v: (len(case.out[v]), -v)))
    problem = Problem(case.graph, case.threshold, max_rounds=limit)
    assert set(gputss.solve(problem, algorithm="mdg").target_set) == chosen
    for vertex in sorted(chosen, key=lambda v: (len(case.out[v]), v)):
        chosen -= set() if late(chosen - {vertex}) else {vertex}
    assert set(gputss.solve(problem, algorithm="mdg+rev").target_set) == chosen


@given(cases(25).filter(lambda case: case.size > 1), seeds)
def test_row_weighting_keeps_exact_gains_and_losses(case, seed):
    problem = Problem(case.graph, case.threshold, max_rounds=1).numbered
    state = cover.new_cover(*problem.arrays[:2], problem.costs, problem.allowed, problem.threshold, np.ones(case.size))
    assert cover.weigh_rows(state, problem.mdg_set(), case.size, 5_000, np.uint64(seed), RUNNING)
    assert problem.accepts(vertices(np.flatnonzero(state.best)))
    rows, chosen = state.rows.reshape(case.size, -1), set(state.seeds[: state.totals[cover.SEEDS]].tolist())
    lack = [case.threshold[v] - sum(v in case.out[u] for u in chosen) for v in range(case.size)]
    for u in range(case.size):
        for column, least in ((cover.GAIN, 1), (cover.LOSS, 0)):
            spare = [v for v in case.out[u] - chosen if lack[v] >= least]
            assert rows[u, column] == sum(rows[v, cover.WEIGHT] for v in spare)


@pytest.mark.parametrize("block", [0, pytest.param(1, marks=pytest.mark.thorough)])
def test_every_algorithm_agrees_with_brute_force_on_every_mix_of_options(block):
    for seed in range(200 * block, 200 * block + 200):
        case = limited(seed, 2 + seed % 7)
        if (best := case.best()) is None:
            with pytest.raises(gputss.InputError, match=r"never activate|exceeds the budget"):
                case.problem()
            continue
        problem = case.problem()
        exact = gputss.solve(problem, algorithm="exact", threads=1)
        assert case.standing(exact.target_set) == best and exact.optimal, seed
        everyone = problem.stated.goal.needs_everyone
        assert not everyone or gputss.lower_bound(problem, threads=1) <= float(best[1]), seed
        other = ["mdg", "mdg+rev", "degree", "random+rev", "brkga" if everyone else "pagerank"][seed % 5]
        assert case.standing(gputss.solve(problem, algorithm=other, iterations=1, threads=1).target_set) >= best, seed
        chosen = np.flatnonzero(np.random.default_rng(seed).random(len(case.graph)) < 0.5).tolist()
        for spread in (gputss.verify(problem, chosen), *gputss.spread_batch(problem, [chosen] * 9, threads=1)):
            assert (bool(spread), spread.activated) == (bool(case.standing(chosen)), len(case.active(chosen))), seed


@pytest.mark.thorough
def test_the_programs_and_the_search_alone_find_the_optimum(monkeypatch, tune):
    tune("start", quick_work=0, quick_cascades=0)
    for name in ("WHOLE_WORK", "FEWEST_ROOTS"):
        monkeypatch.setattr(prover, name, 0)
    monkeypatch.setattr("gputss.algorithms.exact.FIRST_PATIENCE", 0)
    missed = 0
    for seed in range(48):
        case = limited(seed, 9)
        if (best := case.best()) is not None:
            problem = case.problem()
            assert case.standing(gputss.solve(problem, algorithm="exact", threads=1).target_set) == best, seed
            assert not problem.stated.goal.needs_everyone or gputss.lower_bound(problem) <= float(best[1]), seed
            missed += case.standing(gputss.solve(problem, iterations=25, threads=2).target_set) > best
    assert missed <= 3


@settings(max_examples=20)
@given(seeds, st.integers(1, 6), st.sampled_from([1, 3, 9]))
@pytest.mark.thorough
def test_larger_searches_stay_valid_on_any_number_of_threads(tune, seed, limit, threads):
    tune("timely", fewest_for_a_thread=1)
    case = limited(seed, 100, limit)
    case.forbidden = set()
    case.required = set() if "budget" in case.options else case.required
    found, greedy = (
        gputss.solve(case.problem(), algorithm=name, iterations=12, threads=threads) for name in ("auto", "mdg")
    )
    assert case.standing(found.target_set) <= case.standing(greedy.target_set)


@pytest.mark.parametrize(
    "parts", [{"max_rounds": 1}, {"max_rounds": 3}, {"costs": "random"}, {"coverage": 0.6}, {"budget": 40}]
)
def test_auto_beats_pruned_mdg_and_repeats(parts):
    problem = Problem(clustered(1_000, 4_000), **{"max_rounds": 3, **parts})
    first, second = (gputss.solve(problem, iterations=12, threads=2) for _ in range(2))
    assert first.target_set == second.target_set and first.rank < gputss.solve(problem, algorithm="mdg+rev").rank


def test_regions_cover_together(tune):
    tune("cover", fewest_in_a_region=1, largest_cut=1)
    problem = Problem(nx.grid_2d_graph(40, 40), "constant:1", max_rounds=1, required=[(1, 1)], forbidden=[(9, 9)])
    assert gputss.solve(problem, iterations=6, threads=4).size < gputss.solve(problem, algorithm="mdg+rev").size


def test_a_generous_limit_costs_nothing():
    plain = gputss.solve(clustered(3_000, 12_000), iterations=15, threads=2)
    problem = Problem(clustered(3_000, 12_000), max_rounds=2 * plain.rounds)
    assert gputss.solve(problem, iterations=16, threads=2).size <= plain.size


def test_the_bound_for_one_round_is_that_of_the_linear_program():
    problem = Problem(nx.cycle_graph(300), "constant:1", max_rounds=1)
    assert gputss.lower_bound(problem) == gputss.solve(problem, algorithm="exact").size == 100
    assert gputss.lower_bound(problem.replace(max_rounds=0)) == 300


def test_leaves_free_vertices_and_required_seeds_keep_their_rounds():
    assert gputss.solve(Problem(nx.path_graph(9), max_rounds=1)).size == 3
    assert gputss.solve(Problem(nx.path_graph(3), [0, 1, 1], max_rounds=2)).size == 1
    assert gputss.solve(Problem(nx.path_graph(4), required=[0], max_rounds=3)).size == 1


@pytest.mark.thorough
def test_the_commands_name_late_vertices_and_sweep_the_limit(cli, write, tmp_path):
    path, first = write("a b\nb c\nc d\nd e\n"), write("a\n", "seeds.txt")
    late = cli("verify", path, first, "--max-rounds", 2)
    assert late.status == 1 and "after round 2, 2 of 5 vertices stay inactive: d, e" in late.out
    assert "tss cannot take a limit on rounds" in cli("solve", path, "-a", "tss", "--max-rounds", 2).err
    assert cli("solve", path, "--max-rounds", -1).status == 2
    assert cli("batch", path, "--max-rounds", "10,1,0", "--out", tmp_path / "out").status == 0
    assert gputss.load_batch(tmp_path / "out").summary()["best"].tolist() == [5, 2, 1]
    assert "The sweep of max_rounds" in cli("report", tmp_path / "out", "--format", "html").out
