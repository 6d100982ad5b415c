import os
import signal

import pytest
from cases import clustered

import gputss

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as connected:
        yield connected


def sets(batch):
    return [result.target_set for result in batch]


def test_a_cluster_gives_the_local_sets_and_gets_each_graph_once(client):
    call = {
        "graphs": [clustered(), clustered(seed=1)],
        "algorithms": ["auto", "fastbrkga+rev"],
        "seeds": range(4),
        "iterations": 3,
    }
    assert sets(gputss.solve_batch(**call, client=client)) == sets(gputss.solve_batch(**call))
    received = client.run(
        lambda dask_worker: [key for entry in dask_worker.transfer_incoming_log for key in entry["keys"]]
    )
    assert all(len(keys) == len(set(keys)) <= 2 for keys in received.values())


def test_a_cluster_solves_general_problems(client):
    graph = clustered(100, 400)
    call = {"graphs": [gputss.Problem(graph, costs="random", **goal) for goal in ({}, {"budget": 99})], "iterations": 3}
    remote, local = gputss.solve_batch(**call, client=client), gputss.solve_batch(**call)
    assert sets(remote) == sets(local) and [result.budget for result in remote] == [None, 99]


@pytest.mark.thorough
def test_the_runs_of_a_killed_worker_are_redone(client, tmp_path):
    call, killed = {"graphs": [clustered()], "algorithms": "brkga", "seeds": range(10), "iterations": 100}, []

    def kill_a_busy_worker(progress):
        busy = client.run(lambda dask_worker: dask_worker.state.executing_count and os.getpid()) if not killed else {}
        if progress.finished and any(busy.values()):
            killed.append(max(busy.values()))
            os.kill(killed[0], signal.SIGKILL)

    batch = gputss.solve_batch(**call, client=client, out=tmp_path, progress=kill_a_busy_worker)
    assert killed and not batch.failures
    assert sets(batch) == sets(gputss.load_batch(tmp_path)) == sets(gputss.solve_batch(**call))


@pytest.mark.quick
@pytest.mark.thorough
def test_a_long_run_on_a_worker_saves_its_best_set(client, tmp_path):
    def stop_at_first_save(progress):
        if list(tmp_path.glob("partial/*.json")):
            raise KeyboardInterrupt

    graph = clustered()
    batch = gputss.solve_batch(
        [graph], algorithms="brkga", time_limit=600, client=client, out=tmp_path, progress=stop_at_first_save
    )
    assert batch.interrupted and gputss.verify(graph, gputss.load_batch(tmp_path).partial[0].target_set)


@pytest.mark.thorough
def test_the_command_line_reaches_a_scheduler(client, python, graph_file, tmp_path):
    command = [
        "batch",
        graph_file(),
        "-a",
        "mdg",
        "--runs",
        2,
        "--scheduler",
        client.scheduler.address,
        "--out",
        tmp_path / "out",
    ]
    assert python("-m", "gputss", *command).status == 0 and len(gputss.load_batch(tmp_path / "out")) == 2


@pytest.mark.thorough
def test_the_scheduler_keeps_no_checkpoints(client):
    def held(dask_scheduler):
        queued = sum(queue.qsize() for queue in dask_scheduler.extensions["queues"].queues.values())
        return queued + sum(topic.startswith("gputss") for topic in dask_scheduler.get_events())

    assert len(gputss.solve_batch([clustered()], algorithms="brkga", time_limit=3, client=client)) == 1
    assert client.run_on_scheduler(held) == 0


@pytest.mark.thorough
def test_losing_the_scheduler_keeps_the_finished_runs():
    def close_after_the_first(progress):
        if progress.finished and cluster.status.name == "running":
            cluster.close()

    options = {"n_workers": 1, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        distributed.LocalCluster(**options) as cluster,
        distributed.Client(cluster.scheduler_address, timeout=2) as own,
    ):
        batch = gputss.solve_batch(
            [clustered()], algorithms="brkga", runs=12, time_limit=0.5, client=own, progress=close_after_the_first
        )
    assert len(batch) > 0 and len(batch) + len(batch.failures) == 12 and "Dask scheduler" in batch.failures[-1].cause
