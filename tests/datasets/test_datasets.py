import gzip
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

import gputss
from gputss import datasets
from gputss.datasets.catalog import Dataset
from gputss.datasets.synthetic import clustered_edges

BODY = gzip.compress(b"# Nodes: 3 Edges: 2\n0\t1\n1\t2\n")


@pytest.fixture
def server(monkeypatch, tmp_path):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.server.paths.append(self.path)
            self.send_response(self.server.status)
            self.send_header("Content-Length", str(len(self.server.body) + self.server.missing))
            self.end_headers()
            self.wfile.write(self.server.body)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as http:
        http.paths, http.status, http.body, http.missing = [], 200, BODY, 0
        threading.Thread(target=http.serve_forever, args=[0.01]).start()
        monkeypatch.setenv("GPUTSS_SNAP_URL", f"http://127.0.0.1:{http.server_port}")
        monkeypatch.setenv("GPUTSS_CACHE", str(tmp_path))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(datasets, "DATASETS", [Dataset("Tiny", 3, 2, 1, "below/tiny.txt.gz")])
        yield http
        http.shutdown()


def test_a_data_set_is_downloaded_once(server, cli):
    assert cli("datasets").out.split()[-1] == "no"
    assert datasets.load("tiny").labels == [0, 1, 2]
    assert cli("solve", "snap:Tiny").out.startswith("Tiny: 1 seed")
    assert server.paths == ["/below/tiny.txt.gz"] and cli("datasets").out.split()[-1] == "yes"


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ({"missing": 10}, "cannot download.*IncompleteRead"),
        ({"status": 503}, r"cannot download http://127.*/below/tiny.txt.gz .*save it as .*datasets/tiny.txt.gz"),
        ({"body": gzip.compress(b"0 1\n")}, "Tiny has 3 vertices and 2 edges, but this file has 2 and 1"),
    ],
)
def test_a_bad_download_leaves_nothing_behind(server, tmp_path, fault, message):
    vars(server).update(fault)
    with pytest.raises(gputss.InputError, match=message):
        datasets.load("Tiny")
    assert list((tmp_path / "datasets").iterdir()) == []


def test_a_file_put_in_place_needs_no_network(server, tmp_path):
    (tmp_path / "datasets").mkdir()
    (tmp_path / "datasets" / "tiny.txt.gz").write_bytes(BODY)
    assert datasets.load("Tiny").num_edges == 2 and server.paths == []


def test_the_list_has_the_amazon_graphs_and_their_records(cli):
    rows = [line.split()[:4] for line in cli("datasets").out.splitlines()]
    assert ["Amazon0302", "262,111", "899,792", "26,595"] in rows
    assert ["com-amazon", "334,863", "925,872", "none"] in rows


def test_the_synthetic_generator_is_seeded_and_simple():
    edges = clustered_edges(1_000, 6_000, seed=1)
    assert gputss.as_graph(edges).num_edges == 6_000
    assert (
        edges.tolist()
        == clustered_edges(1_000, 6_000, seed=1).tolist()
        != clustered_edges(1_000, 6_000, seed=2).tolist()
    )
