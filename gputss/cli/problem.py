"""The options that state a problem."""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from ..batch.plan import Recipe
from ..graph import Graph
from ..problem import Problem
from ..thresholds import AMOUNT_FORMS, FORMS, MAJORITY, check_rule
from .options import graph_from

_FEATURES = {
    "costs": "costs",
    "weights": "weights",
    "forbidden": "forbidden seeds",
    "coverage": "a coverage goal",
    "budget": "a budget",
}


def numbers(text: str) -> list[float]:
    return [float(part) for part in text.split(",")]


def add_problem(parser: ArgumentParser, several: bool = False) -> None:
    group, again = parser.add_argument_group("the problem"), "; may be repeated" * several
    text = f"{FORMS} (default: majority){again}"
    if several:
        group.add_argument("--threshold", "-t", action="append", metavar="T", help=text)
    else:
        group.add_argument("--threshold", "-t", default=MAJORITY, metavar="T", help=text)
    group.add_argument("--fractions", metavar="V", help="in place of thresholds: each vertex's share of its in-weight")
    group.add_argument("--costs", metavar="V", help=f"of seeds: {AMOUNT_FORMS} (default: 1)")
    group.add_argument("--rewards", metavar="V", help="of active vertices, in the same forms (default: 1)")
    group.add_argument("--required", type=Path, metavar="FILE", help="vertices that must be seeds")
    group.add_argument("--forbidden", type=Path, metavar="FILE", help="vertices that must not be")
    for name, text in (
        ("coverage", "reach only this share of all reward"),
        ("budget", "the most reward for this cost"),
    ):
        if several:
            group.add_argument(f"--{name}", type=numbers, action="extend", metavar="X,Y", help=text + again)
        else:
            group.add_argument(f"--{name}", type=float, metavar="X", help=text)


def _build(arguments: Namespace, rule: str, coverage: float | None, budget: float | None, graph: Graph) -> Problem:
    parts = {
        name: getattr(arguments, name) for name in ("costs", "rewards", "required", "forbidden", "weights", "fractions")
    }
    return Problem(graph, rule, **parts, coverage=coverage, budget=budget)


def problem_from(arguments: Namespace) -> Problem:
    check_rule(arguments.threshold)
    graph = graph_from(arguments.graph, arguments)
    return _build(arguments, arguments.threshold, arguments.coverage, arguments.budget, graph)


def recipes_from(arguments: Namespace) -> list[Recipe]:
    """Each threshold rule with each goal."""
    features = {feature for name, feature in _FEATURES.items() if getattr(arguments, name)}
    goals = [(share, None) for share in arguments.coverage or ()] + [(None, most) for most in arguments.budget or ()]
    recipes = []
    for rule in arguments.threshold or [MAJORITY]:
        check_rule(rule)
        name = f"fractions={arguments.fractions}" if arguments.fractions else str(rule)
        for coverage, budget in goals or [(None, None)]:
            goal = f"coverage={coverage:g}" if coverage is not None else "" if budget is None else f"budget={budget:g}"
            recipes.append(Recipe(name, goal, features, partial(_build, arguments, rule, coverage, budget)))
    return recipes
