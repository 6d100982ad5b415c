"""Greedy growth toward a coverage or within a budget, by each vertex's avalanche and pressure for its cost."""

import numpy as np

from ....engine.numbered import NumberedProblem
from ....kernels.arrays import Vertices
from ....kernels.cpu.ranking import top
from ....kernels.cpu.search.grow import Appraisal, appraise, take
from ....kernels.cpu.spreading.cascade import new_cascade, restart
from ....kernels.cpu.spreading.tentative import spread_from
from ....kernels.cpu.terms import ANY_REWARD
from ..team import Searcher


def grow(
    searcher: Searcher,
    problem: NumberedProblem,
    seeds: Vertices,
    money: int,
    wanted: int = ANY_REWARD,
    noise: float = 0.0,
) -> Vertices:
    """Further seeds that cost at most `money`, until they have added `wanted` reward.

    They are chosen in batches, by merits that are multiplied by a log-normal draw of deviation `noise`.
    """
    graph, threshold, parameters = problem.graph, problem.threshold, searcher.parameters.grow
    state = new_cascade(threshold)
    tail, work = spread_from(graph, state, seeds, restart(graph, threshold, state))
    foresight = searcher.between(parameters.foresight) * problem.total_reward / problem.size
    appraisal = Appraisal(
        problem.terms,
        foresight,
        searcher.parameters.drift.swaps.limit,
        searcher.parameters.start.still_urgent,
        np.empty_like(threshold),
    )
    added, merit = seeds[:0], np.empty(problem.size, np.float32)
    reward = problem.worth(state.trail[:tail])
    enough = min(reward + wanted, problem.total_reward)
    while reward < enough and not searcher.halt[0]:
        work += appraise(graph, state, tail, money, appraisal, merit, searcher.halt)
        noisy = merit * np.exp(noise * searcher.generator.standard_normal(problem.size, np.float32)) if noise else merit
        count = min(1 + int(parameters.batch_share * (len(seeds) + len(added))), int(np.count_nonzero(noisy)))
        if not count:
            break
        batch = top(noisy, count).astype(np.uint32)
        tail_before = tail
        count, tail, spent = take(graph, state, tail, money, enough - reward, batch, merit, appraisal)
        added = np.concatenate([added, batch[:count]])
        money -= problem.cost(batch[:count])
        reward += problem.worth(state.trail[tail_before:tail])
        searcher.charge(work + spent, count)
        work = 0
    return added
