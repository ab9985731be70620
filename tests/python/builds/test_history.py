"""Week after week: nothing that goes wrong loses history or harms what was published."""

import time

import duckdb
import pytest
from support import QUICK, Project, published, steady_sales

#: A warehouse of history format 1. Every later release must still open it.
FORMAT_1 = """
    create schema shelfcast_history;
    create table shelfcast_history.format as select 1 as version;
    create table shelfcast_history.forecasts as select
        'old' as series_id, 'A' as store_id, null::varchar as region, null::varchar as channel,
        'All' as category, null::varchar as product_id, 'category,store_id' as series_keys,
        'revenue' as measure, 'month' as grain, date '2020-01-01' as origin,
        date '2020-02-01' as period_start, 1 as horizon, 5::double as forecast, 1::double as p05,
        2::double as p10, 5::double as p50, 8::double as p90, 9::double as p95,
        5::double as final_forecast, 6::double as actual, 1::double as backtest_mae,
        2::double as backtest_rmse, 'run' as run_id, timestamp '2020-02-01' as made_at,
        false as is_demo, 1 as format_version
"""
HISTORY = "select origin::varchar, count(*), count(actual) from marts.fct_forecast_history group by 1 order by 1"


def wait_for(process, text):
    assert any(text in line for line in process.stdout), f"the build never said {text}"


def kill(process):
    process.kill()
    process.communicate()


def test_weekly_runs_through_every_mishap(tmp_path):
    project = Project(tmp_path)
    with duckdb.connect(str(tmp_path / "warehouse.duckdb")) as warehouse:
        warehouse.execute(FORMAT_1)
    project.write("sales.csv", steady_sales("2023-01-02", "2023-06-25"))
    project.build(**QUICK)
    first = published(project)

    sales = steady_sales("2023-01-02", "2023-07-09")
    sales.loc[(sales["store_id"] == "B") & (sales["date"] > "2023-06-25"), "units"] = 30
    project.write("sales.csv", sales)

    fitting = project.start("build", **QUICK)
    wait_for(fitting, "raw_sales")
    assert not project.run("build", "--target-path", tmp_path / "second", **QUICK)
    assert "lock" in project.log
    wait_for(fitting, "forecast_naive")
    kill(fitting)
    assert published(project) == first
    assert project.value("select count(distinct origin) from shelfcast_history.forecasts") == 2

    writing = project.start("build", **QUICK)
    wait_for(writing, "fct_backtests")
    while writing.poll() is None and len(list(tmp_path.glob("published/.sets/*"))) < 2:
        time.sleep(0.002)
    kill(writing)
    assert len(list(tmp_path.glob("published/.sets/*"))) == 2
    assert published(project) == first

    with duckdb.connect(str(tmp_path / "published/shelfcast.duckdb"), read_only=True) as reader:
        project.build("--full-refresh", **QUICK)
        assert reader.execute("select run_id from marts.published_run").fetchall() == [(first,)]
    assert published(project) != first
    assert project.rows(HISTORY) == [
        ("2020-01-01", 1, 1),
        ("2023-06-19", 8, 4),
        ("2023-07-03", 8, 0),
    ]
    assert project.rows("select store_id, alert from marts.fct_alerts order by all") == [
        ("B", "bias"),
        ("B", "error"),
    ]
    assert project.value("select max(mae) from marts.fct_live_accuracy") == pytest.approx(140)

    with duckdb.connect(str(tmp_path / "warehouse.duckdb")) as warehouse:
        warehouse.execute("update shelfcast_history.format set version = 99")
    assert not project.run("build", **QUICK)
    assert "Upgrade Shelfcast" in project.log
    assert project.value("select count(*) from shelfcast_history.forecasts") == 17
    assert (
        project.value("select arg_max(status, started_at) from shelfcast_history.runs") == "failed"
    )
