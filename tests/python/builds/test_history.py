"""Week after week: nothing that goes wrong loses history or harms what was published."""

import shutil

import duckdb
import pytest
from browsing import open_series, opened, read_every_page
from support import QUICK, Project, published, steady_sales, wait_until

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
NEWEST_STATUS = "select arg_max(status, started_at) from shelfcast_history.runs"


def started(project, *command):
    """A build that has got as far as reading the sales."""
    log = project.folder / "dbt.log"
    process = project.fork(*command, **QUICK)
    wait_until(lambda: "raw_sales" in log.read_text(), process)
    return process


def kill(process):
    process.kill()
    process.join()


@pytest.mark.slow
def test_weekly_runs_through_every_mishap(tmp_path):
    project = Project(tmp_path)
    with duckdb.connect(str(tmp_path / "warehouse.duckdb")) as warehouse:
        warehouse.execute(FORMAT_1)
    (tmp_path / "published").mkdir()
    (tmp_path / "published/.lock").touch()
    project.write("sales.csv", steady_sales("2023-01-02", "2023-06-25"))
    project.build(**QUICK)
    first = published(project)

    sales = steady_sales("2023-01-02", "2023-07-09")
    sales.loc[(sales["store_id"] == "B") & (sales["date"] > "2023-06-25"), "units"] = 30
    project.write("sales.csv", sales)

    writing = started(project, "build", "--full-refresh")
    assert not project.run("build", "--target-path", tmp_path / "second", **QUICK)
    assert "Another process holds the lock" in project.log
    assert "Traceback" not in project.log
    wait_until(lambda: len(list(tmp_path.glob("published/.sets/*"))) == 2, writing)
    kill(writing)
    assert len(list(tmp_path.glob("published/.sets/*"))) == 2
    assert published(project) == first
    assert project.value(NEWEST_STATUS) == "unpublished"
    assert project.rows(HISTORY) == [("2020-01-01", 1, 1), ("2023-06-19", 8, 4)]

    with duckdb.connect(str(tmp_path / "published/shelfcast.duckdb"), read_only=True) as reader:
        assert project.run("run-operation", "shelfcast.publish", **QUICK), project.log
        assert reader.execute("select run_id from marts.published_run").fetchall() == [(first,)]
    assert published(project) != first
    assert project.value(NEWEST_STATUS) == "green"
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
    pages = read_every_page(project.folder / "published/report.html")
    assert "2 alerts say that earlier forecasts missed" in pages["This week"]
    assert "Forecasts have run below sales" in pages["Accuracy"]
    with opened(project.folder / "published/report.html") as page:
        open_series(page, "B")
        assert (
            "Look for a change that the plans do not show" in page.locator("#series").inner_text()
        )

    kill(started(project, "build"))
    assert not project.run("run-operation", "shelfcast.publish", **QUICK)
    assert "did not finish" in project.log

    file = {"path": str(tmp_path / "history.parquet")}
    fresh = Project(tmp_path / "fresh")
    assert project.run("run-operation", "shelfcast.export_history", "--args", file), project.log
    assert not fresh.run("run-operation", "shelfcast.export_history", "--args", file)
    assert "that this warehouse lacks" in fresh.log
    for _ in range(2):
        assert fresh.run("run-operation", "shelfcast.restore_history", "--args", file), fresh.log
    for table in ("forecasts", "runs", "orders", "format"):
        stored = f"from shelfcast_history.{table} order by all"
        assert fresh.rows(stored) == project.rows(stored)

    with duckdb.connect(str(tmp_path / "warehouse.duckdb")) as warehouse:
        warehouse.execute("update shelfcast_history.format set version = 99")
    assert not project.run("build", **QUICK)
    assert "Upgrade Shelfcast" in project.log
    assert project.value("select count(*) from shelfcast_history.forecasts") == 17


def test_a_retry_reads_what_was_corrected_and_a_failed_publication_can_be_finished(tmp_path):
    project, sales = Project(tmp_path), steady_sales("2023-01-02", "2023-06-25")
    project.write("sales.csv", sales.rename(columns={"units": "how many"}))
    assert not project.run("build", "--empty", **QUICK)
    assert "cannot run with --empty" in project.log
    assert "Traceback" not in project.log

    (tmp_path / "file").touch()
    settings = QUICK | {"publish_dir": tmp_path / "file/published"}
    assert not project.run("build", **settings)
    project.write("sales.csv", sales)
    retry = project.start("retry", **settings)
    assert "could not be published" in retry.communicate()[0]
    assert (retry.returncode, project.value(NEWEST_STATUS)) == (1, "unpublished")

    assert project.run("run-operation", "shelfcast.publish", **QUICK), project.log
    assert published(project) == project.value(
        "select any_value(run_id) from marts.fct_forecast_history"
    )
    project.write("sales.csv", sales.assign(units=11))
    assert not project.run("run-operation", "shelfcast.publish", **QUICK)
    assert "sales.csv has changed since it was read" in project.log


def test_the_run_that_counts_for_each_series_and_origin(shop, tmp_path):
    """North is rerun in time, and again too late. South is built apart. One run is never published."""
    runs = [
        ("north", 1, "first"), ("north", 1, "rerun"), ("north", 8, "next"), ("south", 1, "apart"),
        ("north", 15, "lost"), ("north", 8, "next again"), ("north", 1, "too late"), ("north", 2, "backfill"),
    ]  # fmt: skip
    with duckdb.connect(shutil.copy(shop.folder / "warehouse.duckdb", tmp_path)) as warehouse:
        for minute, (series, day, run_id) in enumerate(runs):
            warehouse.execute(f"""
                insert into shelfcast_history.forecasts (series_id, origin, run_id, made_at, is_demo)
                values ('{series}', '2020-01-{day}', '{run_id}', '2020-02-01 00:0{minute}', false)
            """)
        warehouse.execute(
            "insert into shelfcast_history.runs (run_id, status) values ('lost', 'unpublished')"
        )
        counting = warehouse.execute("""
            select run_id, was_live from shelfcast_forecast.int_stored_forecasts where origin < '2021-01-01'
        """)
        assert dict(counting.fetchall()) == {
            "rerun": True,
            "next again": True,
            "apart": True,
            "backfill": False,
        }
