"""The table of algorithms. To add one, write a module and add a line to ALGORITHMS."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from ..bounds import check_boundable
from ..engine.run import Run
from ..errors import InputError, suggestion
from ..kernels.arrays import Vertices
from . import exact, search
from .paper import brkga, mdg, mmas, mmas_learn, peeling, reverse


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
    takes: frozenset[str] | None = frozenset({"required seeds"})
    """The features of a problem that it can take, or None for all."""
    name: str = ""

    def check(self, features: set[str], bound: bool) -> None:
        if self.takes is not None and (refused := sorted(features - self.takes)):
            raise InputError(f"{self.name} cannot take {' or '.join(refused)}; auto, exact and mdg take every problem")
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
        options, pruned = self.configure(given), self.name.endswith("+rev")
        if pruned and self.iterative:
            reverse.prepare(run, keep_incumbent=getattr(options, "incumbent", False))
        found = self.find(run, options)
        run.offer(found)
        if pruned:
            run.offer(reverse.prune(run.problem, found, run.halt))


ACTIVATING_ALL = frozenset({"costs", "weights", "required seeds", "forbidden seeds"})
ANYTHING = None

ALGORITHMS = {
    "auto": Algorithm(search.find, iterative=True, takes_initial=True, depends_on_threads=True, takes=ANYTHING),
    "exact": Algorithm(exact.find, iterative=True, takes_initial=True, depends_on_threads=True, takes=ANYTHING),
    "mdg": Algorithm(mdg.find, takes=ANYTHING),
    "brkga": Algorithm(brkga.find, brkga.TunedOptions, iterative=True, uses_gpu=True, takes=ACTIVATING_ALL),
    "fastbrkga": Algorithm(brkga.find, brkga.FastOptions, iterative=True, uses_gpu=True, takes=ACTIVATING_ALL),
    "tss": Algorithm(peeling.find_tss),
    "mts": Algorithm(peeling.find_mts),
    "mmas": Algorithm(mmas.find, mmas.AntOptions, iterative=True),
    "mmas-learn": Algorithm(mmas_learn.find, mmas.AntOptions, iterative=True),
}


def lookup(name: str) -> Algorithm:
    if not isinstance(name, str) or name.removesuffix("+rev") not in ALGORITHMS:
        hint = suggestion(name, [known + suffix for known in ALGORITHMS for suffix in ("", "+rev")])
        raise InputError(f"unknown algorithm {name!r}: use {', '.join(ALGORITHMS)}, each with or without +rev{hint}")
    return replace(ALGORITHMS[name.removesuffix("+rev")], name=name)
