"""The genetic algorithm of Doerr, Krejca and Vu (GECCO 2024), as an algorithm of one's own.

gputss solve example --algorithm examples/brkga.py:my_brkga --iterations 50
"""

import math

import numpy as np

import gputss

POPULATION, BIAS = 46, 0.69
ELITES, MUTANTS = math.ceil(0.24 * POPULATION), math.ceil(0.13 * POPULATION)
CHILDREN = POPULATION - ELITES - MUTANTS


def my_brkga(search: gputss.Search) -> None:
    rng, degree = search.rng, search.degree.astype(np.float32)
    keys = rng.random((POPULATION, search.size), np.float32)
    keys[0] = 0.5  # This individual decodes to MDG's set.
    sets = search.decode(keys * degree)
    while True:
        ranked = np.argsort([search.costs[seeds].sum() for seeds in sets], kind="stable")
        search.offer(sets[ranked[0]])
        if not search.keep_going():
            return
        elites = ranked[:ELITES]
        from_elite = rng.random((CHILDREN, search.size), np.float32) < BIAS
        children = np.where(from_elite, keys[rng.choice(elites, CHILDREN)], keys[rng.choice(ranked, CHILDREN)])
        born = np.vstack([rng.random((MUTANTS, search.size), np.float32), children])
        keys = np.vstack([keys[elites], born])
        sets = [sets[row] for row in elites] + search.decode(born * degree)
