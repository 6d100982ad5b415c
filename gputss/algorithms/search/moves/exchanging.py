"""Where only some must activate: seeds that bring more take the place of those that bring least."""

from collections.abc import Iterator

import numpy as np

from ...kernels.cpu.search.prune import MILLION
from ...kernels.cpu.terms import FORBIDDEN
from .growing import grow
from .solution import Solution, joined
from .swapping import Swapping
from .team import Team

SHARES = (0.005, 0.5)
"""What the new seeds may cost, over what the old ones do. It rises after a success and falls after a failure."""
NOISE = (0.02, 2.0)


class Exchanging:
    def __init__(self, team: Team) -> None:
        self.team, self.sweep, self.share = team, Swapping(team), SHARES[1] / 2

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        team, problem, leader = self.team, self.team.problem, self.team.leader
        # Enough for any one vertex now and then, as a dear one may replace several.
        one = int(problem.costs(leader.generator.integers(problem.size, size=1, dtype=np.uint32))[0]) % FORBIDDEN
        money = max(int(self.share * problem.cost(solution.seeds)), min(one, problem.terms.budget))
        noise = leader.between(NOISE) if self.share <= SHARES[0] else 0.0
        added = grow(leader, problem, solution.seeds, money, noise=noise)
        # The new seeds are tested last.
        rival = joined(solution, Solution(added, np.full(len(added), MILLION, np.int32)))
        for step in self.sweep(rival, problem.matching(solution.seeds)):
            rival = step
            yield solution if problem.budgeted else team.best(solution, rival)
        rival = fitted(team, rival)
        gained = team.standing(rival) < team.standing(solution)
        self.share = float(np.clip(self.share * (1.3 if gained else 0.5), *SHARES))
        yield team.best(rival, solution)


def fitted(team: Team, solution: Solution) -> Solution:
    """Within the budget, if there is one, and with what is left of it spent."""
    problem = team.problem
    if not problem.budgeted:
        return solution
    costs = problem.costs(solution.seeds)
    order = np.argsort(-solution.damage / np.maximum(costs, 0.5), kind="stable")
    kept = solution.take(np.sort(order[np.cumsum(costs[order]) <= problem.terms.budget]))
    added = grow(team.leader, problem, kept.seeds, problem.terms.budget - problem.cost(kept.seeds))
    return joined(kept, Solution.of(added))
