"""Run suites of benchmarks and print their tables. The same command resumes. With no suite, list them."""

import argparse
import logging
import sys
from pathlib import Path

import gputss

from . import pages, tables
from .runner import Options, run
from .suite import Suite, all_suites


def parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help="names, or all for those that the manual shows")
    parser.add_argument("--data", type=Path, default=Path("benchmark-data"), help="default: %(default)s")
    parser.add_argument("--out", type=Path, default=Path("benchmark-runs"), help="default: %(default)s")
    parser.add_argument("--only", nargs="+", default=(), metavar="INSTANCE")
    parser.add_argument("--scale", type=float, default=1, metavar="F", help="multiply all time limits")
    parser.add_argument("--tiny", action="store_true", help="a few moments on a made-up graph, to see that it works")
    parser.add_argument("--publish", action="store_true", help="keep the results, and rewrite the manual's tables")
    return parser


def chosen_suites(names: list[str], only: tuple[str, ...]) -> list[Suite]:
    suites = all_suites()
    if names == ["all"]:
        shown = [suite for suite in suites.values() if suite.name in pages.suites_shown()]
        having = [suite for suite in shown if any(each.instance.name in only for each in suite.declared_cases())]
        return having or shown
    if unknown := [name for name in names if name not in suites]:
        raise gputss.InputError(f"there is no suite {unknown[0]!r}: use {', '.join(suites)}")
    return [suites[name] for name in names]


def main(words: list[str]) -> int:
    arguments = parser().parse_args(words)
    options = Options(arguments.data, arguments.out, tuple(arguments.only), arguments.scale, arguments.tiny)
    try:
        if arguments.publish and (options.only or options.tiny or options.scale != 1):
            raise gputss.InputError("--publish is for whole suites, as they are declared")
        if options.tiny:
            print(
                "benchmarks: every instance is replaced by a made-up graph, so the figures mean nothing",
                file=sys.stderr,
            )
        for suite in chosen_suites(arguments.suites, options.only):
            results = run(suite, options)
            print(*(tables.markdown(suite, name, results) for name in suite.tables), sep="\n\n", end="\n\n", flush=True)
            if arguments.publish:
                pages.keep(suite, results)
    except gputss.GputssError as error:
        print(f"benchmarks: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("benchmarks: interrupted; the same command resumes", file=sys.stderr)
        return 130
    if arguments.publish:
        pages.rewrite()
    elif not arguments.suites:
        print(*(f"{suite.name:<15}{suite.about}" for suite in all_suites().values()), sep="\n")
    return 0


if __name__ == "__main__":
    logging.getLogger("gputss").setLevel(logging.ERROR)
    sys.exit(main(sys.argv[1:]))
