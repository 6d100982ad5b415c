"""The covering program in whole numbers.

On a large program HiGHS spends seconds in steps that look at no clock. Such a program is therefore solved by running
this file as a process, which can be killed; for that it imports nothing from the package.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import highspy
import numpy as np

LARGE_ENTRIES = 20_000
POLL_SECONDS = 0.05
START_SECONDS = 0.5
"""Kept back for the process to start and to answer."""
TOLERANCE = 1e-4
FINEST = 1e6
MOST_TIES = 10
"""Covers within one step of the cost to beat are ruled out one at a time, but only so many."""

Rows = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]
"""The starts, columns and entries of a matrix in CSR form, and each row's demand."""
Outcome = tuple[int, list[np.ndarray]]


class Model(highspy.Highs):
    """A vertex of infinite cost must not be a seed."""

    def __init__(self, cost: np.ndarray, should_stop: Callable[[], bool]) -> None:
        super().__init__()
        size, allowed = len(cost), np.isfinite(cost)
        self.silent()
        self.setOptionValue("threads", 1)
        self.addVars(size, np.zeros(size), allowed.astype(float))
        self.changeColsCost(size, np.arange(size, dtype=np.int32), np.where(allowed, cost, 0))
        errors: list[Exception] = []
        self._errors = errors
        for event in (self.cbSimplexInterrupt, self.cbMipInterrupt):
            self.listen(event, lambda event: event.interrupt(bool(errors) or should_stop()))

    def listen(self, event: Any, listener: Callable[[Any], None]) -> None:
        """HiGHS may swallow a callback's error and return as if it had been stopped, so `optimise` raises it."""
        errors = self._errors

        def guarded(event: Any) -> None:
            try:
                listener(event)
            except Exception as error:
                errors.append(error)

        event.subscribe(guarded)

    def optimise(self) -> None:
        self.run()
        if self._errors:
            raise self._errors[0]

    def is_infeasible(self) -> bool:
        """Solve, and say whether there is no solution.

        HiGHS's presolve has wrongly said so (its issues 2446 and 3090), so that answer is sought again without it.
        """
        self.setOptionValue("presolve", "on")
        self.optimise()
        if self.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            self.setOptionValue("presolve", "off")
            self.clearSolver()
            self.optimise()
        return self.getModelStatus() == highspy.HighsModelStatus.kInfeasible

    def add_rows(self, rows: Rows) -> None:
        starts, columns, demand = rows[0][:-1].astype(np.int32), rows[1].astype(np.int32), rows[3].astype(float)
        upper = np.full(len(demand), highspy.kHighsInf)
        self.addRows(len(demand), demand, upper, len(columns), starts, columns, rows[2].astype(float))


def solve_integer(cost: np.ndarray, rows: Rows, beat: int, seconds: float, should_stop: Callable[[], bool]) -> Outcome:
    """A bound of at most `beat`, and covers that cost less, the cheapest last."""
    if len(rows[1]) < LARGE_ENTRIES:
        return _solve(cost, rows, beat, seconds, should_stop)
    question = pickle.dumps((cost, rows, beat, seconds - START_SECONDS))
    pipe = subprocess.PIPE
    with subprocess.Popen(
        [sys.executable, "-P", __file__], stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
    ) as child:
        try:
            assert child.stdin is not None
            child.stdin.write(question)
            while not should_stop():
                with suppress(subprocess.TimeoutExpired):
                    answer, complaint = child.communicate(timeout=POLL_SECONDS)
                    if child.returncode:
                        raise RuntimeError(f"HiGHS failed: {complaint.decode(errors='replace')[-300:]}")
                    return pickle.loads(answer)
        finally:
            child.kill()
    return 0, []


def _solve(cost: np.ndarray, rows: Rows, beat: int, seconds: float, should_stop: Callable[[], bool]) -> Outcome:
    # Past a million steps, HiGHS cannot tell one cost from the next.
    step, size = max(beat / FINEST, 1), len(cost)
    exact_cost, cost = cost, np.where(cost < beat, cost / step, np.inf)
    model, covers = Model(cost, should_stop), []
    model.add_rows(rows)
    everyone = np.arange(size, dtype=np.int32)
    model.changeColsIntegrality(size, everyone, np.full(size, highspy.HighsVarType.kInteger, np.uint8))
    model.addRow(0, beat / step - 1, size, everyone, np.nan_to_num(cost, posinf=0))
    model.setOptionValue("mip_rel_gap", 0.0)
    model.setOptionValue("time_limit", max(seconds, 0.01))
    model.listen(model.cbMipSolution, lambda event: covers.append(np.array(event.data_out.mip_solution)))
    if model.is_infeasible():
        return (beat, []) if step == 1 else _search_last_step(model, exact_cost, beat, step)
    if model.getSolution().value_valid:
        covers.append(np.array(model.getSolution().col_value))
    proved = model.getInfo().mip_dual_bound
    # What was proved holds only for covers below the cut-off.
    bound = int(np.ceil((min(proved, beat / step - 1) - TOLERANCE) * step)) if 0 < proved < np.inf else 0
    return bound, [np.flatnonzero(cover > 0.5).astype(np.uint32) for cover in covers]


def _search_last_step(model: Model, cost: np.ndarray, beat: int, step: float) -> Outcome:
    """No cover costs a whole step less than `beat`. Those that HiGHS cannot tell from it are added up exactly."""
    model.changeRowBounds(model.getNumRow() - 1, 0, beat / step + 1)
    for _ in range(MOST_TIES):
        if model.is_infeasible():
            return beat, []
        if not model.getSolution().value_valid:
            break
        cover = np.flatnonzero(np.array(model.getSolution().col_value) > 0.5)
        if cost[cover].sum() < beat:
            return int(beat - step), [cover.astype(np.uint32)]
        model.addRow(0, len(cover) - 1, len(cover), cover.astype(np.int32), np.ones(len(cover)))
    return int(beat - step), []


if __name__ == "__main__":
    parent = os.getppid()
    # If the parent is killed, nothing else would end this process.
    cost, rows, beat, seconds = pickle.load(sys.stdin.buffer)
    pickle.dump(_solve(cost, rows, beat, seconds, lambda: os.getppid() != parent), sys.stdout.buffer)
