"""`auto` on one thread against a pruned one-pass heuristic, given a multiple of the time that that one took."""

import gputss

from ..case import Case, Figures


def race(case: Case, rivals: list[str], factor: float) -> Figures:
    gputss.solve(case.problem, iterations=1, threads=1)
    rows = []
    for name in rivals:
        rival = gputss.solve(case.problem, algorithm=name, time_limit=1e6)
        ours = gputss.solve(case.problem, target=rival.size, time_limit=factor * rival.seconds, threads=1)
        multiple = round(ours.time_to_best / rival.seconds, 2)
        rows.append({"rival": name, "its": rival.size, "taken": rival.seconds, "ours": ours.size, "multiple": multiple})
    return {"rows": rows}
