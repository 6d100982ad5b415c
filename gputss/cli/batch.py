"""The commands for many runs: batch, report and export."""

import sys
from argparse import Namespace
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any, cast

from ..batch import load_batch, solve_batch
from ..batch.carrying import carried_forward
from ..batch.driver import DEFAULT_ALGORITHMS
from ..batch.folder import BatchFolder
from ..batch.protocol import PROTOCOLS
from ..comparison import across_groups
from ..errors import InputError, require
from ..output.atomic import check_writable, write_atomically
from ..output.result_files import OUTPUT_FORMATS
from ..problem.thresholds import MAJORITY
from ..report import PICTURES, RENDERERS, SUFFIXES, comparisons
from ..report.tables import as_text, remarks
from ..text import printable
from . import groups, options
from .problem import add_problem, grouped_problems, recipes_from
from .progress import batch_bar
from .status import FAILED, INTERRUPTED, OK

CONNECT_SECONDS = 15


class _NotGiven(int):
    """A default that can be told from the same number typed out."""


def register(commands: Any) -> None:
    parser = options.add_command(commands, "batch", batch)
    parser.add_argument(
        "--algorithm", "-a", action="append", metavar="A", help=f"{options.ALGORITHM_HELP}; may be repeated"
    )
    add_problem(parser, several=True)
    parser.add_argument(
        "--runs", type=int, default=_NotGiven(1), metavar="N", help="for each graph, threshold and algorithm"
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="of the first run (default: 0)")
    parser.add_argument(
        "--protocol", choices=PROTOCOLS, help="take the algorithms, runs and limits that are not given from the paper"
    )
    parser.add_argument("--out", metavar="DIR", help="keep each run here; the same command resumes")
    parser.add_argument(
        "--figure", metavar="FILE", help="with --by: the figure, as .png, .pdf or .svg (default: DIR/groups.png)"
    )
    parser.add_argument("--workers", type=int, metavar="N", help="runs at once (default: as many as the cores allow)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on a Dask cluster")
    options.add_search(parser)
    options.add_graph(parser, several=True)
    options.list_first(parser, "--out", "--runs", "--time-limit", "--algorithm", "--threshold")

    parser = options.add_command(commands, "report", report)
    parser.add_argument("folder", metavar="DIR")
    parser.add_argument("--format", choices=[*RENDERERS, *PICTURES], help="default: by the output's name, or text")
    parser.add_argument("--output", "-o", metavar="FILE", help="such as report.html, table.tex, table.csv or plots.pdf")
    parser.add_argument("--against", metavar="NAME", help="test each algorithm against this one (default: the best)")
    parser.add_argument("--clear-failures", action="store_true", help="first forget all failed runs")

    parser = options.add_command(commands, "export", export)
    parser.add_argument("folder", metavar="DIR")
    parser.add_argument("--output", "-o", metavar="FOLDER", help="default: DIR/export")
    parser.add_argument("--format", choices=OUTPUT_FORMATS, default="csv", help="of the sets (default: csv)")


def _connect(address: str | None) -> AbstractContextManager[Any]:
    if address is None:
        return nullcontext()
    distributed = require("distributed", "dask", "--scheduler")
    try:
        return distributed.Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None


def batch(arguments: Namespace) -> int:
    """Run graphs x thresholds x algorithms x seeds.

    gputss batch a.txt b.txt -a auto -a mdg+rev --runs 5 --time-limit 30 --out runs
    """
    groups.check_figure(arguments.figure)
    if arguments.figure and not groups.is_split(arguments):
        raise InputError("--figure compares groups, so it needs --by; gputss report draws any batch")
    graphs, left_out = (arguments.graph, False) if arguments.by is None else grouped_problems(arguments)
    with _connect(arguments.scheduler) as client, batch_bar() as show:
        outcome = solve_batch(
            graphs,
            cast(Any, recipes_from(arguments) if arguments.by is None else MAJORITY),
            arguments.algorithm or DEFAULT_ALGORITHMS,
            arguments.seed,
            runs=None if isinstance(arguments.runs, _NotGiven) else arguments.runs,
            protocol=arguments.protocol,
            out=arguments.out,
            workers=arguments.workers,
            client=client,
            device=arguments.device,
            reader=partial(options.graph_from, arguments=arguments),
            progress=show,
            **options.search_options(arguments),
            **options.algorithm_options(arguments),
        )
    if across := across_groups(outcome):
        print("\n".join(map(comparisons.as_text, across)), end="")
        if figure := arguments.figure or (
            arguments.out and find_spec("matplotlib") and Path(arguments.out, "groups.png")
        ):
            groups.write_figure(across, figure)
        else:
            print("gputss: --figure FILE draws this, with the report extra", file=sys.stderr)
    else:
        print(as_text(outcome), end="")
    if outcome.interrupted:
        resume = f"; they are kept in {arguments.out}, and the same command resumes" if arguments.out else ""
        print(f"gputss: interrupted after {len(outcome)} finished runs{resume}", file=sys.stderr)
        return INTERRUPTED
    return FAILED if outcome.failures or left_out else OK


def report(arguments: Namespace) -> int:
    """Summarise a batch folder.

    gputss report runs --output report.html
    gputss report runs --against fastbrkga+rev --output table.tex
    """
    if arguments.output:
        check_writable(arguments.output)
    suffix = Path(arguments.output or "").suffix.lower()
    if (kind := arguments.format or SUFFIXES.get(suffix)) is None:
        raise InputError(
            f"cannot write a report as {suffix}: use {', '.join(filter(None, SUFFIXES))}, or give --format"
        )
    if kind in PICTURES and not arguments.output:
        raise InputError(f"plots need a file: give --output plots.{kind}")
    if arguments.clear_failures:
        print(f"gputss: cleared {BatchFolder.existing(arguments.folder).clear_failures()} failed runs", file=sys.stderr)
    stored = load_batch(arguments.folder)
    if kind in PICTURES:
        from ..report.figures import write_figures

        for path in write_figures(stored, arguments.output, kind):
            print(printable(str(path)))
    elif arguments.output:
        write_atomically(arguments.output, RENDERERS[kind](stored, arguments.against))
    else:
        print(RENDERERS[kind](stored, arguments.against), end="")
        for comparison in across_groups(stored) if kind == "text" else ():
            print("\n" + comparisons.as_text(comparison), end="")
    for remark in remarks(stored):
        print(f"gputss: {remark}", file=sys.stderr)
    return OK


def export(arguments: Namespace) -> int:
    """Write the best set for each graph and problem of a batch folder, and a table of all runs.

    gputss export runs --output best
    """
    from ..batch.export import export

    stored, folder = load_batch(arguments.folder), Path(arguments.output or Path(arguments.folder, "export"))
    paths, best = export(stored, folder, arguments.format), stored.best()
    for path, run, shown in zip(paths, best, carried_forward(best), strict=True):
        origin = "" if shown is run else f", carried forward from the budget of {shown.budget:g}"
        print(printable(f"{path}: {shown.size:,} seeds, by {shown.algorithm}{origin}"))
    print(printable(f"{folder / 'runs.csv'}: {len(stored):,} runs"))
    return OK
