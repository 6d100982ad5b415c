"""A max-min ant system in the hyper-cube framework.

This is a reconstruction of the baseline of Ramirez Sanchez, Chacon Sartori and Blum (doi:10.1145/3583131.3590396)
from the standard scheme. It was written without their text, and the parameters are not theirs.
"""

from functools import partial

import numpy as np

from ...engine.run import Run
from ...kernels.arrays import Vertices
from ...kernels.cpu.ants import construct
from ...kernels.cpu.cascade import new_cascade
from ...kernels.cpu.population import rank
from ...kernels.keys import Keys

ANTS = 20
DETERMINISM = 0.9
LEARNING_RATE = 0.1
LEAST, MOST = 0.001, 0.999
CONVERGED = 0.99


def find(run: Run, options: object) -> Vertices:
    problem = run.problem
    best = run.greedy
    run.offer(best)
    pheromone = np.full(problem.size, 0.5, np.float32)
    restart_best: Vertices | None = None
    convergence, follow_best = 0.0, False
    while run.keep_going() and problem.size:
        desirability = pheromone * (problem.priority + 1)
        tours = run.workers.map(partial(_tour, run, desirability, rank(desirability)), range(ANTS))
        if run.halted:
            break
        run.count_evaluations(ANTS)
        iteration_best = min(tours, key=len)
        if restart_best is None or len(iteration_best) < len(restart_best):
            restart_best = iteration_best
        if len(iteration_best) < len(best):
            best = iteration_best
            run.offer(best)
        # The further the trail has converged, the more the older sets count.
        older = float(np.searchsorted([0.4, 0.6, 0.8], convergence, side="right")) / 3
        _reinforce(pheromone, [(best, 1.0)] if follow_best else [(iteration_best, 1 - older), (restart_best, older)])
        convergence = 2 * float(np.maximum(MOST - pheromone, pheromone - LEAST).mean()) / (MOST - LEAST) - 1
        if convergence > CONVERGED:
            if follow_best:
                pheromone[:], restart_best, convergence = 0.5, None, 0.0
            follow_best = not follow_best
    return best


def _tour(run: Run, desirability: Keys, greedy: Vertices, ant: int) -> Vertices:
    problem = run.problem
    if run.halted:
        return greedy
    generator = np.random.default_rng([run.seed, run.iterations, ant])
    # The first inactive vertex of an exponential race is a roulette choice among the inactive ones.
    sampled = rank(desirability / (generator.standard_exponential(problem.size, np.float32) + np.float32(1e-12)))
    stream, state = generator.integers(0, 1 << 64, dtype=np.uint64), new_cascade(problem.threshold)
    seeds = np.empty(problem.size, np.uint32)
    return seeds[
        : construct(problem.graph, problem.threshold, greedy, sampled, DETERMINISM, stream, state, seeds)
    ].copy()


def _reinforce(pheromone: Keys, weighted_sets: list[tuple[Vertices, float]]) -> None:
    pheromone *= 1 - LEARNING_RATE
    for seeds, weight in weighted_sets:
        pheromone[seeds] += LEARNING_RATE * weight
    np.clip(pheromone, LEAST, MOST, out=pheromone)
