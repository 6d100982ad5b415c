"""What other libraries write with their default options is read as the same graph or refused, never as another."""

import json
from collections import Counter

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from cases import edge_set
from scipy import io, sparse

import gputss

pytestmark = pytest.mark.quick

NAMES = ["Ida", "Jon", "Kai", "Lea", "Max", "Nia", "Oli", "Pam", "Quin", "Rex", "Sue", "Tom", "Uma", "Vic"]
CASES = 40


def random_graph(seed):
    generator = np.random.default_rng(seed)
    size = int(generator.integers(3, len(NAMES) + 1))
    graph = nx.gnp_random_graph(size, generator.uniform(0.1, 0.7), seed=seed, directed=seed % 4 == 0)
    graph.add_edge(0, 1)
    weights = [None, lambda: int(generator.integers(1, 6)), lambda: round(generator.uniform(0.1, 3), 2)][seed % 3]
    for _, _, data in graph.edges(data=True) if weights else ():
        data["weight"] = weights()
    labels = [range(size), range(1, size + 1), generator.permutation(500)[:size].tolist(), NAMES][generator.integers(4)]
    return nx.relabel_nodes(graph, dict(zip(range(size), labels, strict=False)))


def as_json(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


def by_igraph(method):
    return lambda graph, path: getattr(igraph.Graph.from_networkx(graph), method)(str(path))


def unnamed_frame(graph):
    return pd.DataFrame(list(graph.edges))


# What comes back: the labels and all vertices; the labels of those with an edge; or the same in numbers.
WHOLE, EDGES, NUMBERED, NUMBERED_EDGES = range(4)
WRITERS = {
    "networkx.edgelist": (nx.write_edgelist, EDGES),
    "networkx.weighted": (nx.write_weighted_edgelist, EDGES),
    "networkx.list": (nx.write_adjlist, WHOLE),
    "networkx.multiline": (nx.write_multiline_adjlist, WHOLE),
    "networkx.gml": (nx.write_gml, WHOLE),
    "networkx.graphml": (nx.write_graphml, WHOLE),
    "networkx.gexf": (nx.write_gexf, WHOLE),
    "networkx.net": (nx.write_pajek, WHOLE),
    "node-link.json": (as_json(nx.node_link_data), WHOLE),
    "adjacency.json": (as_json(nx.adjacency_data), WHOLE),
    "cytoscape.json": (as_json(nx.cytoscape_data), WHOLE),
    "igraph.edges": (by_igraph("write_edgelist"), NUMBERED_EDGES),
    "igraph.ncol": (by_igraph("write_ncol"), NUMBERED_EDGES),
    "igraph.matrix": (by_igraph("write_adjacency"), NUMBERED),
    "igraph.gml": (by_igraph("write_gml"), NUMBERED),
    "igraph.graphml": (by_igraph("write_graphml"), NUMBERED),
    "igraph.graphmlz": (by_igraph("write_graphmlz"), NUMBERED),
    "igraph.net": (by_igraph("write_pajek"), NUMBERED),
    "igraph.lgl": (by_igraph("write_lgl"), NUMBERED),
    "igraph.dot": (by_igraph("write_dot"), NUMBERED),
    "igraph.leda": (by_igraph("write_leda"), NUMBERED),
    "edges.csv": (lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path), EDGES),
    "unnamed.csv": (lambda graph, path: unnamed_frame(graph).to_csv(path), EDGES),
    "edges.xlsx": (lambda graph, path: nx.to_pandas_edgelist(graph).to_excel(path), EDGES),
    "edges.parquet": (lambda graph, path: nx.to_pandas_edgelist(graph).to_parquet(path), EDGES),
    "edges.json": (lambda graph, path: nx.to_pandas_edgelist(graph).to_json(path), EDGES),
    "matrix.csv": (lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path), WHOLE),
    "matrix.xlsx": (lambda graph, path: nx.to_pandas_adjacency(graph).to_excel(path), WHOLE),
    "matrix.parquet": (lambda graph, path: nx.to_pandas_adjacency(graph).to_parquet(path), WHOLE),
    "matrix.txt": (lambda graph, path: np.savetxt(path, nx.to_numpy_array(graph)), NUMBERED),
    "matrix.npy": (lambda graph, path: np.save(path, nx.to_numpy_array(graph)), NUMBERED),
    "scipy.mtx": (lambda graph, path: io.mmwrite(path, nx.to_scipy_sparse_array(graph)), NUMBERED),
    "dense.mtx": (lambda graph, path: io.mmwrite(path, nx.to_numpy_array(graph)), NUMBERED),
    "scipy.npz": (lambda graph, path: sparse.save_npz(path, nx.to_scipy_sparse_array(graph)), NUMBERED),
    "scipy.mat": (lambda graph, path: io.savemat(path, {"A": nx.to_scipy_sparse_array(graph)}), NUMBERED),
}
NOT_READ = {"networkx.multiline", "igraph.lgl", "igraph.dot", "igraph.leda", "edges.json"}
OBJECTS = {
    "edge frame": (nx.to_pandas_edgelist, EDGES),
    "unnamed frame": (unnamed_frame, EDGES),
    "matrix frame": (nx.to_pandas_adjacency, WHOLE),
    "matrix frame without its index": (lambda graph: nx.to_pandas_adjacency(graph).reset_index(), WHOLE),
    "dense array": (nx.to_numpy_array, NUMBERED),
    "list of lists": (lambda graph: nx.to_numpy_array(graph).tolist(), NUMBERED),
    "edge view": (lambda graph: graph.edges, EDGES),
    "edge view with data": (lambda graph: graph.edges(data=True), EDGES),
}


def outcome(source, original, kind):
    try:
        graph = gputss.as_graph(source, directed=original.is_directed())
    except gputss.InputError:
        return "refused"
    if kind == NUMBERED:
        original = nx.relabel_nodes(original, dict(zip(original, graph.labels, strict=False)))
    elif kind == NUMBERED_EDGES:
        original = nx.convert_node_labels_to_integers(original)
    vertices = set(original) - set(nx.isolates(original) if kind in (EDGES, NUMBERED_EDGES) else ())
    edges = set(original.edges) if original.is_directed() else set(map(frozenset, original.edges))
    return "same" if set(graph.labels) == vertices and edge_set(graph) == edges else f"misread {list(original.edges)}"


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", WRITERS)
def test_files(tmp_path, name):
    (write, kind), outcomes = WRITERS[name], Counter()
    for seed in range(CASES):
        write(original := random_graph(seed), tmp_path / name)
        outcomes[outcome(tmp_path / name, original, kind)] += 1
    assert outcomes.keys() <= {"same", "refused"}
    assert outcomes["same"] >= (0 if name in NOT_READ else 0.8 * CASES)


@pytest.mark.parametrize("name", OBJECTS)
def test_objects(name):
    convert, kind = OBJECTS[name]
    outcomes = Counter(outcome(convert(graph), graph, kind) for graph in map(random_graph, range(CASES)))
    assert outcomes.keys() <= {"same", "refused"} and outcomes["same"] >= 0.8 * CASES
