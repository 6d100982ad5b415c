"""The biased random-key genetic algorithm, with tuned or with power-law parameters.

An individual has a key in [0, 1) for each vertex and is decoded like MDG, on key x degree.
See Doerr, Krejca and Vu, GECCO 2024 (doi:10.1145/3638529.3654140).
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral
from typing import NamedTuple

import numpy as np

from ...engine.backend import Brood
from ...engine.limits import share
from ...engine.run import Run
from ...errors import InputError
from ...kernels.arrays import Vertices
from ...kernels.keys import MUTANT, NEUTRAL
from ..options import option
from .powerlaw import power_law
from .reverse import prune


class Rates(NamedTuple):
    """Shares are exact fractions, so that rounding 0.14 of 50 up gives 7."""

    elite: Fraction
    mutants: Fraction
    bias: float


@dataclass
class FastOptions:
    population: int = option(46, "individuals in a generation; for auto under uncertainty, the trials in a step")
    prune_all: bool = option(False, "apply reverseMDG to every individual")
    incumbent: bool = option(True, "fall back on mdg+rev's set, with +rev, if nothing smaller is found")

    def __post_init__(self) -> None:
        if not isinstance(self.population, Integral) or self.population < 2:
            raise InputError(f"population must be a whole number, 2 or more, not {self.population!r}")
        self.population, self.prune_all, self.incumbent = (
            int(self.population),
            bool(self.prune_all),
            bool(self.incumbent),
        )

    def rates(self, generator: np.random.Generator) -> Rates:
        elite, mutants, bias = (power_law(generator, largest) for largest in (15, 20, 30))
        return Rates(Fraction(25 - elite, 100), Fraction(10 + mutants, 100), (50 + bias) / 100)


@dataclass
class TunedOptions(FastOptions):
    elite: float = option(0.24, "the share that survives a generation")
    mutants: float = option(0.13, "the share that is drawn afresh")
    bias: float = option(0.69, "the chance that a key comes from the elite parent")

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("elite", "mutants", "bias"):
            setattr(self, name, share(name, getattr(self, name)))
        if not 0 < math.ceil(Fraction(str(self.elite)) * self.population) < self.population:
            raise InputError(f"elite {self.elite} must cover some of the {self.population} individuals, and not all")
        if Fraction(str(self.elite)) + Fraction(str(self.mutants)) > 1:
            raise InputError(f"elite {self.elite} and mutants {self.mutants} add up to more than 1")

    def rates(self, generator: np.random.Generator) -> Rates:
        return Rates(Fraction(str(self.elite)), Fraction(str(self.mutants)), self.bias)


class Individual(NamedTuple):
    row: int
    seeds: Vertices


def find(run: Run, options: FastOptions) -> Vertices:
    problem, size = run.problem, options.population
    # Twice the rows: a generation is made while all of the one before is still in place.
    population = run.backend.population(problem, 2 * size, run.workers)

    def decode(order: Vertices) -> Vertices:
        seeds = problem.decode(order)
        return prune(problem, seeds, run.halt) if options.prune_all else seeds

    def raise_brood(brood: Brood, elite: list[Individual]) -> list[Individual]:
        """The next generation, best first."""
        decoded = zip(brood.row.tolist(), population.breed(brood, decode, run.halt), strict=True)
        born = [Individual(row, seeds) for row, seeds in decoded if seeds is not None]
        run.count_evaluations(len(born))
        return sorted(elite + born, key=lambda individual: problem.cost(individual.seeds))

    # What the individual with neutral keys decodes to, known before the first generation ends.
    best = run.greedy
    run.offer(best)
    ranked = raise_brood(first_brood(_generator(run.seed, 0), size), [])
    while True:
        if ranked and problem.cost(ranked[0].seeds) < problem.cost(best):
            best = ranked[0].seeds
            run.offer(best)
            run.stopper.note_progress()
        if not run.keep_going():
            return best
        generator = _generator(run.seed, run.stopper.iterations)
        brood = next_brood(generator, [individual.row for individual in ranked], options.rates(generator))
        ranked = raise_brood(brood, ranked[: size - len(brood.row)])


def _generator(seed: int, generation: int) -> np.random.Generator:
    return np.random.default_rng([seed, generation])


def _brood(
    generator: np.random.Generator, row: np.ndarray, parent: np.ndarray, elite: np.ndarray, bias: float
) -> Brood:
    streams = generator.integers(0, 1 << 64, len(row), np.uint64)
    row, parent, elite = (column.astype(np.int32) for column in (row, parent, elite))
    return Brood(row, parent, elite, np.full(len(row), bias, np.float32), streams)


def first_brood(generator: np.random.Generator, size: int) -> Brood:
    return _brood(generator, np.arange(size), np.zeros(size), np.array([NEUTRAL] + [MUTANT] * (size - 1)), 0.0)


def next_brood(generator: np.random.Generator, ranked_rows: list[int], rates: Rates) -> Brood:
    """The mutants and children that join the elite. `ranked_rows` is the population, best first."""
    size, rows = len(ranked_rows), np.array(ranked_rows)
    elites = math.ceil(rates.elite * size)
    births = size - elites
    parent, elite = rows[generator.integers(0, size, births)], rows[generator.integers(0, elites, births)]
    elite[: math.ceil(rates.mutants * size)] = MUTANT
    free = np.ones(2 * size, np.bool_)
    free[rows] = False
    return _brood(generator, np.flatnonzero(free)[:births], parent, elite, rates.bias)
