"""Progress bars on stderr, shown only on a terminal."""

import logging
import math
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ..batch import BatchProgress
from ..solve import Progress
from ..text import printable


@contextmanager
def _bar(layout: str) -> Iterator[Any]:
    from tqdm import tqdm
    from tqdm.contrib.logging import logging_redirect_tqdm

    bar = tqdm(total=1, bar_format=layout, leave=False, dynamic_ncols=True, miniters=0)
    with bar, logging_redirect_tqdm([logging.getLogger("gputss")]):
        yield bar


@contextmanager
def solve_bar(iterations: int | None) -> Iterator[Callable[[Progress], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    with _bar("{desc} |{bar}|") as bar:

        def show(progress: Progress) -> None:
            limit = "" if math.isinf(progress.time_limit) else f" of {progress.time_limit:g}"
            best = "starting" if progress.size is None else f"best {progress.value:,.10g}"
            done = max(progress.seconds / progress.time_limit, progress.iterations / iterations if iterations else 0)
            bar.n = min(done, 1)
            doing = f"iteration {progress.iterations:,}, {progress.seconds:.1f}{limit} s"
            bar.set_description_str(
                f"{best}, compiling {progress.compiling}" if progress.compiling else f"{best}, {doing}"
            )

        yield show


@contextmanager
def batch_bar() -> Iterator[Callable[[BatchProgress], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    with _bar("{desc}{n}/{total} runs |{bar}| {elapsed}{postfix}") as bar:

        def show(progress: BatchProgress) -> None:
            left = "?" if progress.seconds_left is None else bar.format_interval(progress.seconds_left)
            best = "" if progress.size is None else f", best {progress.size:,}"
            bar.set_description_str(
                f"{printable(progress.graph)[-40:]}{best}: " if progress.graph else "", refresh=False
            )
            bar.total = progress.total
            bar.set_postfix_str(
                f"{left} left" + (f", {progress.failed} failed" if progress.failed else ""), refresh=False
            )
            bar.update(progress.finished + progress.failed - bar.n)

        yield show


@contextmanager
def trials_bar(trials: int) -> Iterator[Callable[[int], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    with _bar("{n}/{total} trials |{bar}| {elapsed}, {remaining} left") as bar:
        bar.reset(trials)
        yield lambda done: bar.update(done - bar.n)


@contextmanager
def waiting_bar(doing: str) -> Iterator[None]:
    """The time so far, for work whose length is not known."""
    if not sys.stderr.isatty():
        yield
        return
    done = threading.Event()
    with _bar(doing + ", {elapsed}") as bar:

        def tick() -> None:
            while not done.wait(0.5):
                bar.refresh()

        (ticker := threading.Thread(target=tick, daemon=True)).start()
        try:
            yield
        finally:
            done.set()
            ticker.join()
