"""Options that several commands share."""

from argparse import SUPPRESS, ArgumentParser, BooleanOptionalAction, Namespace, RawDescriptionHelpFormatter
from collections import defaultdict
from collections.abc import Callable
from dataclasses import Field, fields
from inspect import cleandoc
from textwrap import fill, indent
from typing import Any, get_args

from ..algorithms import ALGORITHMS
from ..backends import BACKENDS
from ..errors import InputError
from ..graph import Graph
from ..io.formats import FORMATS
from ..io.options import ReadOptions
from ..output.atomic import check_writable
from ..output.result_files import kind_of
from ..read import read_graph
from ..report.cascades import check_installed

GRAPH_HELP = "a file, - for standard input, snap:NAME for a data set, or example"
ALGORITHM_HELP = f"{', '.join(ALGORITHMS)}, each with or without +rev; or MODULE:FUNCTION (default: auto)"


def add_command(commands: Any, name: str, command: Callable[[Namespace], int]) -> ArgumentParser:
    """The command's docstring says what it does, and after a blank line gives examples."""
    summary, _, examples = cleandoc(command.__doc__ or "").partition("\n\n")
    parser: ArgumentParser = commands.add_parser(
        name,
        help=summary,
        description=f"{fill(summary, 100)}\n\nexample:\n{indent(examples, '  ')}",
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.set_defaults(command=command)
    return parser


def list_first(parser: ArgumentParser, *flags: str) -> None:
    """Begin the help with these, in place of a synopsis of every flag."""
    operands = [action for action in parser._actions if not action.option_strings]
    parser.usage = " ".join(
        ["%(prog)s", *(f"{each.metavar}{'...' * (each.nargs == '+')}" for each in operands), "[options]"]
    )
    first = parser.add_argument_group("most used")
    first._group_actions += [*operands, *(parser._option_string_actions[flag] for flag in flags)]
    others = parser._action_groups[:-1]
    for group in others:
        group._group_actions[:] = [action for action in group._group_actions if action not in first._group_actions]
    parser._action_groups[:] = [first, *others]


def add_graph(parser: ArgumentParser, several: bool = False) -> None:
    parser.add_argument("graph", metavar="GRAPH", nargs="+" if several else None, help=GRAPH_HELP)
    group = parser.add_argument_group("groups, such as villages")
    group.add_argument("--by", metavar="COLUMN", help="take each group of the table's rows by itself")
    group.add_argument("--pooled", action="store_true", help="with --by: let the groups share one budget or coverage")
    group = parser.add_argument_group("reading the graph")
    group.add_argument("--directed", action="store_true", help="influence follows the arrows")
    group.add_argument("--reverse", action="store_true", help="influence runs against the arrows, as in nominations")
    group.add_argument("--format", choices=FORMATS, metavar="F", help=f"{', '.join(FORMATS)} (default: detected)")
    group.add_argument(
        "--columns",
        metavar="A,B",
        help="names, or positions from 1, of the two vertex columns; or a person's and their nominees', as id,friend*",
    )
    group.add_argument("--where", action="append", metavar="COLUMN=VALUE", help="keep only these rows; may be repeated")
    group.add_argument(
        "--missing", metavar="A,B", help="codes for no answer, as 99,-9; write --missing=-9 if a minus is first"
    )
    group.add_argument("--split", metavar="C", help="what separates several names in a cell; '' for nothing")
    group.add_argument(
        "--vertices", metavar="FILE[:COLUMN]", help="a list of all vertices, so that some may have no edge"
    )
    group.add_argument("--bipartite", action="store_true", help="keep the two columns' ids apart")
    group.add_argument("--labels", metavar="ATTRIBUTE", help="take labels from this vertex attribute")
    group.add_argument(
        "--weights",
        nargs="?",
        const=True,
        metavar="NAME",
        help="use edge weights: this column or attribute, or the file's own",
    )
    group.add_argument("--count-repeats", action="store_true", help="take the number of rows for a pair as its weight")
    group.add_argument("--sum-directions", action="store_true", help="add the weights of a pair's two directions")
    group.add_argument("--delimiter", metavar="C", help="a character, tab or space")
    group.add_argument("--header", action=BooleanOptionalAction, help="whether the first line is names or counts")
    group.add_argument("--comments", metavar="CHARS", help="characters that start a comment line; '' for none")
    group.add_argument("--encoding", help="such as cp1251 (default: detected)")
    group.add_argument("--member", metavar="NAME", help="the file, sheet or matrix to read")
    group.add_argument(
        "--ignore-counts", dest="check_counts", action="store_false", help="accept wrong declared counts"
    )


def reading_options(arguments: Namespace) -> dict[str, Any]:
    given = {name: value for name, value in vars(arguments).items() if value is not None}
    options = {item.name: given[item.name] for item in fields(ReadOptions) if item.name in given and item.name != "by"}
    return {"directed": arguments.directed, "vertices": arguments.vertices, **options}


def graph_from(source: str, arguments: Namespace) -> Graph:
    if arguments.pooled:
        raise InputError("--pooled needs --by, to say which column names the groups")
    return read_graph(source, **reading_options(arguments))


def check_output(path: str | None) -> None:
    """Before any work, which may be long."""
    if path:
        if kind_of(path) == "html":
            check_installed()
        check_writable(path)


def seconds(text: str) -> float | str:
    return text if text == "paper" else float(text)


def add_resources(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("resources")
    group.add_argument("--threads", type=int, metavar="N", help="for one run (default: share all usable cores)")
    group.add_argument("--backend", choices=BACKENDS, default="auto")
    group.add_argument("--device", type=int, metavar="N", help="the GPU to use")


def add_search(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("limits (with none, a run ends when it stalls or after 60 s)")
    group.add_argument("--time-limit", type=seconds, metavar="S", help="seconds, or paper for max(100, n/100)")
    group.add_argument("--iterations", type=int, metavar="N", help="generations, or steps of the search")
    group.add_argument("--target", type=float, metavar="K", help="stop at a set this small or cheap, or at this reward")
    group.add_argument("--bound", action="store_true", help="prove a lower bound too, and stop if it is met")
    group = parser.add_argument_group("alternatives")
    group.add_argument("--alternatives", type=int, metavar="N", help="give so many distinct sets, the best first")
    group.add_argument("--disjoint", action="store_true", help="they must share no seed")
    add_resources(parser)
    for title, items in _option_groups().items():
        group = parser.add_argument_group(title, argument_default=SUPPRESS)
        for item in items:
            _add_option(group, item)


def _option_groups() -> dict[str, list[Field[Any]]]:
    """The algorithms' options, under the names of the algorithms that take them."""
    items = {item.name: item for algorithm in ALGORITHMS.values() for item in fields(algorithm.options)}
    groups = defaultdict(list)
    for item in items.values():
        takers = [name for name, algorithm in ALGORITHMS.items() if item.name in algorithm.option_names]
        groups[" and ".join(takers)].append(item)
    return groups


def _add_option(group: Any, item: Field[Any]) -> None:
    flag, text = item.name.replace("_", "-"), item.metadata.get("help", "")
    if item.default is True:
        group.add_argument(f"--no-{flag}", dest=item.name, action="store_false", help=f"do not {text}")
    elif item.default is False:
        group.add_argument(f"--{flag}", action="store_true", help=text)
    elif isinstance(item.default, tuple):
        group.add_argument(f"--{flag}", type=lambda text: text.split(","), action="extend", metavar="A,B", help=text)
    else:
        kind = next(each for each in (float, int, str) if each is item.type or each in get_args(item.type))
        text += "" if item.default is None else f" (default: {item.default})"
        group.add_argument(f"--{flag}", type=kind, metavar={float: "F", int: "N", str: "TEXT"}[kind], help=text)


def algorithm_options(arguments: Namespace) -> dict[str, Any]:
    names = [item.name for items in _option_groups().values() for item in items]
    return {name: getattr(arguments, name) for name in names if name in arguments}


def search_options(arguments: Namespace) -> dict[str, Any]:
    names = ("time_limit", "iterations", "target", "bound", "threads", "backend", "alternatives", "disjoint")
    return {name: getattr(arguments, name) for name in names}
