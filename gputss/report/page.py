"""One self-contained HTML page."""

from base64 import b64encode
from pathlib import Path
from typing import Any

from ..batch import Batch
from ..errors import require
from ..version import __version__
from .tables import display_table, remarks


def rendered(template: str, **content: Any) -> str:
    jinja = require("jinja2", "report", "an HTML page")
    environment = jinja.Environment(
        loader=jinja.FileSystemLoader(Path(__file__).with_name("templates")), autoescape=True
    )
    return environment.get_template(template).render(**content, version=__version__)


def image(svg: bytes) -> str:
    return "data:image/svg+xml;base64," + b64encode(svg).decode()


def as_html(batch: Batch) -> str:
    from ..batch.contests import contests, sweeps
    from .plots import plot_contest, plot_overview, plot_sweep

    found = contests(batch.results)
    algorithms = dict.fromkeys(name for contest in found for name in contest.by_algorithm)
    colour_of = {name: f"C{position % 10}" for position, name in enumerate(algorithms)}
    return rendered(
        "batch.html",
        table=display_table(batch),
        runs=len(batch),
        remarks=remarks(batch),
        plots=[(contest, image(plot_contest(contest, colour_of))) for contest in found],
        overview=image(plot_overview(found, colour_of)) if len(algorithms) > 1 else None,
        sweeps=[(sweep, image(plot_sweep(sweep, colour_of))) for sweep in sweeps(found)],
    )
