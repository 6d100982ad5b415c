"""Reverse sampling, for the linear threshold and independent cascade models, whose mean reward is submodular.

Under a budget the samples also bound the best set's reward from above, as in OPIM (Tang et al., SIGMOD 2018).
"""

import math

import numpy as np

from ...engine.intervals import CONFIDENCE
from ...engine.numbered import NumberedProblem
from ...engine.run import Run
from ...kernels.arrays import Amounts, Halt, Vertices
from ...kernels.cpu.robust.cover import extend, new_cover, take
from ...kernels.cpu.robust.samples import Samples, sample_back
from ..rankings import prefix
from ..search.team import Searcher, Team

FIRST_ROOM, MOST_ROOM = 1 << 14, 1 << 24
"""For the members of all samples. It grows fourfold in each step."""
FEWEST_FOR_A_SEED = 300
"""With less room, a set is chosen by luck and is not worth judging."""
BOUNDS = 4
"""The best set is bounded after so many equal shares of the budget are spent, and the lowest bound counts."""


def sample(run: Run) -> bool:
    """Returns False if the samples are so large that too few fit, as where most cascades take much of the graph."""
    problem, team, room = run.problem, Team(run.problem, run.workers, run.seed, run.halt), FIRST_ROOM
    # On a small graph, far fewer samples tell all vertices apart.
    most_room = min(MOST_ROOM, FIRST_ROOM * problem.size)
    while 4 * room <= most_room and room < FEWEST_FOR_A_SEED * len(run.best):
        room *= 4
    are_enough = True
    while room <= most_room and problem.total_reward and run.keep_going():
        samples = _drawn(team, room)
        order, most_met = greedy_cover(problem, samples, run.halt)
        if run.halted:
            break
        if problem.goal.has_budget:
            run.incumbent.most_reward = problem.total_reward * min(_most_mean(most_met) / samples.drawn, 1)
        else:
            order = prefix(run, np.concatenate([order, np.setdiff1d(problem.candidates, order, assume_unique=True)]))
        run.offer(order)
        room, are_enough = 4 * room, samples.drawn >= problem.size
    return are_enough


def _drawn(team: Team, room: int) -> Samples:
    problem = team.problem
    shares = problem.rewards / problem.total_reward if len(problem.rewards) else None

    def task(searcher: Searcher, _: int) -> Samples:
        own = room // team.size + 1
        if shares is None:
            roots = searcher.generator.integers(problem.size, size=own, dtype=np.uint32)
        else:
            # Drawing by reward is slow, so fewer are drawn. Most samples take room for two members or more.
            roots = searcher.generator.choice(problem.size, own // 2 + 1, p=shares).astype(np.uint32)
        stream = searcher.stream()
        return sample_back(problem.sources, problem.chance, problem.last_round, roots, own, stream, searcher.halt)

    parts = team.each(task)
    offsets = np.cumsum([0, *(len(part.members) for part in parts)])
    return Samples(
        members=np.concatenate([part.members for part in parts]),
        ends=np.concatenate([part.ends + offset for part, offset in zip(parts, offsets, strict=False)]),
        alone=np.sum([part.alone for part in parts], axis=0),
        drawn=sum(part.drawn for part in parts),
        sure=sum(part.sure for part in parts),
    )


def greedy_cover(problem: NumberedProblem, samples: Samples, halt: Halt) -> tuple[Vertices, float]:
    """The greedy order, and a number of samples that no set within the budget exceeds."""
    cover, allowed, budget = new_cover(samples, halt), problem.candidates, problem.goal.budget
    if halt[0]:
        return allowed[:0], math.inf
    met = samples.sure + sum(take(samples, cover, seed) for seed in problem.required)
    order, most_met = allowed[:0], met + _most_added(problem, cover.meets)
    for share in range(1, BOUNDS + 1) if problem.goal.has_budget else [BOUNDS]:
        spent = problem.cost(order)
        pause = budget * share // BOUNDS - spent
        more, added = extend(samples, cover, allowed, problem.costs, budget - spent, pause, halt)
        order, met = np.concatenate([order, more]), met + added
        most_met = min(most_met, met + _most_added(problem, cover.meets))
    return order, most_met


def _most_added(problem: NumberedProblem, meets: Amounts) -> float:
    """Seeds add no more together than apart, so the budget's worth of the best of them bounds any set's gain."""
    vertices = problem.candidates[problem.costs_of(problem.candidates) <= problem.goal.budget]
    gains, costs = meets[vertices], problem.costs_of(vertices).astype(float)
    with np.errstate(divide="ignore", invalid="ignore"):
        order = np.argsort(-gains / costs)
        left = problem.goal.budget - (np.cumsum(costs[order]) - costs[order])
        shares = np.where(costs[order] > 0, np.clip(left / costs[order], 0, 1), 1)
    return float(gains[order] @ shares)


def _most_mean(count: float) -> float:
    """The highest mean that a count of independent events can have, by Chernoff's bound at half of the risk."""
    surprise = math.log(2 / (1 - CONFIDENCE))
    return (math.sqrt(count + surprise / 2) + math.sqrt(surprise / 2)) ** 2
