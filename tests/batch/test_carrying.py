"""A sweep in which the run with a larger budget found less."""

from dataclasses import replace

import pandas as pd
import pytest

import gputss
from gputss.batch.export import export
from gputss.report.figures import figures


@pytest.fixture
def fallen():
    problems = [gputss.Problem("example", budget=budget) for budget in (10, 20, 30)]
    batch = gputss.solve_batch(problems, algorithms="degree")
    other = gputss.solve(gputss.Problem("example", budget=20, costs="degree"), algorithm="degree")
    batch.results[1] = replace(batch[1], reward=batch[0].reward - 1)
    batch.results.append(other)
    return batch


def test_the_export_has_the_better_set_and_says_whose_it_is(fallen, tmp_path):
    paths = export(fallen, tmp_path)
    best, runs = pd.read_csv(tmp_path / "best.csv"), pd.read_csv(tmp_path / "runs.csv")
    assert paths[1].read_text() == paths[0].read_text() != paths[2].read_text()
    assert best["budget"].tolist() == [10, 20, 30, 20] and best["carried_from"].fillna(0).tolist() == [0, 10, 0, 0]
    assert best["reward"][1] == best["reward"][0] == runs["reward"][1] + 1


def test_the_plot_never_falls_and_marks_the_set_that_it_carries(fallen):
    ((_, figure),) = figures(fallen).sweeps
    line, mark = figure.axes[0].lines
    assert list(line.get_ydata()) == sorted(line.get_ydata()) and mark.get_xydata().tolist() == [[20, fallen[0].reward]]
