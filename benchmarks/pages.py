"""The kept results, and the tables that the manual shows of them."""

import json
import re
from pathlib import Path

import gputss

from . import tables
from .runner import Results
from .suite import Suite, all_suites

ROOT = Path(__file__).parents[1]
KEPT = Path(__file__).with_name("results")
BLOCK = re.compile(r"(<!-- benchmarks: (?P<suite>[\w-]+)(?:\.(?P<table>\w+))? -->\n).*?(<!-- end -->)", re.DOTALL)
"""What stands between these two comments is rewritten."""


def all_pages() -> list[Path]:
    return [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def suites_shown() -> set[str]:
    return {found["suite"] for page in all_pages() for found in BLOCK.finditer(page.read_text("utf-8"))} - {"machine"}


def keep(suite: Suite, results: Results) -> None:
    """A line for each case, so that changes are easy to compare."""
    cases = ",\n".join(map(json.dumps, results["cases"]))
    (KEPT / f"{suite.name}.json").write_text(json.dumps(results | {"cases": []}).replace("[]", f"[\n{cases}\n]") + "\n")


def kept() -> dict[str, Results]:
    return {path.stem: json.loads(path.read_text()) for path in sorted(KEPT.glob("*.json"))}


def with_current_tables(text: str) -> str:
    suites, results = all_suites(), kept()

    def current(block: re.Match[str]) -> str:
        name = block["suite"]
        if block[0].count("<!-- benchmarks:") > 1:
            raise gputss.InputError(f"{block[1].strip()} lacks its <!-- end -->")
        if name == "machine":
            content = "; ".join(sorted({each["machine"] for each in results.values()})) + "."
        elif name in results:
            content = tables.markdown(suites[name], block["table"], results[name])
        else:
            content = "Not measured."
        return f"{block[1]}\n{content}\n\n{block[4]}"

    return BLOCK.sub(current, text)


def rewrite() -> None:
    for page in all_pages():
        page.write_text(with_current_tables(page.read_text("utf-8")), "utf-8")
