"""gputss leaves the user's process as it found it."""

import random
import threading

import pytest

import gputss
from gputss.cli import main

STATE = """
import csv, locale, logging, os, random, signal, sys, warnings
import igraph, matplotlib, matplotlib.figure, numba, numpy as np, pandas, scipy.stats, scipy.sparse.csgraph

def state():
    return {
        "random": random.getstate(),
        "numpy": (np.random.get_state()[1].tolist(), np.geterr(), np.get_printoptions()),
        "numba": {name: value for name, value in vars(numba.config).items() if name.isupper()},
        "matplotlib": {name: matplotlib.rcParams._get(name) for name in matplotlib.rcParams},
        "warnings": list(warnings.filters),
        "logging": (logging.root.level, list(logging.root.handlers), list(logging.getLogger("gputss").handlers)),
        "signals": [signal.getsignal(each) for each in (signal.SIGINT, signal.SIGTERM)],
        "system": (list(sys.path), dict(os.environ), os.getcwd(), sys.getrecursionlimit(), sys.getswitchinterval()),
        "text": (csv.field_size_limit(), locale.setlocale(locale.LC_ALL)),
    }

os.chdir(sys.argv[1])
before = state()
import gputss.cli
open("mine.py", "w").write("def greedy(search): return search.decode(search.degree)")
open("g.csv", "w").write("from,to\\na,b\\nb,c\\n")
for line in ["solve g.csv -o page.html", "batch example -a mdg -a mine:greedy --out runs", "report runs -o plots.pdf"]:
    assert gputss.cli.main(line.split()) == 0
print([name for name, value in state().items() if value != before[name]])
"""


@pytest.mark.thorough
def test_no_setting_of_the_process_changes(python, tmp_path):
    outcome = python("-c", STATE, tmp_path)
    assert outcome.out.splitlines()[-1] == "[]", outcome.err


def test_numba_still_compiles_other_peoples_classes():
    import numba

    @numba.experimental.jitclass([("count", numba.int64)])
    class Counter:
        def __init__(self):
            self.count = 3

    assert Counter().count == 3


def test_drawing_neither_replaces_nor_uses_igraphs_generator(tmp_path):
    igraph = pytest.importorskip("igraph")
    own = random.Random(1)
    igraph.set_random_number_generator(own)
    try:
        before = own.getstate()
        gputss.write_cascade([(1, 2), (2, 3)], [2], tmp_path / "page.html")
        assert own.getstate() == before
        igraph.Graph.Erdos_Renyi(10, 0.5)
        assert own.getstate() != before
    finally:
        igraph.set_random_number_generator(random)


def test_the_command_line_runs_on_any_thread(capsys):
    statuses = []
    thread = threading.Thread(target=lambda: statuses.append(main(["info", "example"])))
    thread.start()
    thread.join()
    assert statuses == [0]


HELPER = """
import os, subprocess, sys
os.chdir(sys.argv[1])
import gputss
from gputss.algorithms.search import rehearsal
from gputss.kernels.cache import cache_folder

def instead(command, **options):
    question = "from gputss.kernels.cache import cache_folder; print(cache_folder())"
    child = start([sys.executable, "-c", question], cwd=options["cwd"], env=options["env"])
    child.wait()
    return child

os.chdir(os.sep)
start, subprocess.Popen = subprocess.Popen, instead
rehearsal.compiling, rehearsal.usable_cores = lambda: "a kernel", lambda: 2
with rehearsal.rehearsing(gputss.Problem([(1, 2)]).numbered, 2) as start_helper:
    start_helper()
print(cache_folder())
"""


@pytest.mark.thorough
def test_a_relative_cache_is_one_folder_for_both_compiling_processes(python, tmp_path):
    helper, own = python("-c", HELPER, tmp_path, GPUTSS_CACHE="here", NUMBA_CACHE_DIR="").out.splitlines()
    assert helper == own and own.startswith(str(tmp_path / "here"))
