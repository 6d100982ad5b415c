import networkx as nx
import numpy as np
import pandas as pd
import pytest

import gputss
from gputss import InputError

PATH = gputss.as_graph(nx.path_graph(5))
LETTERS = gputss.as_graph(nx.path_graph("abcde"))
MASK = np.array([False, False, True, False, True])


@pytest.mark.parametrize(
    ("content", "column"),
    [
        ("id,out\n0,0\n1,0\n2,1\n3,0\n4,1\n", ""),
        ("out,id\nyes,4\nno,3\nYes,2\nno,1\nno,0\n", ""),
        ("id,out,age\n0,,30\n1,,31\n2,x,32\n3,,33\n4,x,34\n", ":out"),
        ("id,out\n0,2\n1,2\n2,1\n3,2\n4,1\n", ":out=1"),
        ("method,node\nours,2\nours,4\ntheirs,0\ntheirs,1\n", ":method=ours"),
        ("0\n0\n1\n0\n1\n", ":mask"),
        ("chosen\nno\nno\nyes\nno\nyes\n", ""),
        ("2\n4\n", ""),
    ],
)
def test_a_file_may_hold_labels_or_flags(write, content, column):
    assert sorted(gputss.Problem(PATH, forbidden=f"{write(content)}{column}").forbidden) == [2, 4]


@pytest.mark.parametrize(
    ("content", "column", "message"),
    [
        ("0\n0\n1\n0\n1\n", "", "be a mask"),
        ("id,out\n0,2\n1,2\n2,1\n3,2\n4,1\n", ":out", "which value means yes, as in .*:out=1"),
        ("id,out\n0,2\n1,2\n2,1\n3,2\n4,1\n", ":out=3", "no row has '3'"),
        ("id,out,lead\n0,0,1\n1,0,0\n2,1,0\n3,0,0\n4,1,0\n", "", "FILE:COLUMN"),
    ],
)
def test_a_file_that_could_hold_either_stops(write, content, column, message):
    with pytest.raises(InputError, match=message):
        gputss.read_seeds(f"{write(content)}{column}", PATH)


def test_stata_says_which_number_is_yes(tmp_path):
    table = pd.DataFrame({"id": range(5), "out": 2 - MASK})
    table.to_stata(tmp_path / "people.dta", write_index=False, value_labels={"out": {1: "Yes", 2: "No"}})
    assert gputss.read_seeds(tmp_path / "people.dta", PATH) == [2, 4]


@pytest.mark.parametrize(
    "given",
    [
        MASK,
        MASK.tolist(),
        pd.Series(MASK)[::-1],
        dict(enumerate(MASK)),
        {2: 1, 3: 0, 4: "yes"},
        {2: 0.5, 4: 7},
        pd.Series([2, 4]),
    ],
)
def test_a_program_may_give_labels_or_flags_wherever_a_set_is_taken(given):
    assert gputss.Problem(PATH, required=given).required.tolist() == [2, 4]
    assert gputss.verify(PATH, given).cost == gputss.simulate(PATH, [given], 1)[0].size == 2
    assert gputss.spread_batch(PATH, [given], "constant:2")[0].activated == 3


def test_zeros_and_ones_are_flags_only_where_they_cannot_be_labels():
    assert gputss.Problem(LETTERS, required=MASK.astype(int)).required.tolist() == [2, 4]
    assert gputss.Problem(PATH, required=[0, 1]).required.tolist() == [0, 1]
    for given in (MASK.astype(int), pd.Series(MASK.astype(int))):
        with pytest.raises(InputError, match="labels, or a flag for each vertex"):
            gputss.verify(PATH, given)
    with pytest.raises(InputError, match="each of the 5 vertices, not 3"):
        gputss.verify(PATH, MASK[:3])
