import numpy as np
import reference
from cases import RUNNING, cases, seeds, vertices
from hypothesis import given, settings
from hypothesis import strategies as st

from gputss.algorithms.search.excerpt import sift_excerpt
from gputss.kernels.arrays import DROPPED, NO_VERTICES
from gputss.kernels.cpu.search.prune import UNLIMITED, Plan, sift
from gputss.kernels.cpu.search.swap import Swaps
from gputss.kernels.cpu.search.timeline import timeline


def split_target_set(case, seed):
    """With redundant seeds on both sides."""
    generator = np.random.default_rng(seed)
    valid = case.numbered.decode(vertices(generator.permutation(case.size)))
    valid = generator.permutation(np.union1d(valid, vertices(np.flatnonzero(generator.random(case.size) < 0.1))))
    return np.split(valid, [len(valid) // 3])


@given(cases(), seeds)
def test_a_timeline_lists_what_each_seed_adds_in_turn(case, seed):
    fixed, block = split_target_set(case, seed)
    residual, order = timeline(case.numbered.graph, case.numbered.threshold, fixed, block, RUNNING)
    base = reference.closure(case.out, case.threshold, fixed.tolist())
    assert set(np.flatnonzero(residual <= 0).tolist()) == base
    for count in range(len(block) + 1):
        added = reference.closure(case.out, case.threshold, [*fixed.tolist(), *block[:count].tolist()]) - base
        assert set(order[: len(added)].tolist()) == added
    assert len(order) == case.size - len(base)


@settings(max_examples=200)
@given(cases(40), seeds, st.booleans())
def test_an_excerpt_gives_the_decisions_of_the_whole_graph(case, seed, hinted):
    fixed, block = split_target_set(case, seed)
    hints = np.random.default_rng(seed).integers(0, max(case.size, 1), len(block) * hinted, np.uint32)
    hints[::4] = DROPPED
    whole = sift(*case.numbered.arrays, fixed, block, RUNNING, hints=hints)
    part = sift_excerpt(case.numbered, fixed, block, RUNNING, Plan(), hints)
    assert part.seeds.tolist() == whole.seeds.tolist() and part.decided == len(block)
    assert part.damage.tolist() == whole.damage.tolist()


@settings(max_examples=200)
@given(cases(40), seeds, st.sampled_from([1, 300, UNLIMITED]))
def test_swaps_and_forts_of_an_excerpt_hold_in_the_whole_graph(case, seed, work):
    fixed, block = split_target_set(case, seed)
    plan = Plan(Swaps(8, UNLIMITED, 1.0, 0.6), np.uint64(seed), work_limit=work, largest_fort=1_000)
    new, _, forts, decided, _ = sift_excerpt(case.numbered, fixed, block, RUNNING, plan, NO_VERTICES)
    assert case.accepts([*fixed, *new[new != DROPPED]])
    assert new[decided:].tolist() == block[decided:].tolist()
    for fort in np.split(forts.members, np.cumsum(forts.sizes))[:-1]:
        outside = set(range(case.size)) - set(fort.tolist())
        assert reference.closure(case.out, case.threshold, outside) == outside


@given(cases(), seeds)
def test_a_halted_excerpt_keeps_every_seed(case, seed):
    fixed, block = split_target_set(case, seed)
    sifted = sift_excerpt(case.numbered, fixed, block, np.ones(1, np.uint8), Plan(), NO_VERTICES)
    assert sifted.seeds.tolist() == block.tolist() and sifted.decided == 0
