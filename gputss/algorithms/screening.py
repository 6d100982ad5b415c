"""Finding the seeds that own a fort, and so need no exact test, for far less than that test would cost."""

from typing import NamedTuple

import numpy as np

from ..engine.numbered import NumberedProblem
from ..kernels.arrays import Halt, Vertices
from ..kernels.cpu.search.forts import NO_FORTS, FortList, chained
from ..kernels.cpu.search.prune import NO_WORK_LIMIT, Plan, sift


class Screening(NamedTuple):
    boosts: tuple[float, ...] = (0.03, 0.008)
    """For each pass, the share of all vertices to add as seeds. Many make it cheap, and few spoil fewer forts."""
    seed_work: int = 8_000
    largest_fort: int = 1_000


SCREENING = Screening()


def find_forts(
    problem: NumberedProblem,
    others: Vertices,
    tested: Vertices,
    generator: np.random.Generator,
    halt: Halt,
    screening: Screening = SCREENING,
    work_limit: int = NO_WORK_LIMIT,
) -> tuple[FortList, int]:
    """Forts that seeds of `tested` own, given the seeds in `others`; and the work done.

    A small target set is at a tipping point, where taking out one seed stalls a huge avalanche. Random extra seeds move
    it away from there, so that tests are quick. A seed that stays inactive even with their help lies in a fort.
    """
    forts, work = NO_FORTS, 0
    plan = Plan(seed_work=screening.seed_work, drop=False, largest_fort=screening.largest_fort)
    for share in screening.boosts:
        boost = generator.integers(0, max(problem.size, 1), int(share * problem.size), np.uint32)
        known = np.isin(tested, forts.owners)
        fixed = np.concatenate([boost, others, tested[known]])
        measured = sift(*problem.arrays, fixed, tested[~known], halt, plan._replace(work_limit=work_limit - work))
        forts, work = chained(forts, measured.forts), work + measured.work
    return forts, work
