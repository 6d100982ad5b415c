"""Taking a suite's measurements, each of which is stored as soon as it is done."""

import hashlib
import importlib
import inspect
import json
import os
import platform
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numba

import gputss
import gputss.kernels

from .case import Case, Figures
from .suite import Declared, Suite

FORMAT_VERSION = 1
DEFAULT_MEASURE = "solving.solve"
TINY = {"seconds": 0.1, "seeds": 1}
TINY_INSTANCE = {"layout": "synthetic:300", "file": ""}

Results = dict[str, Any]


class Options(NamedTuple):
    data: Path
    out: Path
    only: tuple[str, ...] = ()
    scale: float = 1
    tiny: bool = False


def run(suite: Suite, options: Options) -> Results:
    declared = suite.declared_cases(options.tiny)
    if options.only:
        declared = [each for each in declared if each.instance.name in options.only]
    if not declared:
        raise gputss.InputError(f"the suite {suite.name} has none of {', '.join(options.only)}")
    _check_settings(suite, declared)
    _claim(options.out)
    cases = []
    for number, each in enumerate(declared, 1):
        print(f"{suite.name}, {number} of {len(declared)}: {each.instance.name}", each.problem or "", file=sys.stderr)
        cases.append(_measured(suite, each, options))
    return {"format_version": FORMAT_VERSION, "machine": machine(), "cases": cases}


def _check_settings(suite: Suite, declared: list[Declared]) -> None:
    """A misspelt setting would be passed over, and its case run without it."""
    measures = [measure_named(own.get("measure", DEFAULT_MEASURE)) for own in suite.measurements.values()]
    known = {"skip", *re.findall(r"\w+", str(suite.tables))}
    known.update(*(inspect.signature(measure).parameters for measure in measures))
    if unknown := sorted({key for each in declared for key in each.settings} - known):
        raise gputss.InputError(f"the suite {suite.name} sets {unknown[0]!r}, which no measure or table uses")


def _claim(out: Path) -> None:
    """Stored figures are reused only by the code and the machine that made them."""
    sources = [*Path(gputss.__file__).parent.rglob("*.py"), *Path(gputss.kernels.__file__).parent.rglob("*.py")]
    sources += Path(__file__).with_name("measures").glob("*.py")
    digest = hashlib.sha256(b"".join(sorted({path.read_bytes() for path in sources}))).hexdigest()
    stamp, path = f"{machine()}\n{digest}\n", out / "made-by.txt"
    if path.exists() and path.read_text() != stamp:
        raise gputss.InputError(f"{out} has runs of other code or another machine: delete it, or give another --out")
    out.mkdir(parents=True, exist_ok=True)
    path.write_text(stamp)


def _measured(suite: Suite, declared: Declared, options: Options) -> dict[str, Any]:
    instance = declared.instance._replace(**TINY_INSTANCE) if options.tiny else declared.instance
    case = Case(instance, declared.problem, options.data, options.out)
    record = {"name": instance.name, "problem": declared.problem, **declared.settings}
    if options.scale != 1 and "seconds" in record:
        record["seconds"] *= options.scale
    record |= _stored(_counts, case, {})
    for name, own in suite.measurements.items():
        if name in declared.settings.get("skip", ()):
            continue
        measure = measure_named(own.get("measure", DEFAULT_MEASURE))
        taken = inspect.signature(measure).parameters
        settings = {key: value for key, value in declared.settings.items() if key in taken} | own
        settings.pop("measure", None)
        if options.tiny:
            settings |= {key: value for key, value in (TINY | suite.tiny).items() if key in taken}
        if options.scale != 1 and "seconds" in settings:
            settings["seconds"] *= options.scale
        record[name] = _stored(measure, case, settings)
    return record


def measure_named(name: str) -> Callable[..., Figures]:
    module, _, function = name.partition(".")
    return getattr(importlib.import_module(f"{__package__}.measures.{module}"), function)


def _counts(case: Case) -> Figures:
    return {"vertices": case.problem.graph.num_vertices, "edges": case.problem.graph.num_edges}


def _stored(measure: Callable[..., Figures], case: Case, settings: dict[str, Any]) -> Figures:
    key = json.dumps([measure.__module__, measure.__name__, case.instance, case.parts, settings, gputss.__version__])
    path = case.out / "figures" / f"{hashlib.sha256(key.encode()).hexdigest()[:24]}.json"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(".tmp")
        unfinished.write_text(json.dumps(measure(case, **settings)))
        unfinished.replace(path)
    return json.loads(path.read_text())


def machine() -> str:
    processor = platform.processor() or platform.machine()
    with suppress(OSError, IndexError):
        processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    python = ".".join(platform.python_version_tuple()[:2])
    return (
        f"{os.cpu_count()} logical cores ({processor}), "
        f"with gputss {gputss.__version__}, Python {python} and Numba {numba.__version__}"
    )
