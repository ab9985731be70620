"""The rows of the speed and memory tables."""

import json
import time
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import duckdb
from builds import build, mart, write_inputs
from cases import SPEED, Case
from scoring import run_mlforecast, write_panel

STAGING_MODELS = (
    "raw_sales", "raw_products", "checked_inputs", "stg_products", "stg_order_lines",
    "stg_supplied_keys", "stg_sales",
)  # fmt: skip


def speed_row(case: Case, data: Path, folder: Path) -> list[str]:
    """A first build, and a routine one with another horizon of sales."""
    horizon, costs = timedelta(weeks=case.settings["horizon"]), []
    for as_of in (case.settings["as_of"] - horizon, case.settings["as_of"]):
        ends = {"sales": as_of, "plans": as_of + horizon}
        known = {
            name: f"from ({query}) where date <= '{ends[name]}'" if name in ends else query
            for name, query in case.inputs.items()
        }
        write_inputs(replace(case, inputs=known), data, folder)
        costs.append(build(case.but(as_of=as_of), folder))
    # It has no use for a final fit that lacks plans, so its five origins are each a horizon earlier.
    earlier = case.but(as_of=case.settings["as_of"] - horizon)
    write_panel(earlier, folder)
    peer, _ = run_mlforecast(earlier, folder)
    ours = [f"{cost} ({cost.seconds / peer.seconds:.2f}×)" for cost in costs]
    return [case.title, f"{_series_count(folder):,}", *ours, str(peer)]


def scale_row(case: Case, data: Path, folder: Path) -> list[str]:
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
    return [case.title, f"{_series_count(folder):,}", str(cost), *figures]


def demo_row(data: Path, folder: Path) -> list[str]:
    return ["The demo, with `forecasters: all`", str(build(Case("", {}, {}), folder))]


def staging_row(data: Path, folder: Path) -> list[str]:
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
    return ["Reading and staging Iowa's 12 million lines from CSV", cost]


def _series_count(folder: Path) -> int:
    return duckdb.sql(f"select count(*) from {mart(folder, 'dim_series')}").fetchall()[0][0]
