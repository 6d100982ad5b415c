"""One self-contained HTML page."""

from base64 import b64encode
from importlib.resources import files

from ..batch import Batch
from ..errors import require
from ..version import __version__
from .tables import display_table, remarks


def as_html(batch: Batch) -> str:
    from ..batch.statistics import contests, sweeps
    from .plots import plot_contest, plot_overview, plot_sweep

    jinja = require("jinja2", "report", "an HTML report")
    found = contests(batch.results)
    algorithms = dict.fromkeys(name for contest in found for name in contest.by_algorithm)
    colour_of = {name: f"C{position % 10}" for position, name in enumerate(algorithms)}
    template = jinja.Environment(autoescape=True).from_string(
        files(__package__).joinpath("page.html").read_text("utf-8")
    )
    return template.render(
        table=display_table(batch),
        runs=len(batch),
        remarks=remarks(batch),
        plots=[(contest, b64encode(plot_contest(contest, colour_of)).decode()) for contest in found],
        overview=b64encode(plot_overview(found, colour_of)).decode() if len(algorithms) > 1 else None,
        sweeps=[(sweep[0], b64encode(plot_sweep(sweep, colour_of)).decode()) for sweep in sweeps(found)],
        version=__version__,
    )
