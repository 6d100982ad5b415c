import numpy as np
import pytest
from cases import RUNNING, seeds
from general import general_case
from hypothesis import given
from hypothesis import strategies as st
from probes import plain_probe

from gputss.algorithms.learning import LearningParameters
from gputss.backends import CpuBackend
from gputss.engine.trials import streams
from gputss.engine.workers import Workers
from gputss.kernels.cpu.robust.update import Beliefs, update
from gputss.kernels.probing import NO_SEED, Findings, Probes


@pytest.mark.parametrize("timed", [False, True])
@given(seeds, st.integers(4, 14), st.integers(1, 5))
def test_probes_match_the_reference(timed, seed, size, most_followed):
    case, generator = general_case(seed, size), np.random.default_rng(seed)
    case.options.pop("budget", None)
    case.options |= {
        "coverage": 0.7,
        "acceptance": 0.8,
        "noise": 0.2 * (seed % 2),
        "max_rounds": seed % 4 if timed else size,
    }
    problem = case.problem().numbered
    gauge = LearningParameters(foresight=0.2 * (not timed), most_followed=most_followed).gauge(problem)
    logits = np.where(problem.allowed, generator.integers(-50, 200, size), NO_SEED).astype(np.int16)
    probes = Probes(logits, streams(seed, 0, 0, 5), int(generator.random() * problem.total_reward))
    with Workers(2) as workers:
        found = CpuBackend().prober(problem, gauge, workers).run(probes, RUNNING)
    stops, gains = zip(
        *(plain_probe(problem, gauge, logits, each, probes.need) for each in probes.streams), strict=True
    )
    assert found.stops.tolist() == list(stops)
    assert found.counts.tolist() == [sum(vertex in each for each in gains) for vertex in range(size)]
    assert found.gains.tolist() == [sum(each.get(vertex, 0) for each in gains) for vertex in range(size)]


@given(seeds)
def test_the_update_is_its_formula(seed):
    generator = np.random.default_rng(seed)
    before = Beliefs(*generator.uniform(0, 3, (5, 9)).astype(np.float32))
    found = Findings(generator.integers(0, 9, 9), generator.integers(0, 3, 9, np.int32), np.zeros(1, np.int64))
    update(after := Beliefs(*map(np.copy, before)), found, 2.0, 0.3, 1.2, 0.6, 0.25, (-1.0, 2.0))
    gain = (0.6 * before.gains + before.value * found.gains + 1) / (0.6 * before.counts + found.counts + 0.5)
    logits = np.clip(before.logits + 1.2 * (gain - 2) / (gain + 2) - 0.3, -1, 2)
    assert after.logits == pytest.approx(logits, abs=1e-5)
    assert after.mean_logits == pytest.approx(0.75 * before.mean_logits + 0.25 * logits, abs=1e-5)
