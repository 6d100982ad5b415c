"""One self-contained HTML page."""

from base64 import b64encode
from pathlib import Path
from typing import Any

from ..batch import Batch
from ..comparison import across_groups
from ..errors import require
from ..version import __version__
from .tables import display_table, remarks


def rendered(template: str, **content: Any) -> str:
    jinja = require("jinja2", "report", "an HTML page")
    environment = jinja.Environment(
        loader=jinja.FileSystemLoader(Path(__file__).with_name("templates")), autoescape=True
    )
    return environment.get_template(template).render(**content, version=__version__)


def image(figure: Any) -> str:
    """A Matplotlib figure as the source of an <img>."""
    from .plots import saved

    return "data:image/svg+xml;base64," + b64encode(saved(figure, "svg")).decode()


def as_html(batch: Batch, against: str | None = None) -> str:
    from . import comparisons
    from .figures import figures

    across = across_groups(batch)
    table, drawn = display_table(batch, against), figures(batch)
    return rendered(
        "batch.html",
        table=table,
        comparisons=[comparisons.display_table(each) for each in across],
        comparison_plot=image(comparisons.plot(across)) if across else None,
        against=against,
        runs=len(batch),
        remarks=remarks(batch),
        plots=[(contest, image(figure)) for contest, figure in drawn.contests],
        overview=None if drawn.overview is None else image(drawn.overview),
        sweeps=[(sweep, image(figure)) for sweep, figure in drawn.sweeps],
    )
