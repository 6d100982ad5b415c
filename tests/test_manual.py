"""The manual's examples run, and its reference leaves nothing out."""

import doctest
import inspect
import re
from pathlib import Path

import pytest
from page_examples import run_examples

import gputss

ROOT = Path(__file__).parents[1]
PUBLIC = {name: getattr(gputss, name) for name in gputss.__all__ if name not in ("__version__", "datasets")}
PUBLIC |= {name: getattr(gputss.datasets, name) for name in gputss.datasets.__all__}
GUIDES = ["usage", "problems", "rounds", "uncertainty", "bounds", "batches", "own-algorithms"]
TUTORIALS = sorted(f"tutorials/{page.stem}" for page in ROOT.glob("docs/tutorials/*.md"))


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_is_in_the_reference_with_its_parameters(name):
    public = PUBLIC[name]
    assert f"::: {public.__module__}.{name}\n" in (ROOT / "docs" / "api.md").read_text("utf-8")
    if inspect.isfunction(public) and (parameters := inspect.signature(public).parameters):
        described, raises, _ = inspect.getdoc(public).partition("Raises\n")
        listed = ", ".join(re.findall(r"^\w+(?:, \w+)*$", described, re.MULTILINE)).split(", ")
        assert raises and set(parameters) <= set(listed)


@pytest.mark.thorough
@pytest.mark.parametrize("name", PUBLIC)
def test_a_docstrings_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example, report = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, {}, name, None, None), []
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example, out=report.append)
    assert tried and not failed, "".join(report)


@pytest.mark.thorough
@pytest.mark.parametrize("page", [*TUTORIALS, *GUIDES])
def test_a_pages_examples_run(page, tmp_path):
    text = (ROOT / "docs" / f"{page}.md").read_text("utf-8")
    # Tests download nothing, and need no long runs.
    text = re.sub(r"time_limit=\d\d+", "time_limit=2", text.replace("snap:CA-CondMat", "example"))
    assert run_examples(text, tmp_path)
    if page in TUTORIALS:
        assert all((tmp_path / picture).stat().st_size for picture in re.findall(r"!\[.*\]\((.*)\)", text))


def test_the_citation_and_the_changelog_have_this_version():
    assert f"version: {gputss.__version__}\n" in (ROOT / "CITATION.cff").read_text()
    assert f"## {gputss.__version__}\n" in (ROOT / "docs" / "changelog.md").read_text("utf-8")
