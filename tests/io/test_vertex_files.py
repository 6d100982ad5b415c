import networkx as nx
import pandas as pd
import pytest

import gputss
from gputss.problem.thresholds import resolve

RING = nx.cycle_graph(8)
PATH = nx.path_graph(3)


@pytest.mark.parametrize(
    "content",
    [
        "3\n5\n7\n",
        "3, 5, 7",
        "3 5\n7\n",
        "3.0\n5.0\n7.0\n",
        "Vertex\n3\n5\n7\n",
        "vertex\n3 \n 5\n\n7\n",
        "my choice\n3\n5\n7\n",
        ",0\n0,3\n1,5\n2,7\n",
        ",seed\n0,3\n1,5\n2,7\n",
        '"x"\n"1" 3\n"2" 5\n"3" 7\n',
        "Rank;NODE;Degree\n1;3;2\n2;5;2\n3;7;2\n",
        "Best seeds;\nscore;vertex\n0,5;3\n0,4;5\n0,1;7\n",
        "3,high\n5,high\n7,low\n",
        ",score\n3,0.5\n5,0.25\n7,0.1\n",
        "node,is_seed\n" + "".join(f"{v},{v in (3, 5, 7)}\n" for v in RING),
        "node,seed\n" + "".join(f"{v},{int(v in (3, 5, 7))}\n" for v in RING),
        "Vertex,Round\n3,0\n4,1\n5,0\n7,0\n",
    ],
)
def test_seeds(write, content):
    assert gputss.read_seeds(write(content), RING) == [3, 5, 7]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("0,3\n1,5\n2,7\n", "line 1: .*ambiguous"),
        ("a,b\n3,1\n5,1\n", "line 1: cannot tell which of 'a', 'b'"),
        ("node,chance\n" + "".join(f"{v},0.{v}\n" for v in RING), "lists every vertex"),
        ("seed\n3\n9\n", "line 3: .*no vertex labelled '9'"),
    ],
)
def test_faulty_seeds(write, content, message):
    with pytest.raises(gputss.InputError, match=message):
        gputss.read_seeds(write(content), RING)


def test_seeds_in_a_workbook(tmp_path):
    pd.Series([3, 5, 7]).to_excel(tmp_path / "seeds.xlsx")
    assert gputss.read_seeds(tmp_path / "seeds.xlsx", RING) == [3, 5, 7]


def test_a_number_and_its_text_are_kept_apart(write):
    graph = gputss.as_graph([(1, "1")])
    assert gputss.read_seeds(write('["1", 1]'), graph) == ["1", 1]
    with pytest.raises(gputss.InputError, match="either of two labels"):
        gputss.read_seeds(write("1\n"), graph)


@pytest.mark.parametrize(
    "content",
    [
        "0 1\n1 2\n2 1\n",
        "1 0\n2 1\n1 2\n",
        "THRESHOLD , Vertex\n1 , 0\n2,1 \n1,2\n",
        "vertex,threshold,note\n0,1,ok\n1,2,ok\n2,1,ok\n",
        "node,degree,threshold\n0,9,1\n1,9,2\n2,9,1\n",
        ",0\n0,1\n1,2\n2,1\n",
        ",who,need\n0,2,1\n1,1,2\n2,0,1\n",
        "0,2,1\n1,1,2\n2,0,1\n",
    ],
)
def test_thresholds(write, content):
    assert resolve(gputss.as_graph(PATH), write(content)).tolist() == [1, 2, 1]


def test_two_columns_that_could_be_the_thresholds_are_refused(write):
    with pytest.raises(gputss.InputError, match="line 1: cannot tell which column holds the thresholds"):
        resolve(gputss.as_graph(PATH), write("node,a,b\n0,1,1\n1,2,1\n2,1,1\n"))
