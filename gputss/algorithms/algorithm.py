"""What gputss needs to know about an algorithm in order to run it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any

from ..engine.run import Run
from ..errors import InputError, suggestion
from ..goals import GOALS
from ..kernels.arrays import Vertices
from ..problem import Problem
from .paper import reverse

UNCERTAINTY = frozenset({"uncertainty"})
PARTIAL_OR_UNCERTAIN = UNCERTAINTY | {goal.feature for goal in GOALS.values()}
ALL_BUT_PLAIN = PARTIAL_OR_UNCERTAIN | {"costs", "weights", "forbidden seeds", "a limit on rounds"}
"""Features of a problem that several algorithms refuse."""


@dataclass(frozen=True)
class NoOptions:
    pass


@dataclass(frozen=True)
class Algorithm:
    find: Callable[[Run, Any], Vertices]
    """Takes the run and the options. Returns its own best set, even if the run is halted before it starts."""
    options: type = NoOptions
    """A dataclass that checks itself. Each field becomes a keyword of `solve` and a flag; see `option`."""
    iterative: bool = False
    uses_gpu: bool = False
    takes_initial: bool = False
    depends_on_threads: bool = False
    rehearses: bool = False
    """Whether its first run is long enough in compiling for a second process to help."""
    refuses: frozenset[str] = ALL_BUT_PLAIN
    """The features of a problem that it cannot take."""
    pruned: bool = False
    """Whether reverseMDG follows, as the suffix +rev asks."""
    strategy: Callable[..., Vertices] | None = None
    """What draws its ranking, if it is a random baseline."""
    name: str = ""
    source: str = ""
    """What it is, if its name does not say: the built-in algorithm behind a new name, or a digest of a function."""

    @property
    def option_names(self) -> list[str]:
        return [item.name for item in fields(self.options)]

    def configure(self, given: Mapping[str, Any], other_keywords: Iterable[str] = ()) -> Any:
        for name in given:
            if name not in self.option_names:
                hint = suggestion(name, [*self.option_names, *other_keywords])
                known = ", ".join(self.option_names) or "none"
                raise InputError(f"{self.name} has no option {name!r} (its options: {known}){hint}")
        return self.options(**given)

    def execute(self, run: Run, problem: Problem, given: Mapping[str, Any]) -> None:
        """Search until the run ends. `problem` is the run's, with the user's labels and units."""
        options = self.configure(given)
        fallback = None
        if self.pruned and self.iterative:
            fallback = reverse.prepare(run, keep_incumbent=getattr(options, "incumbent", False))
        found = self.find(run, options)
        run.offer(found)
        if self.pruned:
            run.offer(reverse.prune(run.problem, found, run.halt))
        run.fell_back = run.best is fallback
