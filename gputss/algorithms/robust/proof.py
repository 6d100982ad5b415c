"""`exact` under uncertainty: race every set within the budget, and drop one only once it is shown not to be the best.

Each lap compares the sets with the leader of the lap before, on new trials, by the empirical Bernstein bound (Maurer
and Pontil, COLT 2009). All those bounds together hold with 95% confidence, whatever the distribution of the rewards.
"""

import math

import numpy as np

from ...engine.intervals import CONFIDENCE
from ...engine.run import Run
from ...engine.trials import least_reward, most_reward
from ...errors import InputError
from ...kernels.arrays import Vertices
from .affordable import affordable_sets
from .race import Race

MOST_SETS = 2_000_000
FIRST_LAP, LONGEST_LAP = 64, 1 << 22
"""In trials. Each lap is twice as long as the one before."""
ENOUGH_SHARE = 0.999
"""Sets that tie can never be told apart, so the race ends once this share of the best reward is proved."""


def find_exact(run: Run) -> Vertices:
    problem = run.problem
    if not problem.goal.has_budget:
        raise InputError("under uncertainty, exact needs a budget; for a coverage use auto")
    ranking = problem.by_priority[problem.allowed[problem.by_priority]]
    if not (sets := affordable_sets(problem, ranking, problem.goal.budget, MOST_SETS)):
        raise InputError(f"the budget pays for over {MOST_SETS:,} sets, too many for exact to try; use auto")
    run.offer(problem.affordable(ranking))
    race, lap, share = Race(run, sets), 0, 0.0
    while share < ENOUGH_SHARE and len(race.running) > 1 and run.keep_going():
        leader, lap = race.leader, lap + 1
        proved = _run_lap(race, min(FIRST_LAP << (lap - 1), LONGEST_LAP), (1 - CONFIDENCE) / (lap * (lap + 1)))
        if proved is not None and proved >= share:
            share = proved
            run.impose(leader, share)
        run.stopper.note_progress()
    if len(race.running) == 1:
        run.impose(race.leader, share := 1.0)
    if run.incumbent.proved_share is not None:
        run.impose(_without_idle_seeds(run, run.best), share)
    return run.best


def _without_idle_seeds(run: Run, seeds: Vertices) -> Vertices:
    """If the set is sure of all that it can bring, without the seeds that it can be sure of it without."""
    problem = run.problem
    most = most_reward(problem, problem.with_required(seeds))
    if least_reward(problem, problem.with_required(seeds)) == most:
        for seed in seeds[np.argsort(-problem.costs_of(seeds), kind="stable")]:
            if least_reward(problem, problem.with_required(fewer := seeds[seeds != seed])) == most:
                seeds = fewer
    return seeds


def _run_lap(race: Race, trials: int, risk: float) -> float | None:
    """Drop the sets that are shown to be worse than the leader. Returns the share of the best reward that it has."""
    total, risk = race.run.problem.total_reward, risk / (len(race.running) + 1)
    (leading,) = next(race.rewards(race.running[:1], trials))
    means, ahead = [], []
    for part in race.rewards(race.running, trials):
        means.append(part.mean(axis=1))
        ahead.append(
            means[-1] - leading.mean() + _margin((part - leading).var(axis=1, ddof=1), 2 * total, trials, risk)
        )
    if race.run.halted:
        return None
    most_ahead = np.concatenate(ahead)
    most_ahead[0] = 0
    least = max(float(leading.mean() - _margin(leading.var(ddof=1), total, trials, risk)), 0.0)
    race.book(np.concatenate(means), trials, most_ahead >= 0)
    return least / (least + float(most_ahead.max())) if most_ahead.max() else 1.0


def _margin(variance: np.ndarray, width: int, trials: int, risk: float) -> np.ndarray:
    """How far the true mean of values within `width` of each other can be on one side of their mean in the trials."""
    surprise = math.log(2 / risk)
    return np.sqrt(2 * variance * surprise / trials) + 7 * width * surprise / (3 * (trials - 1))
