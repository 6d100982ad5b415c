"""The command that puts seed sets through random trials."""

import logging
from argparse import Namespace
from pathlib import Path
from typing import Any

from ..errors import InputError, require
from ..output.atomic import check_writable, write_atomically
from ..report import simulations
from ..simulate import DEFAULT_TRIALS, checked_trials
from ..simulate import simulate as run
from ..text import printable
from . import groups, options
from .problem import add_problem, problem_from
from .progress import trials_bar
from .status import INTERRUPTED, OK

WRITERS = {
    ".csv": simulations.as_csv,
    ".html": simulations.as_html,
    ".htm": simulations.as_html,
    ".json": simulations.as_json,
}

log = logging.getLogger("gputss")


def register(commands: Any) -> None:
    parser = options.add_command(commands, "simulate", simulate)
    options.add_graph(parser)
    parser.add_argument("seeds", metavar="SEEDS", nargs="+", help="a text, CSV or JSON file of labels for each set")
    add_problem(parser)
    parser.add_argument("--trials", type=int, default=DEFAULT_TRIALS, metavar="N", help="default: %(default)s")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="of the random numbers (default: 0)")
    parser.add_argument(
        "--output", "-o", metavar="FILE", help="each vertex's probability as .csv, a page as .html, or .json"
    )
    parser.add_argument("--json", action="store_true", help="print the figures as JSON")
    options.add_resources(parser)


def simulate(arguments: Namespace) -> int:
    """Compare seed sets over random trials, in which seeds decline and thresholds move.

    gputss simulate example seeds.txt hubs.txt --acceptance 0.9 --noise 0.1
    """
    trials, suffix = checked_trials(arguments.trials), Path(arguments.output or "").suffix.lower()
    if groups.is_split(arguments):
        return groups.simulate_each(arguments, trials)
    if arguments.output:
        if suffix not in WRITERS:
            raise InputError(f"cannot write a simulation as {arguments.output}: use {', '.join(WRITERS)}")
        if WRITERS[suffix] is simulations.as_html:
            require("matplotlib", "report", "an HTML page")
        check_writable(arguments.output)
    problem = problem_from(arguments)
    sets = {path: groups.seeds_for(problem, path) for path in arguments.seeds}
    if not problem.stated.uncertain:
        log.warning("all trials are alike, as no --acceptance, --noise or drawn threshold leaves anything to chance")
    with trials_bar(trials) as show:
        resources = {"threads": arguments.threads, "backend": arguments.backend, "device": arguments.device or 0}
        found = run(problem, sets, trials, arguments.seed, **resources, progress=show)
    for each in found:
        for fault in each.faults:
            log.warning("%s: %s", printable(each.name), printable(fault))
    print((simulations.as_json if arguments.json else simulations.as_text)(problem, found), end="")
    if arguments.output:
        write_atomically(arguments.output, WRITERS[suffix](problem, found))
    return INTERRUPTED if found[0].trials < trials else OK
