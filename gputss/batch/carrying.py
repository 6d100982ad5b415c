"""Carrying sets forward through a sweep of budgets. Runs are independent, so a larger budget may have found less."""

from collections.abc import Sequence

from ..result import Result


def carried_forward(best: Sequence[Result]) -> list[Result]:
    """For each run, the one whose set to show: itself, or a better one of a smaller budget for the same problem."""
    shown = list(best)
    leaders: dict[tuple[str, ...], Result] = {}
    with_budget = [place for place, run in enumerate(best) if run.budget is not None]
    for place in sorted(with_budget, key=lambda place: best[place].budget or 0):
        run = best[place]
        problem = (
            run.graph,
            run.thresholds,
            *(word for word in run.fingerprint.split() if not word.startswith("budget=")),
        )
        if problem not in leaders or run.reward >= leaders[problem].reward:
            leaders[problem] = run
        shown[place] = leaders[problem]
    return shown
