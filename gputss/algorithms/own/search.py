"""What a user's own algorithm is handed."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from ...engine.clock import paused
from ...engine.run import Run
from ...errors import InputError
from ...kernels.arrays import NO_HALT, Vertices, distinct
from ...kernels.cpu.ranking import rank_any
from ...problem import Problem
from ..paper.reverse import least_useful_first, prune
from ..rankings import greedy_first, prefix


class Search:
    """The problem, the limits and the fast kernels, for an algorithm of your own.

    Vertices are numbers from 0 to ``size - 1``, in the order of `labels`. A set is a list or array of such numbers, or
    a boolean mask. The required seeds are added to every set, so yours need not hold them. All arrays are read-only.

    Examples
    --------
    >>> import gputss
    >>> def noisy_degree(search):
    ...     while search.keep_going():
    ...         keys = search.degree * search.rng.random(search.size)
    ...         search.offer(search.prune(search.decode(keys)))
    >>> gputss.solve("example", algorithm=noisy_degree, iterations=3).algorithm
    'noisy_degree'
    """

    def __init__(self, run: Run, problem: Problem) -> None:
        self._run, self._problem, self._numbered = run, problem, run.problem
        self._confirmed: set[int] = set()
        """Hashes of the sets that trials have shown to meet the goal. Other trials might by chance say otherwise."""
        self.size: int = run.problem.size
        """The number of vertices."""
        self.threads: int = run.workers.count
        """How many threads the run may use."""
        self.rng: np.random.Generator = np.random.default_rng(run.seed)
        """Seeded with the run's seed. An algorithm that draws only from it repeats exactly."""

    @property
    def labels(self) -> list[Any]:
        """Each vertex's label in the user's graph."""
        return list(self._problem.graph.labels)

    @cached_property
    def degree(self) -> np.ndarray:
        """How many vertices each one influences."""
        return _read_only(np.diff(self._numbered.graph.start).astype(np.int64))

    @cached_property
    def thresholds(self) -> np.ndarray:
        """Each vertex's threshold: a number of in-neighbours, or with weights an amount of weight."""
        return _read_only(self._problem.statement.thresholds.values)

    @cached_property
    def costs(self) -> np.ndarray:
        """What each vertex costs as a seed."""
        return _read_only(self._problem.costs.values(self._problem.costs.amounts))

    @cached_property
    def rewards(self) -> np.ndarray:
        """What each vertex brings if it activates."""
        return _read_only(self._problem.rewards.values(self._problem.rewards.amounts))

    @cached_property
    def allowed(self) -> np.ndarray:
        """Whether each vertex is yours to choose: it is neither forbidden nor required."""
        return _read_only(self._numbered.allowed)

    @cached_property
    def adjacency(self) -> Any:
        """A SciPy CSR array. The entry in row u and column v is the weight with which u influences v."""
        with paused():
            from scipy import sparse

        graph = self._problem.graph
        weights = np.ones(len(graph.csr.neighbours)) if graph.weights is None else graph.weights
        matrix = sparse.csr_array((weights, graph.csr.neighbours, graph.csr.start), (self.size, self.size), copy=True)
        for array in (matrix.data, matrix.indices, matrix.indptr):
            array.flags.writeable = False
        return matrix

    @property
    def initial(self) -> np.ndarray | None:
        """The set that was given as `initial`, if any."""
        return None if self._run.initial is None else self._run.initial.astype(np.int64)

    @property
    def best(self) -> np.ndarray | None:
        """The best set that has been offered, if any."""
        seeds = self._run.incumbent.seeds
        return None if seeds is None else seeds.astype(np.int64)

    def keep_going(self) -> bool:
        """Whether the limits allow another iteration, which is then counted."""
        return self._run.keep_going()

    def decode(self, keys: Any) -> Any:
        """The paper's greedy decoder: seed each inactive vertex by falling key, until the goal is met.

        Parameters
        ----------
        keys
            A number for each vertex; ties go to the lower vertex. Or a matrix with a row of them for each set, which
            is decoded on all threads.

        Returns
        -------
        The seeds in the order chosen, or for a matrix a list of such arrays.
        """
        keys = np.asarray(keys)
        if keys.dtype.kind not in "biuf" or keys.ndim not in (1, 2) or keys.shape[-1] != self.size:
            raise InputError(
                f"decode needs {self.size} numbers, or rows of them, not {keys.dtype} of shape {keys.shape}"
            )
        if keys.ndim == 1:
            return self._decode(keys)
        if self._numbered.uncertain:
            # The trials of each row already use all threads.
            return [self._decode(row) for row in keys]
        return self._run.workers.map(self._decode, keys)

    def prune(self, seeds: Any) -> np.ndarray:
        """reverseMDG: drop each seed, by rising degree for its cost, that the others can do without.

        Under a budget, a seed is dropped only if no reward is lost. Once the time is up, the rest are kept.
        """
        seeds, problem = self._vertices(seeds), self._numbered
        self._check(seeds)
        if not problem.uncertain:
            return prune(problem, seeds, self._run.halt).astype(np.int64)
        for seed in () if problem.goal.has_budget else least_useful_first(problem, seeds):
            if not self._run.halted and self._run.suffices(fewer := seeds[seeds != seed]):
                seeds = fewer
                self._confirmed.add(_hashed(seeds))
        return seeds.astype(np.int64)

    def spread(self, sets: Iterable[Any]) -> np.ndarray:
        """The reward of each of several sets, on the run's backend. By default that is the number of active vertices.

        Under uncertainty it is a mean over 256 trials, which are the same for all sets of one call.
        """
        planted = [self._vertices(seeds) for seeds in sets]
        self._run.count_evaluations(len(planted))
        return self._problem.rewards.values(self._run.evaluator.spread(planted))

    def offer(self, seeds: Any) -> None:
        """Check a set, and keep it if it is the best so far.

        Raises
        ------
        InputError
            If the set misses the goal or holds a forbidden vertex. Under uncertainty, a set that is too close to the
            goal to tell is passed over without an error.
        """
        seeds, run = self._vertices(seeds), self._run
        self._check(seeds)
        halt = NO_HALT if run.incumbent.seeds is None else run.halt
        if not self._numbered.uncertain or _hashed(seeds) in self._confirmed or run.evaluator.suffices(seeds, halt):
            run.offer(seeds)

    def _decode(self, keys: np.ndarray) -> np.ndarray:
        if keys.dtype.kind == "f" and np.isnan(keys).any():
            raise InputError(f"decode got a key that is NaN, for vertex {np.flatnonzero(np.isnan(keys))[0]}")
        self._run.count_evaluations(1)
        if not self._numbered.uncertain:
            return self._numbered.decode(rank_any(keys)).astype(np.int64)
        seeds = prefix(self._run, greedy_first(self._numbered, rank_any(keys)))
        self._confirmed.add(_hashed(seeds))
        return seeds.astype(np.int64)

    def _vertices(self, seeds: Any) -> Vertices:
        """In ascending order, without repeats and without the required ones."""
        given = np.asarray(seeds if isinstance(seeds, np.ndarray) or not isinstance(seeds, Iterable) else list(seeds))
        if given.dtype == np.bool_ and given.shape == (self.size,):
            given = np.flatnonzero(given)
        if given.ndim != 1 or (len(given) and given.dtype.kind not in "iu"):
            raise InputError(f"a set must be a list of vertex numbers or a boolean mask, not {seeds!r:.60}")
        for wrong in given[(given < 0) | (given >= self.size)][:1]:
            raise InputError(f"{wrong} is not a vertex number: those run from 0 to {self.size - 1}")
        chosen, required = distinct(given.astype(np.uint32)), self._numbered.required
        return chosen[~np.isin(chosen, required)] if len(required) else chosen

    def _check(self, seeds: Vertices) -> None:
        if _hashed(seeds) in self._confirmed:
            return
        outcome = self._run.evaluator.outcome_at_best(seeds)
        whole = self._numbered.with_required(seeds)
        if faults := self._problem.faults(whole, self.size - outcome.inactive, outcome.reward):
            raise InputError(f"a set of {len(whole):,} seeds is not valid: {'; '.join(faults)}")


def _hashed(seeds: Vertices) -> int:
    return hash(np.sort(seeds).tobytes())


def _read_only(array: np.ndarray) -> np.ndarray:
    copy = array.copy()
    copy.flags.writeable = False
    return copy
