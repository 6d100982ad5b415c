"""The commands that search: solve and bound."""

import json
import sys
from argparse import Namespace
from typing import Any

from ..algorithms import lookup
from ..algorithms.settings import Settings
from ..bounds import DEFAULT_BOUND_SECONDS, bounding_run
from ..errors import AlgorithmError, StorageError
from ..goals import GOALS
from ..io.vertex_files import read_seeds
from ..output.result_files import format_result, kind_of, write_result
from ..problem import Problem
from ..report.cascades import write_cascade
from ..report.verifications import all_rounds
from ..result import FORMAT_VERSION, Result
from ..solve import solve_problem
from ..spread import verify
from ..text import printable
from . import options
from .problem import add_problem, problem_from
from .progress import solve_bar
from .status import FAILED, INTERRUPTED, OK

LABELS_ON_A_TERMINAL = 100


def register(commands: Any) -> None:
    parser = options.add_command(commands, "solve", solve)
    parser.add_argument("--algorithm", "-a", default="auto", metavar="A", help=options.ALGORITHM_HELP)
    add_problem(parser)
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="of the random numbers (default: 0)")
    parser.add_argument("--initial", metavar="FILE", help="a set to start from; it is completed if it is not valid")
    parser.add_argument(
        "--output",
        "-o",
        metavar="FILE",
        help="write the set as .json, .csv, .xlsx or else as text, or a page that plays its cascade as .html",
    )
    parser.add_argument("--rounds", action="store_true", help="give every vertex with its activation round")
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")
    options.add_search(parser)
    options.add_graph(parser)

    parser = options.add_command(commands, "bound", bound)
    add_problem(parser, unlisted=(*GOALS, "acceptance", "noise"))
    parser.add_argument(
        "--time-limit", type=options.seconds, default=DEFAULT_BOUND_SECONDS, metavar="S", help="default: %(default)g"
    )
    parser.add_argument("--threads", type=int, metavar="N")
    parser.add_argument("--json", action="store_true")
    options.add_graph(parser)


def solve(arguments: Namespace) -> int:
    """Find a small target set.

    gputss solve example --time-limit 5 --output seeds.txt
    gputss solve friends.csv --costs people.csv:price --budget 500 --max-rounds 5
    """
    settings = Settings(
        lookup(arguments.algorithm),
        seed=arguments.seed,
        device=arguments.device or 0,
        options=options.algorithm_options(arguments),
        **options.search_options(arguments),
    )
    options.check_output(arguments.output)
    problem = problem_from(arguments)
    graph = problem.graph
    initial = graph.numbers_of(read_seeds(arguments.initial, graph)) if arguments.initial else None
    try:
        with solve_bar(arguments.iterations) as show:
            result = solve_problem(problem, settings, initial, show)
    except AlgorithmError as error:
        if error.result is not None:
            _deliver(problem, error.result, arguments)
        raise
    _deliver(problem, result, arguments)
    if result.stopped_by == "interrupt":
        return INTERRUPTED
    return OK if result.goal_met else FAILED


def _deliver(problem: Problem, result: Result, arguments: Namespace) -> None:
    """Save and print a result."""
    rounds = all_rounds(verify(problem, result.target_set)) if arguments.rounds else None
    is_page = bool(arguments.output) and kind_of(arguments.output) == "html"

    if arguments.output:
        try:
            if is_page:
                write_cascade(problem, result.target_set, arguments.output)
            else:
                write_result(result, arguments.output, rounds)
        except StorageError:
            # The search may have taken hours.
            print(format_result(result, "json", rounds), end="")
            raise
    if arguments.json:
        print(format_result(result, "json", rounds), end="")
    else:
        print(printable(result.summary()))
        if is_page or not arguments.output:
            _print_set(format_result(result, "text", rounds), brief=rounds is None and sys.stdout.isatty())


def _print_set(listing: str, brief: bool) -> None:
    if not brief:
        print(listing, end="")
        return
    labels = listing.splitlines()
    more = " ... (--output FILE keeps them all)" if len(labels) > LABELS_ON_A_TERMINAL else ""
    print(printable(", ".join(labels[:LABELS_ON_A_TERMINAL])) + more)


def bound(arguments: Namespace) -> int:
    """Prove a lower bound on the size of every target set.

    gputss bound example --time-limit 5
    """
    problem = problem_from(arguments)
    run = bounding_run(problem, arguments.time_limit, arguments.threads)
    graph, proved = problem.graph, problem.bound_of(run.incumbent.lower_bound or 0)
    if arguments.json:
        facts = {"graph": graph.name, "vertices": graph.num_vertices, "edges": graph.num_edges}
        print(
            json.dumps(
                {"format_version": FORMAT_VERSION, "lower_bound": proved, "thresholds": problem.thresholds, **facts}
            )
        )
    else:
        claim = f"has at least {proved:,} seeds" if arguments.costs is None else f"costs at least {proved:,}"
        print(f"{printable(graph.name)}: every target set {claim}")
    return INTERRUPTED if run.stopper.interrupts else OK
