"""The rows of the speed and memory tables."""

import json
import os
import time
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import duckdb
from builds import Cost, build, mart, seconds_by_stage, write_inputs
from cases import SPEED, Case
from data_sets import FRAT_CHAIN
from distributed import Client, LocalCluster
from page import Row
from scoring import run_mlforecast, write_panel

STAGING_MODELS = (
    "raw_sales", "raw_terms", "stg_sales_rows", "stg_products", "stg_order_lines",
    "stg_supplied_keys", "stg_sales",
)  # fmt: skip


def speed_rows(case: Case, data: Path, folder: Path) -> Iterator[Row]:
    """A first build, and a routine one with another horizon of sales."""
    horizon, costs = timedelta(weeks=case.settings["horizon"]), []
    for kind, as_of in (
        ("first", case.settings["as_of"] - horizon),
        ("routine", case.settings["as_of"]),
    ):
        ends = {"sales": as_of, "plans": as_of + horizon}
        known = {
            name: f"from ({query}) where date <= '{ends[name]}'" if name in ends else query
            for name, query in case.inputs.items()
        }
        write_inputs(replace(case, inputs=known), data, folder)
        # The same vars both times, as in a real week, or dbt would parse the project again.
        costs.append(build(case.but(as_of=None), folder))
        yield _stage_row(f"{case.title}, {kind}", folder, costs[-1])
    # It has no use for a final fit that lacks plans, so its five origins are each a horizon earlier.
    earlier = case.but(as_of=case.settings["as_of"] - horizon)
    write_panel(earlier, folder)
    peer, _ = run_mlforecast(earlier, folder)
    ours = [f"{cost} ({cost.seconds / peer.seconds:.2f}×)" for cost in costs]
    yield Row("speed", [case.title, f"{_series_count(folder):,}", *ours, str(peer)])


def scale_rows(case: Case, data: Path, folder: Path) -> Iterator[Row]:
    write_inputs(case, data, folder)
    cost = build(case, folder)
    [(ours, naive, bias)] = duckdb.sql(f"""
        with totals as (
            select forecaster, sum(abs(forecast - actual)) / sum(abs(actual)) as wape,
                sum(forecast - actual) / sum(actual) as bias
            from {mart(folder, "fct_backtests")} group by forecaster
        )
        select ours.wape, naive.wape, ours.bias from totals as ours, totals as naive
        where ours.forecaster = 'ensemble' and naive.forecaster = 'naive'
    """).fetchall()
    figures = f"{ours:.3f}", f"{naive:.3f}", f"{bias:+.1%}"
    yield Row("scale", [case.title, f"{_series_count(folder):,}", str(cost), *figures])
    yield _stage_row(f"{case.title}, first", folder, cost)


def cluster_row(data: Path, folder: Path) -> Iterator[Row]:
    """Two workers on this machine's own cores, so it shows what they take over, and not a gain in time."""
    case = SPEED["iowa_statewide"]
    write_inputs(case, data, folder)
    on_loopback = dict.fromkeys(("dashboard_address", "worker_dashboard_address"), "127.0.0.1:0")
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", **on_loopback) as cluster,
        Client(cluster) as client,
    ):

        def cpu_seconds() -> tuple[float, float]:
            on_workers, ended = sum(client.run(time.process_time).values()), os.times()
            return on_workers, ended.children_user + ended.children_system

        before = cpu_seconds()
        build(case.but(dask_scheduler=cluster.scheduler_address), folder)
        workers, dbt = (now - then for now, then in zip(cpu_seconds(), before, strict=True))
    share = f"{workers / (workers + dbt):.0%} of its CPU time"
    yield Row("other", ["What Dask's workers do of a first build of Iowa, store × category", share])


def warehouse_row(data: Path, folder: Path) -> Iterator[Row]:
    plain = SPEED["frat_product"]
    seconds = []
    for name, case in (("plain", plain), ("chain", replace(plain, inputs=FRAT_CHAIN))):
        write_inputs(case, data, folder / name)
        seconds.append(build(case, folder / name).seconds)
    cost = f"{seconds[1]:.0f} s, or {seconds[1] / seconds[0]:.2f}× the same without"
    yield Row("other", ["A first build of Frat with stock, a warehouse and suppliers' terms", cost])


def demo_row(data: Path, folder: Path) -> Iterator[Row]:
    yield Row("other", ["The demo, with `forecasters: all`", str(build(Case("", {}, {}), folder))])


def staging_row(data: Path, folder: Path) -> Iterator[Row]:
    """Reading, typing, cleaning and adding up the lines, against DuckDB alone."""
    case = SPEED["iowa_statewide"]
    write_inputs(case, data, folder, "csv")
    started = time.monotonic()
    with duckdb.connect(str(folder / "bare.duckdb")) as session:
        session.execute(f"""
            create table weeks as select store_id, category, date_trunc('week', date), sum(units)
            from '{folder}/data/sales.csv' left join '{folder}/data/products.csv' using (product_id) group by all
        """)
    bare = time.monotonic() - started
    build(case, folder, "--select", "+stg_sales_days", "--indirect-selection", "empty")
    ours = sum(
        result["execution_time"]
        for result in json.loads((folder / "target/run_results.json").read_text())["results"]
        if result["unique_id"].split(".")[2].startswith(STAGING_MODELS)
    )
    cost = f"{ours:.1f} s, or {ours / bare:.1f}× a bare DuckDB read and group-by"
    yield Row("other", ["Reading and staging Iowa's 12 million lines from CSV", cost])


def _stage_row(title: str, folder: Path, cost: Cost) -> Row:
    seconds = [*seconds_by_stage(folder, cost).values(), cost.seconds]
    return Row("time", [title, *(f"{each:,.0f}" for each in seconds)])


def _series_count(folder: Path) -> int:
    return duckdb.sql(f"select count(*) from {mart(folder, 'dim_series')}").fetchall()[0][0]
