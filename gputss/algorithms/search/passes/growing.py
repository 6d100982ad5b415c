"""Greedy growth toward a coverage or within a budget, by each vertex's true gain and the pressure that it adds."""

import numpy as np

from ....engine.numbered import NumberedProblem
from ....kernels.arrays import Vertices
from ....kernels.cpu.search.grow import Appraisal, appraise, take
from ....kernels.cpu.search.prune import settle_in
from ....kernels.cpu.spreading.cascade import new_cascade, restart
from ....kernels.cpu.terms import ANY_COST
from ..team import Searcher

FORESIGHT = (0.05, 2.0)
"""In average rewards for each unit of pressure."""
BATCH_SHARE = 0.15
"""All gains are worked out again once the set has grown by this share."""


def grow(
    searcher: Searcher,
    problem: NumberedProblem,
    seeds: Vertices,
    money: int,
    wanted: int = ANY_COST,
    noise: float = 0.0,
) -> Vertices:
    """Further seeds that cost at most `money`, until they have added `wanted` reward."""
    graph, threshold, state = problem.graph, problem.threshold, new_cascade(problem.threshold)
    tail, work = settle_in(graph, state, seeds, restart(graph, threshold, state))
    everything = problem.total_reward
    appraisal = Appraisal(
        problem.terms, searcher.between(FORESIGHT) * everything / problem.size, np.empty_like(threshold)
    )
    added, merit, reward = seeds[:0], np.empty(problem.size, np.float32), problem.worth(state.trail[:tail])
    goal = min(reward + wanted, everything)
    while reward < goal and not searcher.halt[0]:
        work += appraise(graph, state, tail, money, appraisal, merit, searcher.halt)
        noisy = merit * np.exp(noise * searcher.generator.standard_normal(problem.size, np.float32)) if noise else merit
        count = min(1 + int(BATCH_SHARE * (len(seeds) + len(added))), int(np.count_nonzero(noisy)))
        if not count:
            break
        best = np.argpartition(noisy, -count)[-count:]
        chosen, mark = best[np.argsort(-noisy[best], kind="stable")].astype(np.uint32), tail
        count, tail, spent = take(graph, state, tail, money, goal - reward, chosen, merit, appraisal)
        added, money = np.concatenate([added, chosen[:count]]), money - problem.cost(chosen[:count])
        reward += problem.worth(state.trail[mark:tail])
        searcher.charge(work + spent, count)
        work = 0
    return added
