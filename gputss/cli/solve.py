"""The commands that search: solve and bound."""

import json
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from ..algorithms import lookup
from ..algorithms.settings import Settings
from ..bounds import DEFAULT_BOUND_SECONDS, bounding_run
from ..errors import AlgorithmError, InputError, StorageError
from ..goals import GOALS
from ..output.atomic import write_atomically
from ..output.result_files import format_result, kind_of, write_result
from ..problem import Problem
from ..report import field
from ..report.cascades import write_cascade
from ..report.verifications import all_rounds
from ..result import FORMAT_VERSION, Result
from ..solve import solve_problem
from ..spread import verify
from ..text import printable, some_of
from . import groups, options
from .inputs import protect_inputs
from .problem import add_problem, groups_from, problem_from
from .progress import solve_bar, waiting_bar
from .status import FAILED, INTERRUPTED, OK

LABELS_ON_A_TERMINAL = 100
TABLES = ("csv", "xlsx")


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
        help="the set as .csv, .xlsx, .json or text; its cascade as .html",
    )
    parser.add_argument("--rounds", action="store_true", help="give every vertex with its activation round")
    parser.add_argument(
        "--carry", metavar="A,B", help="columns of the --vertices table to add to a .csv or .xlsx output"
    )
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")
    options.add_search(parser)
    options.add_graph(parser)
    options.list_first(parser, "--time-limit", "--output", "--budget", "--coverage", "--max-rounds", "--threshold")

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
    if arguments.output and kind_of(arguments.output) == "html":
        protect_inputs(arguments, _set_beside(arguments.output))
    if arguments.alternatives or arguments.by or arguments.carry:
        _check_table_output(arguments)
    if groups.is_split(arguments):
        return _solve_groups(arguments)
    problem = problem_from(arguments)
    carried = groups.carrier(arguments, {None: problem.graph})
    initial = problem.graph.numbers_of(groups.seeds_for(problem, arguments.initial)) if arguments.initial else None
    try:
        with solve_bar(arguments.iterations) as show:
            result = solve_problem(problem, settings, initial, show)
    except AlgorithmError as error:
        if error.result is not None:
            _deliver(problem, error.result, arguments, carried)
        raise
    _deliver(problem, result, arguments, carried)
    if result.stopped_by == "interrupt":
        return INTERRUPTED
    return OK if result.goal_met else FAILED


def _check_table_output(arguments: Namespace) -> None:
    """Before the search, which may be long."""
    is_split, kind = groups.is_split(arguments), kind_of(arguments.output) if arguments.output else None
    if is_split and (arguments.initial or arguments.rounds or kind == "html"):
        raise InputError(
            "--initial, --rounds and a page are for one graph: choose a group with --where, or give --pooled"
        )
    if arguments.alternatives and arguments.rounds:
        raise InputError("--rounds is for one set, so it cannot go with --alternatives")
    if kind == "text" and (is_split or arguments.alternatives):
        raise InputError(f"several sets need a table: write {arguments.output} as .csv, .xlsx or .json")
    if arguments.carry and kind not in TABLES:
        raise InputError("--carry adds columns to a table: give --output FILE.csv or FILE.xlsx")


def _set_beside(page: str) -> Path:
    return Path(page).with_suffix(".seeds.json")


def _solve_groups(arguments: Namespace) -> int:
    problems = groups_from(arguments)
    carried = groups.carrier(arguments, {name: problem.graph for name, problem in problems.items()})
    batch = groups.solve_each(problems, arguments)
    by_name = {result.graph: result for result in (*batch.partial, *batch)}
    results: dict[Any, Result] = {name: by_name[name] for name in problems if name in by_name}
    record = groups.as_json(results, problems, {failure.graph: failure.cause for failure in batch.failures})
    # They are printed first, since a file may fail.
    print(record if arguments.json else field.as_text(results, arguments.by, not arguments.output), end="")
    if arguments.output and kind_of(arguments.output) == "json":
        write_atomically(arguments.output, record)
    elif arguments.output:
        field.write(arguments.output, field.rows(results, arguments.by, carried))
    short = [name for name, result in results.items() if not result.goal_met]
    for names, fault in ((short, "is not shown to meet the goal"), ([*problems.keys() - results.keys()], "has no set")):
        if names:
            print(printable(f"gputss: {arguments.by} {some_of(sorted(names))} {fault}"), file=sys.stderr)
    return INTERRUPTED if batch.interrupted else FAILED if short or batch.failures or problems.left_out else OK


def _deliver(problem: Problem, result: Result, arguments: Namespace, carried: field.Carried) -> None:
    """Save and print a result. A page is drawn last, since that can take long."""
    rounds = all_rounds(verify(problem, result.target_set)) if arguments.rounds else None
    kind, path = kind_of(arguments.output) if arguments.output else None, arguments.output
    if kind == "html":
        path = _set_beside(path)
    try:
        if kind in TABLES and rounds is None and (result.alternatives or arguments.by or arguments.carry):
            field.write(path, field.rows({None: result}, arguments.by, carried))
        elif path:
            write_result(result, path, rounds)
    except StorageError:
        # The search may have taken hours.
        print(format_result(result, "json", rounds), end="")
        raise
    if arguments.json:
        print(format_result(result, "json", rounds), end="")
    else:
        print(printable(result.summary()))
        if result.alternatives:
            print(field.as_text({None: result}, None, not path), end="")
        elif kind is None and arguments.by and rounds is None:
            print(field.by_group(result, arguments.by), end="")
        elif kind in (None, "html"):
            _print_set(format_result(result, "text", rounds), brief=rounds is None and sys.stdout.isatty())
    if kind == "html":
        sys.stdout.flush()
        print(printable(f"gputss: the set is in {path}; drawing {arguments.output}"), file=sys.stderr)
        with waiting_bar("drawing"):
            write_cascade(problem, result.target_set, arguments.output)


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
