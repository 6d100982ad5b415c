"""The kinds of round that the search chooses among."""

from typing import NamedTuple


class Recipe(NamedTuple):
    """Some drift passes, then one full pass."""

    drifts: int
    tries: int
    """Candidates for each seed in the full pass; with 0 it only prunes."""
    greed: float = 3.0
    all_seeds: bool = False
    """Whether the full pass also moves the seeds that own a small fort."""
    bold: bool = False
    """Whether each candidate's avalanche is followed to its end."""


HARVEST = Recipe(drifts=4, tries=0)
"""Pays on large graphs: drifting builds up slack, and a plain prune collects it without spending any on swaps."""
IGNITE = Recipe(drifts=1, tries=16)
"""Pays where a few thousand seeds decide whether the bulk activates, as on collaboration graphs."""
BOLD = Recipe(drifts=0, tries=32, all_seeds=True, bold=True)
"""Pays where all seeds serve one large cascade, as on social graphs."""
ROAM = Recipe(drifts=0, tries=4, greed=0.0, all_seeds=True)
"""Pays where cascades stay local: an unbiased random walk over sets of equal size."""
