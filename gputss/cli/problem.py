"""The options that state a problem."""

from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from ..batch.plan import Recipe
from ..errors import InputError
from ..goals import GOALS
from ..graph import Graph
from ..groups import Groups, pool, split
from ..groups.splitting import said_once
from ..problem import Problem
from ..problem.numbers import number_in
from ..problem.statement import Statement, check_rule, state
from ..problem.thresholds import AMOUNT_FORMS, FORMS, MAJORITY
from ..variant import CONDITIONS, variant_of
from . import options

_FEATURES = {"costs": "costs", "weights": "weights", "forbidden": "forbidden seeds", "max_rounds": "a limit on rounds"}
_CONDITION_HELP = {
    "acceptance": "the probability that a seed starts active: 0.9, 90%%, or a form that costs take (default: 1)",
    "noise": "how far thresholds move either way, as a share of the in-weight, in the same forms (default: 0)",
}


def values(text: str) -> list[str]:
    """Several numbers, or one thing of any other form."""
    return text.split(",") if all(number_in(part) is not None for part in text.split(",")) else [text]


def integers(text: str) -> list[int]:
    return [int(part) for part in text.split(",")]


def numbers(text: str) -> list[float]:
    return [number(part) for part in text.split(",")]


def number(text: str) -> float:
    return float(text) if (value := number_in(text)) is None else value


def add_problem(parser: ArgumentParser, several: bool = False, unlisted: Sequence[str] = ()) -> None:
    """The help leaves out the `unlisted` parts, which the command only takes to say why it cannot."""
    group = parser.add_argument_group("the problem")
    again = "; may be repeated" if several else ""
    text = f"{FORMS} (default: majority){again}"
    if several:
        group.add_argument("--threshold", "-t", action="append", metavar="T", help=text)
    else:
        group.add_argument("--threshold", "-t", default=MAJORITY, metavar="T", help=text)
    text = "in place of thresholds: each vertex's share of its in-weight, which may be drawn, as by beta:2,5"
    group.add_argument("--fractions", metavar="V", help=text + "; -t fractions=V sweeps them" * several)
    group.add_argument("--costs", metavar="V", help=f"of seeds: {AMOUNT_FORMS} (default: 1)")
    group.add_argument("--rewards", metavar="V", help="of active vertices, in the same forms (default: 1)")
    group.add_argument("--required", type=Path, metavar="FILE[:COLUMN]", help="vertices that must be seeds")
    group.add_argument("--forbidden", type=Path, metavar="FILE[:COLUMN]", help="vertices that must not be")
    text = "count only the vertices that are active after this many rounds"
    if several:
        group.add_argument("--max-rounds", type=integers, action="extend", metavar="N,M", help=text + again)
    else:
        group.add_argument("--max-rounds", type=int, metavar="N", help=text)
    for name, text in _CONDITION_HELP.items():
        if several:
            group.add_argument(f"--{name}", type=values, action="extend", metavar="V,W", help=text + again)
        else:
            group.add_argument(f"--{name}", metavar="V", help=SUPPRESS if name in unlisted else text)
    for name, goal in GOALS.items():
        if several:
            group.add_argument(f"--{name}", type=numbers, action="extend", metavar="X,Y", help=goal.help + again)
        else:
            group.add_argument(f"--{name}", type=number, metavar="X", help=SUPPRESS if name in unlisted else goal.help)


def _parts(arguments: Namespace) -> dict[str, Any]:
    names = ("costs", "rewards", "required", "forbidden", "weights", "fractions")
    return {name: getattr(arguments, name) for name in names}


def _build(arguments: Namespace, rule: str, swept: dict[str, Any], graph: Graph) -> Problem:
    return Problem(graph, rule, **_parts(arguments), **swept)


def _all_parts(arguments: Namespace) -> dict[str, Any]:
    check_rule(arguments.threshold)
    others = {name: getattr(arguments, name) for name in (*CONDITIONS, *GOALS)}
    return {"thresholds": arguments.threshold, **_parts(arguments), **others}


def problem_from(arguments: Namespace) -> Problem:
    parts = _all_parts(arguments)
    if arguments.by is None:
        return Problem(options.graph_from(arguments.graph, arguments), **parts)
    if not arguments.pooled:
        raise InputError("this command takes one graph: choose a group with --where, or give --pooled")
    return pool(arguments.graph, arguments.by, **options.reading_options(arguments) | parts)


def groups_from(arguments: Namespace) -> Groups:
    return split(arguments.graph, arguments.by, **options.reading_options(arguments) | _all_parts(arguments))


def statement_from(arguments: Namespace) -> Statement:
    """What was read, even if it has no solution."""
    if arguments.by is not None:
        return problem_from(arguments).statement
    parts = _all_parts(arguments)
    return state(options.graph_from(arguments.graph, arguments), parts)


def grouped_problems(arguments: Namespace) -> tuple[list[Problem], bool]:
    """For a batch: each group, or all pooled, in each of its problems; and whether any group was left out."""
    found, left_out = [], False
    with said_once():
        for source, (rule, swept) in product(arguments.graph, _sweep(arguments)):
            parts = options.reading_options(arguments) | {"thresholds": rule, **_parts(arguments), **swept}
            if arguments.pooled:
                found.append(pool(source, arguments.by, **parts))
            else:
                found += (groups := split(source, arguments.by, **parts)).values()
                left_out |= bool(groups.left_out)
    return found, left_out


def _sweep(arguments: Namespace) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each threshold rule with each combination of what is swept."""
    goals = [{name: value} for name in GOALS for value in getattr(arguments, name) or ()]
    conditions = [[{name: value} for value in getattr(arguments, name) or ()] or [{}] for name in CONDITIONS]
    for rule in arguments.threshold or [MAJORITY]:
        check_rule(rule)
        for chosen in product(*conditions, goals or [{}]):
            yield rule, {part: value for each in chosen for part, value in each.items()}


def recipes_from(arguments: Namespace) -> list[Recipe]:
    features = {feature for name, feature in _FEATURES.items() if getattr(arguments, name)}
    features |= {"weights"} if arguments.count_repeats or arguments.sum_directions else set()
    features |= {goal.feature for name, goal in GOALS.items() if getattr(arguments, name)}
    recipes = []
    for rule, swept in _sweep(arguments):
        name = f"fractions={arguments.fractions}" if arguments.fractions else str(rule)
        words = variant_of({part: f"{value:g}" if part in GOALS else value for part, value in swept.items()})
        recipes.append(Recipe(name, words, features, partial(_build, arguments, rule, swept)))
    return recipes
