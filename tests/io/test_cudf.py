"""When cuDF is asked to parse, with pandas standing in for it."""

import sys
from contextlib import contextmanager

import pandas as pd
import pytest
from fake_cupy import fake_cupy

import gputss
from gputss.backends.cuda import tables
from gputss.io.tables import text as parse

WORDS, NUMBERS = "ann,bob\nbob,cy\ncy,di\n", "1,2\n2,3\n3,4\n"


@pytest.fixture
def installed(monkeypatch):
    monkeypatch.setattr(parse, "GPU_BYTES", 0)
    monkeypatch.setattr(parse, "KERNEL_BYTES", 0)
    monkeypatch.setattr(parse, "find_spec", lambda name: True)


@pytest.fixture
def devices(installed, monkeypatch):
    used = []

    @contextmanager
    def cudf_on(number):
        used.append(number)
        yield pd

    monkeypatch.setattr(parse, "cudf_on", cudf_on)
    return used


def test_the_scanner_comes_first(devices, write):
    assert gputss.read_graph(write(NUMBERS)).num_edges == 3 and devices == []
    assert gputss.read_graph(write(WORDS)).num_edges == 3 and devices == [0]


@pytest.mark.parametrize(("backend", "expected"), [("cpu", []), ("auto", [1] * 6)])
def test_every_way_in_keeps_to_its_backend_and_device(devices, write, cli, backend, expected):
    path, chosen = write(WORDS), {"backend": backend, "device": 1}
    gputss.read_graph(path, **chosen)
    gputss.solve(path, algorithm="mdg", **chosen)
    gputss.solve_batch(path, algorithms="mdg", **chosen)
    gputss.spread_batch(path, [["ann"]], **chosen)
    for command in ("solve", "batch"):
        assert cli(command, path, "-a", "mdg", "--backend", backend, "--device", 1).status == 0
    assert devices == expected


def test_a_broken_cudf_falls_back_on_the_cpu(installed, write, monkeypatch):
    monkeypatch.setitem(sys.modules, "cupy", None)
    assert gputss.read_graph(write(WORDS)).labels == ["ann", "bob", "cy", "di"]


def test_importing_cudf_leaves_cupys_allocator_alone(tmp_path, monkeypatch):
    (tmp_path / "cudf.py").write_text("import cupy\ncupy.cuda.set_allocator('rmm')\nset_to = cupy.cuda.get_allocator()")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setitem(sys.modules, "cupy", cupy := fake_cupy([]))
    monkeypatch.setitem(sys.modules, "cudf", None)
    del sys.modules["cudf"]
    assert (tables.import_cudf().set_to, cupy.cuda.get_allocator()) == ("rmm", "pool")
