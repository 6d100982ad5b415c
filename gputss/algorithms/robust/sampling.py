"""Where every threshold is uniform from 0 to the in-weight, the mean is submodular, and reverse sampling is best."""

import numpy as np

from ...engine.numbered import NumberedProblem
from ...engine.run import Run
from ...kernels.chance import LOW, MOST, SHIFT, STEP
from ...kernels.cpu.robust.walks import Walks, cover_walks, walk_back
from ..rankings import prefix
from ..search.team import Searcher, Team

FIRST_ROOM, MOST_ROOM = 1 << 14, 1 << 24
"""For the members of all walks. It grows fourfold in each step."""
FEWEST_FOR_A_SEED = 300
"""With less room, a set is chosen by luck and is not worth judging."""
TOLERANCE = 1e-6


def is_linear_threshold(problem: NumberedProblem) -> bool:
    noise, start = problem.chance.noise, problem.sources.start
    if not len(noise):
        return False
    total = np.diff(start).astype(float)
    if problem.weighted:
        total = np.bincount(problem.graph.neighbours, problem.graph[-1], problem.size)
    low, width = np.ldexp(noise[:, LOW], -noise[:, SHIFT]) - 1, np.ldexp(noise[:, STEP], 32 - noise[:, SHIFT])
    uniform = (np.abs(low) <= TOLERANCE * total) & (np.abs(width - total) <= TOLERANCE * total)
    return bool(np.where(total > 0, uniform, noise[:, MOST] == 0).all())


def sample(run: Run) -> None:
    problem, team = run.problem, Team(run.problem, run.workers, run.seed, run.halt)
    shares, room = problem.rewards / problem.total_reward if len(problem.rewards) else None, FIRST_ROOM
    while room < min(MOST_ROOM, FEWEST_FOR_A_SEED * len(run.best)):
        room *= 4

    def task(searcher: Searcher, _: int) -> Walks:
        own = room // team.size + 1
        roots = searcher.generator.choice(problem.size, own // 4 + 1, p=shares).astype(np.uint32)
        return walk_back(
            problem.sources, problem.chance.odds, problem.last_round, roots, own, searcher.stream(), searcher.halt
        )

    while room <= MOST_ROOM and problem.total_reward and run.keep_going():
        parts = team.each(task)
        offsets = np.cumsum([0, *(len(part.members) for part in parts)])
        ends = np.concatenate([part.ends + offset for part, offset in zip(parts, offsets, strict=False)])
        walks, allowed = Walks(np.concatenate([part.members for part in parts]), ends), run.problem.candidates
        del parts
        order = cover_walks(
            walks, problem.required, allowed, problem.costs, problem.goal.budget, problem.size, run.halt
        )
        if not problem.goal.has_budget:
            order = prefix(run, np.concatenate([order, np.setdiff1d(allowed, order, assume_unique=True)]))
        run.offer(order)
        room *= 4
