"""The table of algorithms. To add one, write a module and add a line to ALGORITHMS."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from ..bounds import check_boundable
from ..engine.run import Run
from ..errors import InputError, suggestion
from ..goals import GOALS
from ..kernels.arrays import Vertices
from . import exact, rankings, robust, search
from .paper import brkga, mdg, mmas, mmas_learn, peeling, reverse

UNCERTAINTY = frozenset({"uncertainty"})
ACTIVATING_ALL = UNCERTAINTY | {goal.feature for goal in GOALS.values()}
PLAIN_ONLY = ACTIVATING_ALL | {"costs", "weights", "forbidden seeds", "a limit on rounds"}
"""What algorithms of several kinds refuse."""


@dataclass(frozen=True)
class NoOptions:
    pass


@dataclass(frozen=True)
class Algorithm:
    find: Callable[[Run, Any], Vertices]
    """Returns its own best set, even if the run is halted before it starts."""
    options: type = NoOptions
    iterative: bool = False
    uses_gpu: bool = False
    takes_initial: bool = False
    depends_on_threads: bool = False
    refuses: frozenset[str] = PLAIN_ONLY
    """The features of a problem that it cannot take."""
    name: str = ""

    def check(self, features: set[str], bound: bool) -> None:
        refuses = self.refuses | UNCERTAINTY if self.name.endswith("+rev") else self.refuses
        if refused := sorted(features & refuses):
            able = [name for name, other in ALGORITHMS.items() if not features & other.refuses]
            raise InputError(f"{self.name} cannot take {' or '.join(refused)}; use {', '.join(able)}")
        if bound:
            check_boundable(features)

    @property
    def option_names(self) -> list[str]:
        return [item.name for item in fields(self.options)]

    def configure(self, given: Mapping[str, Any], other_keywords: Iterable[str] = ()) -> Any:
        for name in given:
            if name not in self.option_names:
                hint = suggestion(name, [*self.option_names, *other_keywords])
                known = ", ".join(self.option_names) or "none"
                raise InputError(f"{self.name} has no option {name!r} (its options: {known}){hint}")
        return self.options(**given)

    def execute(self, run: Run, given: Mapping[str, Any]) -> None:
        run.evaluator.check_reachable()
        options, pruned = self.configure(given), self.name.endswith("+rev")
        if pruned and self.iterative:
            reverse.prepare(run, keep_incumbent=getattr(options, "incumbent", False))
        found = self.find(run, options)
        run.offer(found)
        if pruned:
            run.offer(reverse.prune(run.problem, found, run.halt))


def _find_auto(run: Run, options: search.Options) -> Vertices:
    return robust.find(run, options) if run.problem.uncertain else search.find(run, options)


ALGORITHMS = {
    "auto": Algorithm(
        _find_auto, search.Options, iterative=True, takes_initial=True, depends_on_threads=True, refuses=frozenset()
    ),
    "exact": Algorithm(exact.find, iterative=True, takes_initial=True, depends_on_threads=True, refuses=UNCERTAINTY),
    "mdg": Algorithm(mdg.find, refuses=frozenset()),
    "brkga": Algorithm(brkga.find, brkga.TunedOptions, iterative=True, uses_gpu=True, refuses=ACTIVATING_ALL),
    "fastbrkga": Algorithm(brkga.find, brkga.FastOptions, iterative=True, uses_gpu=True, refuses=ACTIVATING_ALL),
    "tss": Algorithm(peeling.find_tss),
    "mts": Algorithm(peeling.find_mts),
    "mmas": Algorithm(mmas.find, mmas.AntOptions, iterative=True),
    "mmas-learn": Algorithm(mmas_learn.find, mmas.AntOptions, iterative=True),
    "degree": Algorithm(rankings.find_degree, refuses=frozenset()),
    "pagerank": Algorithm(rankings.find_pagerank, refuses=frozenset()),
    "random": Algorithm(rankings.find_random, refuses=frozenset()),
}


def lookup(name: str) -> Algorithm:
    if not isinstance(name, str) or name.removesuffix("+rev") not in ALGORITHMS:
        hint = suggestion(name, [known + suffix for known in ALGORITHMS for suffix in ("", "+rev")])
        raise InputError(f"unknown algorithm {name!r}: use {', '.join(ALGORITHMS)}, each with or without +rev{hint}")
    return replace(ALGORITHMS[name.removesuffix("+rev")], name=name)
