"""One panel of actuals for every system, made without Shelfcast, and the scores on it."""

from datetime import date, timedelta
from pathlib import Path

import duckdb
from cases import Case


def period_days(case: Case) -> int:
    return 1 if case.settings.get("grain") == "day" else 7


def origins(case: Case) -> list[date]:
    """The backtest origins, then that of the final fit."""
    days, given = period_days(case), case.settings
    last = given["as_of"] - timedelta(days - 1)
    return [
        last - timedelta(days * given["horizon"] * back)
        for back in range(given["backtest_folds"], -1, -1)
    ]


def write_panel(case: Case, folder: Path) -> int:
    """Series by period, with plans averaged over what is on sale. Returns the number of series."""
    days, given, last = period_days(case), case.settings, origins(case)[-1]
    name = f"concat_ws('|', {', '.join(given['series_keys'])})"
    period = f"date '{last}' + (floor((date - date '{last}') / {days}) * {days})::integer"

    def source(kind: str) -> str:
        rows = f"'{folder}/data/{kind}.parquet'"
        if "products" not in case.inputs:
            return rows
        return f"""(select rows.*, ifnull(category, 'Unknown') as category from {rows} as rows
            left join '{folder}/data/products.parquet' using (product_id))"""

    plans = "select null as unique_id, null::date as ds"
    if "plans" in case.inputs:
        plans = f"""select {name} as unique_id, {period} as ds, avg(is_open) as open_share,
            avg(columns('price|feature|display|tpr|promo|holiday')) filter (is_open > 0)
            from {source("plans")} group by all"""
    absent = "null" if given.get("missing_periods") == "unknown" else "0"
    with duckdb.connect() as session:
        session.execute(f"""
            copy (
                with sales as (
                    select {name} as unique_id, {period} as ds, sum({given.get("measure", "units")}) as y
                    from {source("sales")} where ds <= '{last}' group by all
                ),
                spine as (
                    select unique_id, unnest(generate_series(
                        min(ds), date '{last}' + {days * given["horizon"]}, interval {days} day))::date as ds
                    from sales group by unique_id
                )
                select * replace (ifnull(y, {absent})::double as y)
                from spine left join sales using (unique_id, ds) left join ({plans}) using (unique_id, ds)
                order by unique_id, ds
            ) to '{folder}/panel.parquet'
        """)
        return session.sql(
            f"select count(distinct unique_id) from '{folder}/panel.parquet'"
        ).fetchall()[0][0]


def scores(case: Case, folder: Path, forecasts: str) -> dict[str, tuple[float, float]]:
    """MASE and WAPE by system. `forecasts` has system, unique_id, origin, ds and forecast."""
    with duckdb.connect() as session:
        session.execute(
            f"attach '{folder}/warehouse.duckdb' as built (read_only)"
            if "built." in forecasts
            else ""
        )
        rows = session.sql(f"""
            with steps as (
                select *, abs(y - lag(y, {7 if period_days(case) == 1 else 1}) over own) as step
                from '{folder}/panel.parquet' window own as (partition by unique_id order by ds)
            ),
            scales as (
                select unique_id, ds as origin, avg(step) over (partition by unique_id order by ds) as scale from steps
            ),
            by_origin as (
                select system, avg(abs(forecast - y) / scale) as mase, sum(abs(forecast - y)) / sum(abs(y)) as wape
                from ({forecasts}) join scales using (unique_id, origin) join steps using (unique_id, ds)
                where scale > 0 and origin < '{origins(case)[-1]}' group by system, origin
            )
            select system, avg(mase), avg(wape) from by_origin group by system
        """).fetchall()
    return {system: (mase, wape) for system, mase, wape in rows}
