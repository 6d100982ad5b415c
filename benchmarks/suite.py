"""A suite, as its file in suites/ declares it: cases, what is measured on each, and tables of the outcome."""

import tomllib
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import gputss

from .instances import Instance, all_instances

FOLDER = Path(__file__).with_name("suites")


class Declared(NamedTuple):
    """One case."""

    instance: Instance
    problem: dict[str, Any]
    """Arguments of `gputss.Problem`."""
    settings: dict[str, Any]


@dataclass(frozen=True)
class Suite:
    name: str
    about: str
    cases: list[dict[str, Any]]
    """Each has instances or a `set` of them, perhaps problems to cross them with, and settings of its own."""
    measurements: dict[str, dict[str, Any]]
    """Settings that win over a case's. `measure` names the function, as MODULE.FUNCTION in measures/."""
    tables: dict[str, dict[str, Any]]
    settings: dict[str, Any] = field(default_factory=dict)
    """For all cases."""
    tiny: dict[str, Any] = field(default_factory=dict)
    """Settings that win over all others in a tiny run."""

    def declared_cases(self, tiny: bool = False) -> list[Declared]:
        """A tiny run takes the first of each block."""
        instances, found = all_instances(), []
        for block in self.cases:
            settings = self.settings | block
            named, set_name = settings.pop("instances", []), settings.pop("set", None)
            chosen = [each for each in instances.values() if each.set == set_name] + [instances[name] for name in named]
            if not chosen:
                raise gputss.InputError(
                    f"the suite {self.name} has cases without instances; is there a set {set_name!r}?"
                )
            crossed = list(product(chosen, settings.pop("problems", [{}])))
            found += [Declared(instance, problem, settings) for instance, problem in crossed[: 1 if tiny else None]]
        return found


def all_suites() -> dict[str, Suite]:
    return {
        path.stem: Suite(path.stem, **tomllib.loads(path.read_text("utf-8"))) for path in sorted(FOLDER.glob("*.toml"))
    }
