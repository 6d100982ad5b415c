"""A batch's summary as a terminal table, CSV, LaTeX or an HTML page. Names stay text in each."""

from collections.abc import Callable

from ..batch import Batch
from .page import as_html
from .tables import as_csv, as_latex, as_text

RENDERERS: dict[str, Callable[[Batch, str | None], str]] = {
    "text": as_text,
    "csv": as_csv,
    "latex": as_latex,
    "html": as_html,
}
"""Each takes the name of the algorithm that the others are tested against, or None for the best."""
PICTURES = ("pdf", "svg", "png")
SUFFIXES = {"": "text", ".txt": "text", ".csv": "csv", ".tex": "latex", ".html": "html", ".htm": "html"}
SUFFIXES |= {f".{kind}": kind for kind in PICTURES}
