"""The command line: argument parsing and printing only.

Results go to stdout; progress and warnings go to stderr. Bad input exits 2 with one line.
"""

import argparse
import logging
import os
import re
import signal
import sys
import threading
import traceback
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NoReturn

from ..errors import AlgorithmError, GputssError, InputError, suggestion
from ..text import printable
from ..version import __version__
from . import batch, doctor, inspect, simulate, solve
from .inputs import protect_inputs
from .status import BAD_INPUT, CRASHED, FAILED, INTERRUPTED


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        found = re.search(r"(?:unrecognized arguments:.*? (?=--)|invalid choice: ')([\w-]+)", message)
        raise InputError(f"{message} (see {self.prog} --help){suggestion(found[1], self._words()) if found else ''}")

    def _words(self) -> Iterator[str]:
        for action in self._actions:
            yield from (*action.option_strings, *(action.choices or ()))
            for command in action.choices.values() if isinstance(action.choices, dict) else ():
                yield from command._words() if isinstance(command, _Parser) else ()


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="gputss", description="Find the fewest seed vertices that activate a whole graph.")
    parser.add_argument("--version", action="version", version=f"gputss {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in (solve, inspect, simulate, batch, doctor):
        module.register(commands)
    return parser


def _with_weights_last(words: list[str]) -> list[str]:
    """In ``--weights g.csv`` the file is the graph, and not the name of a column."""
    for at, (word, following) in enumerate(pairwise(words)):
        is_graph = os.path.isfile(following) or following in ("-", "example") or following.startswith("snap:")
        if word == "--weights" and is_graph:
            return [*words[:at], *words[at + 1 :], word]
    return words


def main(argv: Sequence[str] | None = None) -> int:
    log, handler = logging.getLogger("gputss"), logging.StreamHandler()
    handler.setFormatter(logging.Formatter("gputss: %(message)s"))
    log.addHandler(handler)
    # A job scheduler's SIGTERM is handled as Ctrl-C is. Only the main thread may change a handler.
    previous = signal.getsignal(signal.SIGTERM) if threading.current_thread() is threading.main_thread() else None
    if previous is not None:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        arguments = _parser().parse_args(_with_weights_last(sys.argv[1:] if argv is None else list(argv)))
        protect_inputs(arguments)
        status = int(arguments.command(arguments))
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (GputssError, OSError, MemoryError, UnicodeError) as error:
        cause = "out of memory" if isinstance(error, MemoryError) else printable(" ".join(str(error).splitlines()))
        print(f"gputss: error: {cause}", file=sys.stderr)
        return FAILED if isinstance(error, AlgorithmError) else BAD_INPUT
    except KeyboardInterrupt:
        print("gputss: interrupted", file=sys.stderr)
        return INTERRUPTED
    except Exception:
        traceback.print_exc()
        print("gputss: internal error; please report it with the lines above", file=sys.stderr)
        return CRASHED
    finally:
        if previous is not None:
            signal.signal(signal.SIGTERM, previous)
        log.removeHandler(handler)
