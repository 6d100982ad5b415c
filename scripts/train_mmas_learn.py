"""Train mmas-learn's weights on synthetic scale-free graphs, and print them as JSON. It needs NetworkX.

The aim is a small set at majority thresholds when vertices are seeded by falling probability. That alone would leave
the probabilities' scale free, so the set that a first ant's scores give counts as much.
"""

import argparse
import json
import sys

import networkx as nx
import numpy as np
from scipy.optimize import differential_evolution

import gputss
from gputss.algorithms.centralities import features
from gputss.algorithms.paper.mmas_learn import WEIGHTS_SHAPE, probability
from gputss.engine.numbered import NumberedProblem
from gputss.engine.workers import Workers
from gputss.kernels.cpu.ranking import rank

VERTICES = 1_000
EDGES_PER_VERTEX = (2, 3, 5, 10)
TRIANGLE_CHANCES = (0.0, 0.5, 0.9)
LARGEST_WEIGHT = 5.0

Example = tuple[NumberedProblem, np.ndarray, int]


def examples(generator: np.random.Generator, copies: int) -> list[Example]:
    """Holme-Kim graphs, each with its features and the size of MDG's set."""
    made = []
    with Workers(1) as workers:
        for edges in EDGES_PER_VERTEX * copies:
            for chance in TRIANGLE_CHANCES:
                graph = nx.powerlaw_cluster_graph(VERTICES, edges, chance, seed=int(generator.integers(1 << 32)))
                problem = gputss.Problem(graph).numbered
                made.append((problem, features(problem, workers, 0, np.zeros(1, np.uint8)), len(problem.mdg_set())))
    return made


def sizes_over_mdg(flat: np.ndarray, cases: list[Example]) -> np.ndarray:
    """Seeding by falling probability, and by falling probability x (degree + 1)."""
    sizes = np.zeros(2)
    for problem, table, _ in cases:
        learned = probability(table, flat.reshape(WEIGHTS_SHAPE))
        sizes += [len(problem.decode(rank(score))) for score in (learned, learned * (problem.priority + 1))]
    return sizes / sum(mdg for _, _, mdg in cases)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--generations", type=int, default=100)
    parser.add_argument("--copies", type=int, default=8, help="of each kind of graph")
    arguments = parser.parse_args()
    generator = np.random.default_rng(arguments.seed)
    training, unseen = examples(generator, arguments.copies), examples(generator, arguments.copies)
    found = differential_evolution(
        lambda flat: sizes_over_mdg(flat, training).sum(),
        [(-LARGEST_WEIGHT, LARGEST_WEIGHT)] * int(np.prod(WEIGHTS_SHAPE)),
        maxiter=arguments.generations,
        popsize=2,
        recombination=0.9,
        tol=0,
        polish=False,
        seed=generator,
    )
    weights = found.x.round(4)
    for name, cases in (("training", training), ("unseen", unseen)):
        print(f"sizes over MDG's on the {name} graphs: {sizes_over_mdg(weights, cases).round(3)}", file=sys.stderr)
    print(json.dumps(weights.reshape(WEIGHTS_SHAPE).tolist()))


if __name__ == "__main__":
    main()
