"""One row for each person, several names in a cell, and what can be done with the direction of a nomination."""

import io

import numpy as np
import pandas as pd
import polars as pl
import pytest
from cases import arc_weights

import gputss

pytestmark = pytest.mark.quick

NAMED = {21: [22, 23, 25], 22: [21], 23: [], 24: [26, 21], 25: [24, 22, 23], 26: [25], 27: []}
PEOPLE = dict(zip(NAMED, ["Ida Berg", "Jon Ek", "Kai Lund", "Lea Sand", "Max Ohl", "Nia Ros", "Ove Vik"], strict=True))
NUMBERS = {person: person for person in NAMED}
FROM_ONE = {person: person - 20 for person in NAMED}


def survey(header, gap="", labels=NUMBERS, delimiter=",", row="{id},{friends}"):
    def line(at, person):
        friends = [str(labels[other]) for other in NAMED[person]] + [gap] * 3
        return row.format(id=labels[person], friends=",".join(friends[:3]), age=3 + at % 3, at=at + 1)

    return "\n".join([header, *(line(at, person) for at, person in enumerate(NAMED))]).replace(",", delimiter) + "\n"


def in_cells(separator, labels=NUMBERS, cell="{}"):
    cells = {person: cell.format(separator.join(str(labels[other]) for other in NAMED[person])) for person in NAMED}
    return "who,knows\n" + "".join(f"{labels[person]},{cells[person]}\n" for person in NAMED)


def assert_is_the_survey(graph, labels=NUMBERS):
    assert set(arc_weights(graph)) == {(labels[person], labels[other]) for person in NAMED for other in NAMED[person]}
    assert sorted(graph.labels) == sorted(labels.values())


SURVEYS = [
    *((survey("id,friend1,friend2,friend3", gap), NUMBERS) for gap in ("", "NA", ".", "0", "-9", "999", "-")),
    (survey("Name,Friend 1,Friend 2,Friend 3", labels=PEOPLE), PEOPLE),
    (survey("id,age,Q3_1,Q3_2,Q3_3", labels=FROM_ONE, row="{id},{age},{friends}"), FROM_ONE),
    (survey("n1,n2,n3,grade,pupil", "NA", row="{friends},{age},{id}"), NUMBERS),
    (survey("row,sid,f1_id,f2_id,f3_id,q1,q2", row="{at},{id},{friends},{age},{age}"), NUMBERS),
    (survey("id,friend,friend,friend"), NUMBERS),
    (survey("id,name1,name2,name3"), NUMBERS),
    *((in_cells(mark, labels), labels) for mark in (";", "|", "; ") for labels in (NUMBERS, PEOPLE)),
    (in_cells(", ", PEOPLE, '"{}"'), PEOPLE),
    (in_cells(", ", NUMBERS, '"[{}]"'), NUMBERS),
    (in_cells(" "), NUMBERS),
]


@pytest.mark.parametrize(("content", "labels"), SURVEYS)
def test_files_and_frames(write, content, labels):
    assert_is_the_survey(gputss.read_graph(write(content), directed=True), labels)
    assert_is_the_survey(gputss.as_graph(pd.read_csv(io.StringIO(content)), directed=True), labels)


@pytest.mark.parametrize(
    "content",
    [
        survey("id,friend1,friend2,friend3", ".", delimiter=" "),
        survey("id,friend1,friend2,friend3", "NA", delimiter="\t", row="{at},{id},{friends}"),
        survey("", "NA").lstrip(),
        "Class 7b\n" + survey("id,friend1,friend2,friend3", delimiter=";"),
        survey("id,friend1,friend2,friend3").replace(",\n", "\n").replace(",\n", "\n").replace(",\n", "\n"),
    ],
)
def test_other_layouts(write, content):
    assert_is_the_survey(gputss.read_graph(write(content), directed=True))


def test_other_containers(tmp_path):
    frame = pd.read_csv(io.StringIO(survey("id,age,friend1,friend2,friend3", row="{id},{age},{friends}")))
    frame.to_stata(tmp_path / "a.dta", write_index=False)
    frame.to_stata(tmp_path / "b.dta", version=118)
    frame.to_excel(tmp_path / "a.xlsx")
    frame.to_parquet(tmp_path / "a.parquet")
    lists = pd.DataFrame({"who": list(NAMED), "knows": list(NAMED.values())})
    unnamed = frame.set_index("id").rename_axis(None).drop(columns="age")
    with pytest.raises(gputss.InputError, match="no column says who names"):
        gputss.as_graph(unnamed.reset_index(drop=True))
    for source in (
        *tmp_path.iterdir(),
        frame.set_index("id"),
        pl.from_pandas(frame),
        frame.convert_dtypes(),
        lists,
        unnamed,
    ):
        assert_is_the_survey(gputss.as_graph(source, directed=True))


def test_two_questions_are_asked_about_and_the_advice_works(write):
    path = write(survey("id,friend1,friend2,friend3,advice1,advice2,advice3", row="{id},{friends},{friends}"))
    with pytest.raises(gputss.InputError, match=r"line 1: .*--columns 'id,friend\*' or 'id,advice\*'"):
        gputss.read_graph(path)
    for columns in ("id,friend*", "id,advice1,advice2,advice3", "1,2,3,4"):
        assert_is_the_survey(gputss.read_graph(path, columns=columns, directed=True))


def test_columns_without_numbers_are_never_dropped_in_silence(write):
    path = write(survey("pupil,best,second,third,note", "NA", row="{id},{friends},ok"))
    assert "--columns pupil,best,second,third" in " ".join(gputss.read_graph(path).notes)
    assert_is_the_survey(gputss.read_graph(path, columns="pupil,best,second,third", directed=True))
    with pytest.raises(gputss.InputError, match="line 1: this may be a header"):
        gputss.read_graph(write(survey("pupil,best,second,third")))


@pytest.mark.parametrize(
    "content",
    [
        "id,node1,node2\n1,1,2\n2,2,3\n3,3,4\n4,1,4\n",
        "source,target,wave1,wave2\n1,2,3,4\n2,3,1,4\n3,4,2,1\n4,1,2,3\n",
        ",V1,V2,V3,V4\n1,0,2,0,3\n2,2,0,1,0\n3,0,1,0,4\n4,3,0,4,0\n",
        "from\tto\n1\t1\t2\n2\t2\t3\n3\t3\t4\n4\t1\t4\n",
        "from,to\n11,1,2\n15,2,3\n16,3,4\n19,1,4\n",
        "from to\n1 2 7\n2 3 1\n3 4 2\n4 1 2\n",
    ],
)
def test_tables_that_only_look_like_surveys(write, content):
    assert {tuple(sorted(arc)) for arc in arc_weights(gputss.read_graph(write(content)))} == {
        (1, 2),
        (2, 3),
        (3, 4),
        (1, 4),
    }


def test_labels_with_commas_stay_whole(write):
    assert gputss.read_graph(write('from,to\n"Ek, Jon","Berg, Ida"\n"Berg, Ida","Ek, Ove"\n')).num_vertices == 3
    path = write("from,to\nIda,red;blue\nJon,red\n")
    assert "--split ';'" in " ".join(gputss.read_graph(path).notes)
    assert gputss.read_graph(path, split=";").labels == ["Ida", "Jon", "blue", "red"]
    assert gputss.read_graph(write(in_cells(";").replace(",\n", ",21\n")), split="").num_vertices == 10


CALLS = [("a", "b", 2), ("b", "a", 2), ("a", "b", 1), ("b", "c", 4), ("c", "b", 4)]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"reverse": True, "weights": True}, {"ba": 3, "ab": 2, "cb": 4, "bc": 4}),
        ({"sum_directions": True}, {"ab": 5, "ba": 5, "bc": 8, "cb": 8}),
        ({"count_repeats": True}, {"ab": 3, "ba": 3, "bc": 2, "cb": 2}),
        ({"count_repeats": True, "directed": True}, {"ab": 2, "ba": 1, "bc": 1, "cb": 1}),
    ],
)
def test_directions_and_repeats(write, options, expected):
    frame = pd.DataFrame(CALLS, columns=["from", "to", "calls"])
    for source in (frame, CALLS, write(frame.to_csv(index=False))):
        graph = gputss.Problem(gputss.as_graph(source, **options)).graph
        assert {"".join(arc): weight for arc, weight in arc_weights(graph).items()} == expected


def test_the_two_directions_of_a_matrix_add_up_even_if_it_is_symmetric():
    for back in (2, 3):
        matrix = np.array([[0, 2, 0], [back, 0, 0], [0, 0, 0]])
        assert arc_weights(gputss.as_graph(matrix, sum_directions=True))[0, 1] == 2 + back


@pytest.mark.parametrize("flags", [["--sum-directions", "--directed"], ["--count-repeats", "--weights"]])
def test_options_that_contradict_each_other(cli, write, flags):
    outcome = cli("info", write("a b 1\n"), *flags)
    assert outcome.status == 2 and all(flag in outcome.err for flag in flags)
