"""One panel of actuals for every system, made without Shelfcast, and the scores on it."""

import json
import os
import subprocess
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

import duckdb
from builds import BIN, Cost, measured
from cases import Case
from dateutil.relativedelta import relativedelta

PEERS = Path(__file__).with_name("peers")
#: The lag of the naive forecast that scales the errors.
LAGS = {"day": 7, "week": 1, "month": 12}
DECILES = "[p10, p20, p30, p40, p50, p60, p70, p80, p90]"


class Scores(NamedTuple):
    series: int
    mase: float
    quantile_loss: float | None
    mape: float
    rmse: float
    bias: float
    coverage: float | None


def origins(case: Case) -> list[date]:
    """The first days of the backtests' origins, and then that of the final fit."""
    given, period = case.settings, relativedelta(**{f"{case.grain}s": 1})
    last = given["as_of"] + timedelta(days=1) - period
    return [
        last - period * given["horizon"] * back for back in range(given["backtest_folds"], -1, -1)
    ]


def series_name(case: Case) -> str:
    return f"concat_ws('|', {', '.join(case.settings['series_keys'])})"


def write_panel(case: Case, folder: Path) -> None:
    """Series by period, with plans averaged over what is on sale."""
    given, last, name = case.settings, origins(case)[-1], series_name(case)
    period = f"time_bucket(interval 1 {case.grain}, date::date, date '{last}')"

    def source(kind: str) -> str:
        rows = f"'{folder}/data/{kind}.parquet'"
        if "products" not in case.inputs:
            return rows
        return f"""(select rows.*, ifnull(category, 'Unknown') as category from {rows} as rows
            left join '{folder}/data/products.parquet' using (product_id))"""

    plans = "select null::varchar as unique_id, null::date as ds"
    if "plans" in case.inputs and case.with_mlforecast:
        # Decimals add up alike in any order. A price's last bit moves the peer's MASE by up to 1%.
        plans = f"""select {name} as unique_id, {period} as ds, avg(is_open) as open_share,
            avg(columns('price|feature|display|tpr|promo|holiday')::decimal(18, 6)) filter (is_open > 0)
            from {source("plans")} group by all"""
    absent = "null" if given.get("missing_periods") == "unknown" else "0"
    with duckdb.connect() as session:
        session.execute(f"""
            copy (
                with sales as (
                    select {name} as unique_id, {period} as ds, sum({given.get("measure", "units")}) as sold
                    from {source("sales")} where ds <= '{last}' and {case.scored} group by all
                ),
                spine as (
                    select unique_id, unnest(generate_series(
                        min(ds), date '{last}' + interval {given["horizon"]} {case.grain}, interval 1 {case.grain}
                    ))::date as ds
                    from sales group by unique_id
                )
                select * exclude (sold),
                    if(ds > '{last}' or {case.unknown}, null, ifnull(sold, {absent}))::double as y
                from spine left join sales using (unique_id, ds) left join ({plans}) using (unique_id, ds)
                order by unique_id, ds
            ) to '{folder}/panel.parquet'
        """)


def run_mlforecast(case: Case, folder: Path) -> tuple[Cost, str]:
    """What it cost, and a query of its forecasts for `scores`."""
    job = {"origins": origins(case), "horizon": case.settings["horizon"]}
    (folder / "job.json").write_text(json.dumps(job, default=str))
    install = [BIN / "uv", "sync", "-q", "--frozen", "--compile-bytecode"]
    subprocess.run(install, cwd=PEERS, env=os.environ | {"VIRTUAL_ENV": ""}, check=True)
    cost = measured([PEERS / ".venv/bin/python", PEERS / "forecast.py", folder], folder)
    return (
        cost,
        f"select *, forecast as p50, null::double[] as deciles from '{folder}/peer.parquet'",
    )


def backtests_of(case: Case, backtests: str, forecaster: str) -> str:
    return f"""select {series_name(case)} as unique_id, origin, period_start as ds, forecast, p50,
        {DECILES} as deciles from {backtests} where forecaster = '{forecaster}'"""


def scores(case: Case, folder: Path, forecasts: str) -> Scores:
    """A series that has sold and has no forecast is scored as if forecast at zero."""
    scored_origins = ", ".join(f"(date '{origin}')" for origin in origins(case)[:-1])
    with duckdb.connect() as session:
        [row] = session.execute(f"""
            create table steps as
            select unique_id, ds, y,
                abs(y - lag(y, {LAGS[case.grain]}) over (partition by unique_id order by ds)) as step
            from '{folder}/panel.parquet';

            create table cells as
            with scales as (
                select unique_id, origin, nullif(avg(step), 0) as scale
                from steps join (values {scored_origins}) as origins (origin) on ds <= origin group by all
            )
            select *, ifnull(forecast, 0) - y as error, abs(ifnull(p50, 0) - y) as miss,
                list_avg([2 * (y - q) * (k / 10 - (y < q)::integer) for q, k in deciles]) as loss
            from scales join steps using (unique_id) left join ({forecasts}) using (unique_id, origin, ds)
            where y is not null and ds > origin
                and ds <= origin + interval {case.settings["horizon"]} {case.grain};

            with windows as (
                select avg(miss / scale) as mase, avg(if(forecast is null, abs(y), loss) / scale) as loss
                from cells group by origin
            ),
            series as (
                select avg(miss / nullif(abs(y), 0)) as mape, sqrt(avg(error ^ 2)) as rmse
                from cells group by unique_id
            )
            from (select count(*) from series),
                (select avg(mase), avg(loss) from windows),
                (select avg(mape), avg(rmse) from series),
                (select sum(error) / sum(y), avg((y between deciles[1] and deciles[9])::integer) filter (y != 0)
                    from cells)
        """).fetchall()
    return Scores(*row)
