"""What the benchmarks share: finding graphs in a data folder, timing, and printing tables."""

import argparse
import logging
import re
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import gputss
from gputss.datasets.catalog import recognise

logging.getLogger("gputss").setLevel(logging.ERROR)

TIMED_READ = "began = time.perf_counter(); graph = gputss.read_graph({path!r}); took = time.perf_counter() - began\n"


def data_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="a folder of graph files; the paper's are recognised by their counts")
    parser.add_argument("--graphs", nargs="+", metavar="NAME", help="only these")
    return parser


def find_graphs(folder: Path, only: Sequence[str] | None = None) -> dict[str, tuple[Path, gputss.Graph]]:
    """Files and graphs by name, smallest first."""
    found = {}
    for path in sorted(filter(Path.is_file, folder.iterdir())):
        try:
            graph = gputss.read_graph(path)
        except gputss.InputError as error:
            print(f"skipped {error}", file=sys.stderr)
            continue
        known = recognise(graph.num_vertices, graph.num_edges)
        name = known.name if known else path.name.partition(".")[0]
        if not only or name in only:
            found[name] = path, replace(graph, name=name)
    return dict(sorted(found.items(), key=lambda item: item[1][1].num_vertices))


def warm_up() -> None:
    """Compile or load the kernels, so that no measurement includes that."""
    gputss.solve("example", iterations=40, threads=2)
    gputss.solve("example", algorithm="fastbrkga+rev", iterations=1)


def fastest(action: Callable[[], Any], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        action()
        times.append(time.perf_counter() - began)
    return min(times)


def in_fresh_process(code: str) -> tuple[str, float]:
    """What some code prints, and its process's peak memory in MB. It needs Linux."""
    code = f"import gputss, time\n{code}\nprint(open('/proc/self/status').read())"
    output = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    return output.partition("Name:")[0].strip(), int(re.findall(r"VmHWM:\s*(\d+)", output)[0]) * 1024 / 1e6


def print_row(*cells: Any) -> None:
    def text(cell: Any) -> str:
        return "" if cell is None else cell if isinstance(cell, str) else f"{cell:,.1f}".removesuffix(".0")

    print("| " + " | ".join(map(text, cells)) + " |", flush=True)


def print_header(*names: str) -> None:
    print_row(*names)
    print("|---|" + "--:|" * (len(names) - 1))
