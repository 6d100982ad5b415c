"""What a batch is asked to do: graphs x thresholds x algorithms x seeds."""

import hashlib
import json
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from dataclasses import dataclass, replace
from numbers import Number
from typing import Any, NamedTuple

from ..algorithms import AlgorithmLike, check_able, lookup, renamed
from ..algorithms.algorithm import Algorithm
from ..algorithms.settings import Settings
from ..engine.limits import whole
from ..errors import InputError, suggestion
from ..graph import Graph
from ..io.objects import name_of
from ..io.tables.fields import is_number
from ..problem import Problem, as_problem
from ..problem.statement import check_rule
from ..problem.thresholds import Thresholds, is_default
from ..problem.vertex_values import describe
from ..read import GraphLike
from ..result import former_fingerprint

Algorithms = AlgorithmLike | Iterable[AlgorithmLike] | Mapping[str, AlgorithmLike | Mapping[str, Any]]


def _digest(identity: Any) -> str:
    return hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).hexdigest()[:24]


class Recipe(NamedTuple):
    """How to make a problem of each graph."""

    thresholds: str
    goal: str
    features: set[str]
    """Those that are known before a graph is read."""
    build: Callable[[Any], Problem]
    is_default: bool = False


class NamedGraph(NamedTuple):
    name: str
    source: GraphLike
    former_name: str
    """What format version 1 called it."""


@dataclass(frozen=True)
class RunRequest:
    position: int
    graph: str
    thresholds: str
    settings: Settings
    former_graph: str
    variant: str

    @property
    def algorithm(self) -> str:
        return self.settings.algorithm.name

    @property
    def seed(self) -> int:
        return self.settings.seed

    @property
    def request_keys(self) -> list[str]:
        """They name the run as it was asked for, which is all that is known if its graph cannot be read."""
        names = dict.fromkeys([self.graph, self.former_graph])
        return [
            _digest([name, self.thresholds, self.algorithm, self.seed, *filter(None, [self.variant])]) for name in names
        ]

    def result_keys(self, problem: Problem) -> list[str]:
        """They name everything that the result depends on: today's key, and those of format versions 2 and 1."""
        identities = dict.fromkeys(
            [
                (problem.fingerprint, self.graph),
                (former_fingerprint(problem.fingerprint), self.graph),
                (problem.ordered_fingerprint, self.former_graph),
            ]
        )
        rest = [self.thresholds, self.algorithm, self.seed, self.settings.requested()]
        return [_digest([*identity, *rest]) for identity in identities]


@dataclass(frozen=True)
class Plan:
    graphs: Iterator[NamedGraph]
    graph_count: int | None
    """None for a generator, which is asked for each graph only when its turn comes."""
    recipes: list[Recipe]
    runs: list[Settings]

    @property
    def runs_per_graph(self) -> int:
        return len(self.recipes) * len(self.runs)

    def requests(self, index: int, graph: NamedGraph, rule: int) -> list[RunRequest]:
        first, recipe = index * self.runs_per_graph + rule * len(self.runs), self.recipes[rule]
        name, variant = recipe.thresholds, recipe.goal
        if isinstance(graph.source, Problem):
            name, variant = graph.source.thresholds if recipe.is_default else name, graph.source.variant
        return [
            RunRequest(at, graph.name, name, run, graph.former_name, variant) for at, run in enumerate(self.runs, first)
        ]


def seed_list(seeds: Any, runs: int | None) -> list[int]:
    """With `runs`, a single seed is the first of so many."""
    numbers = list(seeds) if isinstance(seeds, Iterable) else [seeds]
    if runs is None or len(numbers) == whole("runs", runs, 1):
        return numbers
    if len(numbers) != 1:
        raise InputError(f"runs={runs} does not match the {len(numbers)} seeds: give one of the two")
    return list(range(whole("seed", numbers[0]), numbers[0] + runs))


def make_plan(
    graphs: Any,
    thresholds: Any,
    algorithms: Algorithms,
    seeds: Iterable[int],
    common: Settings,
    options: Mapping[str, Any],
    other_keywords: Iterable[str] = (),
    default_options: Mapping[str, Any] | None = None,
) -> Plan:
    """Check all that can be checked before any graph is read. No algorithm need take the `default_options`."""
    entrants = _entrants(algorithms)
    known = [option for algorithm, _ in entrants for option in algorithm.option_names]
    for option in options:
        if option not in known:
            names = ", ".join(algorithm.name for algorithm, _ in entrants)
            raise InputError(f"none of {names} has an option {option!r}{suggestion(option, [*known, *other_keywords])}")
    others_give = any(algorithm.takes_initial for algorithm, _ in entrants)
    runs, options = [], {**(default_options or {}), **options}
    for algorithm, own_options in entrants:
        shared = {key: options[key] for key in options if _takes(algorithm, key, entrants)}
        own = (
            replace(common, alternatives=None, disjoint=False)
            if others_give and not algorithm.takes_initial
            else common
        )
        runs += [replace(own, algorithm=algorithm, seed=seed, options=shared | own_options) for seed in seeds]
    recipes = [_recipe(*named) for named in _rules(thresholds)]
    # Frames, matrices and NetworkX graphs can be iterated too, but are one graph.
    single = isinstance(graphs, str | os.PathLike) or not isinstance(graphs, Iterable)
    if single or any(hasattr(graphs, name) for name in ("shape", "nodes", "columns")):
        graphs = [graphs]
    listed = graphs.values() if isinstance(graphs, Mapping) else graphs if isinstance(graphs, list | tuple) else ()
    problems = [graph for graph in listed if isinstance(graph, Problem)]
    if any(problem.has_thresholds for problem in problems) and not all(recipe.is_default for recipe in recipes):
        raise InputError("give thresholds in the Problem or beside it, not both")
    for features in [each.features for each in problems] + [recipe.features for recipe in recipes]:
        for algorithm, _ in entrants:
            check_able(algorithm, features, common.bound)
    return Plan(_named_graphs(graphs), len(graphs) if isinstance(graphs, Sized) else None, recipes, runs)


def _takes(algorithm: Algorithm, option: str, entrants: list[tuple[Algorithm, dict[str, Any]]]) -> bool:
    """`auto` has a population only under uncertainty. Beside a genetic algorithm, the option is meant for that."""
    is_for_another = option == "population" and any(other.uses_gpu for other, _ in entrants)
    return option in algorithm.option_names and (algorithm.uses_gpu or not is_for_another)


def _entrants(algorithms: Any) -> list[tuple[Algorithm, dict[str, Any]]]:
    """Each algorithm under its name, with the options that are for it alone."""
    if isinstance(algorithms, Mapping):
        entrants = []
        for name, given in algorithms.items():
            options = dict(given) if isinstance(given, Mapping) else {"algorithm": given}
            entrants.append((renamed(lookup(options.pop("algorithm", "auto")), str(name)), options))
        return entrants
    single = isinstance(algorithms, str) or not isinstance(algorithms, Iterable)
    found = [lookup(given) for given in ([algorithms] if single else algorithms)]
    sources: dict[str, str] = {}
    for algorithm in found:
        if sources.setdefault(algorithm.name, algorithm.source) != algorithm.source:
            raise InputError(f"two algorithms are called {algorithm.name}: give a mapping from names to them")
    return [(algorithm, {}) for algorithm in found]


def _recipe(name: str, rule: Any) -> Recipe:
    if isinstance(rule, Recipe):
        return rule
    check_rule(rule)
    return Recipe(str(name), "", set(), lambda source: as_problem(source, rule), is_default(rule))


def _rules(thresholds: Any) -> list[tuple[str, Thresholds]]:
    def is_value(item: Any) -> bool:
        return item is None or isinstance(item, Number) or (isinstance(item, str) and is_number(item))

    if isinstance(thresholds, Mapping) and not all(map(is_value, thresholds.values())):
        return [(str(name), rule) for name, rule in thresholds.items()]
    several = isinstance(thresholds, list | tuple) and not all(isinstance(item, Number) for item in thresholds)
    return [
        (_numbered(describe(rule), "custom", at), rule)
        for at, rule in enumerate(thresholds if several else [thresholds])
    ]


def _named_graphs(graphs: Any) -> Iterator[NamedGraph]:
    if isinstance(graphs, Mapping):
        yield from (NamedGraph(str(name), graphs[name], str(name)) for name in graphs)
        return
    for at, graph in enumerate(graphs):
        if isinstance(graph, Problem):
            # Their variants tell problems on one graph apart.
            yield NamedGraph(graph.graph.name, graph, graph.graph.name)
            continue
        is_path = isinstance(graph, str | os.PathLike)
        name = os.path.normpath(graph) if is_path else name_of(graph)
        former = name if is_path or isinstance(graph, Graph) else "graph"
        yield NamedGraph(_numbered(name, "graph", at), graph, _numbered(former, "graph", at))


def _numbered(name: str, anonymous: str, place: int) -> str:
    """Number the later items that have no name of their own, so that tables tell them apart."""
    return f"{name}-{place + 1}" if name == anonymous and place else name
