import networkx as nx
import pandas as pd
import pytest


@pytest.fixture
def villages():
    """Labels begin anew in each."""
    return {
        name: nx.powerlaw_cluster_graph(size, 2, 0.5, seed=size) for name, size in {"a": 16, "b": 20, "c": 24}.items()
    }


@pytest.fixture
def ties(villages):
    rows = [(name, *edge) for name, graph in villages.items() for edge in graph.edges]
    return pd.DataFrame(rows, columns=["village", "source", "target"])


@pytest.fixture
def people(villages):
    """Each village has one more person, who has no ties."""
    rows = [
        (name, person, 1 + (person + len(graph)) % 3, int(person in (3, len(graph) - 5)), f"=0{person}")
        for name, graph in villages.items()
        for person in range(len(graph) + 1)
    ]
    return pd.DataFrame(rows, columns=["village", "id", "price", "leader", "note"])


@pytest.fixture
def files(ties, people, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ties.to_csv("ties.csv", index=False)
    people.to_csv("people.csv", index=False)
