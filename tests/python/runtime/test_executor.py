import socket
import time
from dataclasses import fields

import numpy as np
import pytest
from distributed import Client, LocalCluster
from support import make_settings

from shelfcast.errors import UserError
from shelfcast.runtime import executor
from shelfcast.runtime.executor import DaskExecutor, LocalExecutor
from shelfcast.runtime.transport import InParquet
from shelfcast.steps import preflight


def test_a_panel_comes_back_whole_from_parquet(shop_data, tmp_path):
    panel = shop_data.panel.without(["attributes"])
    back = InParquet.written(panel, tmp_path / "pool.parquet")()
    for field in fields(panel):
        ours, theirs = (getattr(each, field.name) for each in (panel, back))
        np.testing.assert_array_equal(*(getattr(each, "values", each) for each in (ours, theirs)))


def test_an_unreachable_scheduler_is_named_quickly():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address, started = f"tcp://127.0.0.1:{reserved.getsockname()[1]}", time.monotonic()
        with pytest.raises(UserError, match="no Dask scheduler answered"):
            preflight.check(make_settings(dask_scheduler=address))
    assert time.monotonic() - started < 20


@pytest.fixture
def cluster(monkeypatch):
    monkeypatch.setattr(executor, "CONNECT_TIMEOUT_S", 1)
    monkeypatch.setattr(executor, "WORKER_WAIT_S", 1)
    with LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0",
    ) as running:  # fmt: skip
        yield running


@pytest.mark.parametrize("loss", ["workers", "scheduler"])
def test_this_machine_finishes_what_a_lost_cluster_leaves(cluster, monkeypatch, loss):
    said = []
    monkeypatch.setattr(executor, "say", said.append)
    results = DaskExecutor(cluster.scheduler_address, LocalExecutor(1)).map(
        abs, range(-9, 0), "threads"
    )
    first = next(results)
    if loss == "workers":
        cluster.scale(0)
        cluster.sync(cluster._correct_state)
    else:
        cluster.close()
    assert [first, *results] == list(range(9, 0, -1))
    assert "this machine does the rest" in said[0]


def test_a_worker_with_another_shelfcast_is_refused_or_if_it_joins_later_not_used(
    cluster, monkeypatch
):
    said = []
    monkeypatch.setattr(executor, "say", said.append)
    earlier = DaskExecutor(cluster.scheduler_address, LocalExecutor(1))
    with Client(cluster) as client:
        client.run(lambda: executor.installation().update(shelfcast="another"))
    with pytest.raises(UserError, match="does not have the same shelfcast"):
        DaskExecutor(cluster.scheduler_address, LocalExecutor(1))
    assert list(earlier.map(abs, [-1], "threads")) == [1]
    assert "another shelfcast has joined" in said[0]
