"""A batch's summary as a terminal table, CSV, LaTeX or an HTML page. Names stay text in each."""

from collections.abc import Callable

from ..batch import Batch
from .page import as_html
from .tables import as_csv, as_latex, as_text

RENDERERS: dict[str, Callable[[Batch], str]] = {"text": as_text, "csv": as_csv, "latex": as_latex, "html": as_html}
SUFFIXES = {"": "text", ".txt": "text", ".csv": "csv", ".tex": "latex", ".html": "html", ".htm": "html"}
