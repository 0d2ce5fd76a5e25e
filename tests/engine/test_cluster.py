"""A rebuild on a Dask cluster of two processes, on loopback."""

import importlib
import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from distributed import LocalCluster

import thaledb
from tests.support import differing_tables, run
from thaledb.engine import cluster, task
from thaledb.engine.cache import Cache
from thaledb.engine.read_task import read_file


def local_cluster(n_workers, folder):
    return LocalCluster(
        n_workers=n_workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        local_directory=folder,
    )


@pytest.fixture(scope="module")
def two_workers(tmp_path_factory):
    with local_cluster(2, tmp_path_factory.mktemp("dask")) as running:
        yield running


def test_the_same_tables_as_here_though_a_worker_is_killed(demo, lab, two_workers):
    workers = two_workers.scheduler.workers
    with ThreadPoolExecutor(1) as pool:
        rebuild = pool.submit(
            thaledb.rebuild, demo.manifest, lab.store, scheduler=two_workers.scheduler_address
        )
        while not rebuild.done() and len(list(lab.store.glob("cache/*"))) < 5:
            time.sleep(0.01)
        victim = max(list(workers.values()), key=lambda worker: len(worker.processing))
        assert victim.processing
        os.kill(victim.pid, signal.SIGKILL)
        assert rebuild.result().changed
    assert victim.address not in workers
    assert two_workers.scheduler.n_tasks > len(rebuild.result().files)
    assert differing_tables(demo.store, lab.store) == []


def test_a_bad_file_is_named_as_it_is_here(built, two_workers, monkeypatch):
    built.write("prep.txt", "")
    monkeypatch.chdir(built.folder)
    result = run("rebuild", "--scheduler", two_workers.scheduler_address)
    assert (result.exit_code, "prep.txt: the file is empty." in result.stderr) == (1, True)


def test_workers_with_other_code_are_refused(built, two_workers, monkeypatch):
    monkeypatch.setattr(task, "code_version", lambda _: "other")
    with pytest.raises(thaledb.ClusterError, match="other versions"):
        built.rebuild(force=True, scheduler=two_workers.scheduler_address)


def test_it_does_not_wait_for_ever_for_workers_or_a_scheduler(built, tmp_path, monkeypatch):
    for name in ("WAIT_FOR_WORKERS_S", "_POLL_S", "_CONNECT_S"):
        monkeypatch.setattr(cluster, name, 1)
    with local_cluster(0, tmp_path) as idle:
        arguments = (
            "rebuild",
            built.manifest,
            "--store",
            built.store,
            "--force",
            "--scheduler",
            idle.scheduler_address,
        )
        assert "has had no worker" in run(*arguments).stderr
    result = run(*arguments)
    assert (result.exit_code, "cannot be reached" in result.stderr) == (8, True)


class Unreadable:
    """Like a task on a machine without thaledb."""

    key = "made up"

    def __reduce__(self):
        return importlib.import_module, ("thaledb.absent",)


def test_a_scheduler_that_lacks_thaledb_or_has_gone(two_workers, tmp_path):
    with cluster.cluster_runner(Cache(tmp_path), two_workers.scheduler_address) as runner:
        with pytest.raises(thaledb.ClusterError, match="same installation"):
            runner.start(Unreadable())()
        runner.client.close()
        with pytest.raises(thaledb.ClusterError, match="was lost"):
            runner.start(task.task(read_file))
