"""The table of algorithms. To add one, write a module and add a line to ALGORITHMS."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from ..bounds import check_boundable
from ..engine.run import Run
from ..errors import InputError, suggestion
from ..kernels.arrays import Vertices
from ..result import Result
from . import exact, own, rankings, robust, search, strategies
from .algorithm import PARTIAL_OR_UNCERTAIN, UNCERTAINTY, Algorithm
from .paper import brkga, mdg, mmas, mmas_learn, peeling

AlgorithmLike = str | Callable[[own.Search], Any] | Algorithm
PRUNED = "+rev"


def _find_auto(run: Run, options: search.Options) -> Vertices:
    if run.problem.uncertain:
        return robust.find(run, options)
    if options.population is not None:
        raise InputError("auto has no option 'population' for this problem: it has one only under uncertainty")
    return search.find(run, options)


def _find_exact(run: Run, options: object) -> Vertices:
    return robust.find_exact(run) if run.problem.uncertain else exact.find(run, options)


def _drawn_baseline(strategy: strategies.Strategy) -> Algorithm:
    return Algorithm(partial(strategies.find, strategy), refuses=frozenset(), strategy=strategy)


_local_search = partial(Algorithm, iterative=True, takes_initial=True, depends_on_threads=True, rehearses=True)

ALGORITHMS = {
    "auto": _local_search(_find_auto, search.Options, refuses=frozenset()),
    "exact": _local_search(_find_exact, refuses=frozenset()),
    "mdg": Algorithm(mdg.find, refuses=frozenset()),
    "brkga": Algorithm(brkga.find, brkga.TunedOptions, iterative=True, uses_gpu=True, refuses=PARTIAL_OR_UNCERTAIN),
    "fastbrkga": Algorithm(brkga.find, brkga.FastOptions, iterative=True, uses_gpu=True, refuses=PARTIAL_OR_UNCERTAIN),
    "tss": Algorithm(peeling.find_tss),
    "mts": Algorithm(peeling.find_mts),
    "mmas": Algorithm(mmas.find, mmas.AntOptions, iterative=True),
    "mmas-learn": Algorithm(mmas_learn.find, mmas.AntOptions, iterative=True),
    "degree": Algorithm(rankings.find_degree, refuses=frozenset()),
    "pagerank": Algorithm(rankings.find_pagerank, refuses=frozenset()),
    "random": _drawn_baseline(strategies.at_random),
    "eigenvector": Algorithm(rankings.find_eigenvector, refuses=frozenset()),
    "friend": _drawn_baseline(strategies.friends),
    "clustered": _drawn_baseline(strategies.clusters),
}


def lookup(given: AlgorithmLike) -> Algorithm:
    """The algorithm for a built-in name, a function, or ``module:function``."""
    if isinstance(given, Algorithm):
        return given
    if isinstance(given, str) and ":" in given:
        given = own.load_function(given)
    if callable(given):
        algorithm = own.from_function(given)
        # A user's `brkga` must not pass for ours.
        return replace(algorithm, name=f"own {algorithm.name}") if algorithm.name in ALGORITHMS else algorithm
    if not isinstance(given, str) or given.removesuffix(PRUNED) not in ALGORITHMS:
        hint = suggestion(given, [known + suffix for known in ALGORITHMS for suffix in ("", PRUNED)])
        raise InputError(
            f"unknown algorithm {given!r}: use {', '.join(ALGORITHMS)}, each with or without {PRUNED}, "
            f"or MODULE:FUNCTION for one of your own{hint}"
        )
    algorithm = replace(ALGORITHMS[given.removesuffix(PRUNED)], name=given)
    if given.endswith(PRUNED):
        return replace(algorithm, pruned=True, strategy=None, refuses=algorithm.refuses | UNCERTAINTY)
    return algorithm


def renamed(algorithm: Algorithm, name: str) -> Algorithm:
    if name == algorithm.name:
        return algorithm
    return replace(algorithm, name=name, source=algorithm.source or algorithm.name)


def builtin_name(result: Result) -> str | None:
    """The built-in algorithm that made a result, whatever it was called; None for a user's own."""
    name = result.settings.get("source", result.algorithm)
    return name if name.removesuffix(PRUNED) in ALGORITHMS else None


def check_able(algorithm: Algorithm, features: set[str], bound: bool) -> None:
    """Raise unless it can take a problem with these features, and a bound can be proved if one is asked for."""
    if refused := sorted(features & algorithm.refuses):
        able = [name for name, other in ALGORITHMS.items() if not features & other.refuses]
        raise InputError(f"{algorithm.name} cannot take {' or '.join(refused)}; use {', '.join(able)}")
    if bound:
        check_boundable(features)
