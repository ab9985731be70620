"""A real scheduler and two worker processes, on loopback only."""

import socket
import time

import pytest
from distributed import Client, LocalCluster
from support import Project, make_settings, planted_weeks, write_planted

from shelfcast.errors import UserError
from shelfcast.steps import preflight

FORECASTS = "select series_id, forecaster, origin, period_start, forecast, p90 from marts.fct_backtests order by all"
SETTINGS = {
    "forecasters": ["linear", "xgboost", "sarimax"],
    "forecaster_params": {"xgboost": {"trees": 30}},
    "horizon": 2,
    "backtest_folds": 2,
    "warmup_folds": 0,
    "max_series_per_forecaster": 6,
}
SELECTION = ("--select", "+fct_backtests", "--indirect-selection", "empty")


def test_a_cluster_gives_the_local_forecasts_even_if_a_worker_dies(tmp_path):
    def old_path_gives_the_new_module():
        import shelfcast.backtest as old
        import shelfcast.forecasting.backtest as new

        return old is new

    project = Project(tmp_path)
    write_planted(project, planted_weeks())
    local = project.build(*SELECTION, **SETTINGS).rows(FORECASTS)
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0",
    ) as cluster:  # fmt: skip
        with Client(cluster) as client:
            assert list(client.run(old_path_gives_the_new_module).values()) == [True, True]
        build = project.start(
            "build", *SELECTION, **SETTINGS, dask_scheduler=cluster.scheduler_address
        )
        assert any("forecast_sarimax" in line for line in build.stdout)
        busy = []
        while not busy and build.poll() is None:
            time.sleep(0.01)
            busy = [
                worker.name
                for worker in list(cluster.scheduler.workers.values())
                if worker.processing
            ]
        cluster.workers[busy[0]].process.process._process.kill()
        log = build.communicate()[0]
    assert build.returncode == 0, log[-3000:]
    assert project.rows(FORECASTS) == local


def test_an_unreachable_scheduler_is_named_quickly():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address, started = f"tcp://127.0.0.1:{reserved.getsockname()[1]}", time.monotonic()
        with pytest.raises(UserError, match="no Dask scheduler answered"):
            preflight.check(make_settings(dask_scheduler=address))
    assert time.monotonic() - started < 20
