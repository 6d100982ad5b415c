"""What a measure is handed."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import gputss

from .instances import Instance, file_of
from .layouts import problem_of

Figures = dict[str, Any]


@dataclass
class Case:
    instance: Instance
    parts: dict[str, Any]
    """Arguments of `gputss.Problem`, beyond those that the instance brings."""
    data: Path
    out: Path
    """Where a measure may keep what lets it resume."""

    @cached_property
    def path(self) -> Path | None:
        """None for a generated graph."""
        return file_of(self.instance, self.data) if self.instance.file else None

    @cached_property
    def problem(self) -> gputss.Problem:
        problem = problem_of(self.instance, self.path).replace(**self.parts)
        return problem.renamed(self.instance.name, problem.thresholds)
