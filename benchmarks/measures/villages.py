"""A field study's whole command, and what its sets reach."""

import json
from pathlib import Path

import pandas as pd

from gputss.datasets.synthetic import clustered_edges

from ..case import Case, Figures
from .timing import in_fresh_process


def _ties(case: Case, copies: int) -> Path:
    """In a tiny run there is no file, and one village is made up."""
    made_up = pd.DataFrame(clustered_edges(30, 90), columns=["hh_from", "hh_to"]).assign(village=1)
    ties = pd.read_csv(case.path) if case.path else made_up
    copied = [ties.assign(village=ties.village + copy * ties.village.max()) for copy in range(copies)]
    pd.concat(copied).to_csv(path := case.out / "ties.csv", index=False)
    return path


def command(case: Case, flags: str, copies: int = 1) -> Figures:
    """`copies` repeats every village under a new name."""
    output = case.out / "field.json"
    words = ["solve", str(_ties(case, copies)), "--by", "village", *flags.split(), "--output", str(output)]
    figures = in_fresh_process(
        f"import gputss.cli\nbegan = time.perf_counter()\nassert not gputss.cli.main({words})\n"
        "figures = dict(seconds=time.perf_counter() - began)"
    )
    record = json.loads(output.read_text())
    results = list(record.get("groups", {"pooled": record}).values())
    # Adding up the ends gives an interval that is wider than it need be.
    reach = [sum(each) for each in zip(*([result["reward"], *result["interval"]] for result in results), strict=True)]
    return figures | {"seeds": sum(result["size"] for result in results), "reach": reach}
