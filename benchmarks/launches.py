"""Forecasts Iowa's new items before their first sale, and scores that against a simple substitute.

The substitute gives an item the deciles of its category's earlier launches, at the same age.
"""

from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

import duckdb
from builds import build, mart, reading, write_inputs
from cases import Case, settings
from page import Row

WEEKS, WINDOWS = 8, 6
LAST_START = date(2022, 6, 13)
DECILES = ", ".join(f"p{percent}" for percent in range(10, 100, 10))
SALES = """(select date, item_number as product_id, sum(bottles_sold) as units
    from '{data}/iowa/sales_*.parquet' group by all)"""
#: An item first seen in the data's first year may be older than the data.
PRODUCTS = f"""(
    select product_id, "Category Name" as category, "Vendor Name" as brand,
        "State Bottle Retail" as unit_price, case when year(first) > 2018 then first end as launched_on
    from '{{data}}/iowa/products.csv'
    join (select product_id, min(date) as first from {SALES} group by all)
        on "Item Number"::varchar = product_id)"""
ACTUALS = f"""
    with weeks as (select product_id, date_trunc('week', date)::date as week, sum(units) as units
        from {SALES} group by all)
    select product_id, category, date_trunc('week', launched_on)::date as launched, age,
        launched + 7 * age::integer as period_start,
        (select greatest(sum(units), 0) from weeks
            where weeks.product_id = items.product_id and week = period_start)::double as actual
    from {PRODUCTS} as items, range({WEEKS}) as ages (age) where launched_on is not null"""
SCORES = f"""
    create macro loss(actual, deciles) as
        list_avg([(actual - q) * (k / 10 - (actual < q)::integer) for q, k in deciles]);
    with rivals as (
        select start, category, age, quantile_cont(actual, [k / 10 for k in range(1, 10)]) as theirs
        from actuals join (select distinct start from forecasts) on launched + 7 * {WEEKS} <= start
        group by grouping sets ((start, category, age), (start))
    )
    select sum(loss(actual, [{DECILES}])) / sum(loss(actual, coalesce(own.theirs, everyone.theirs))),
        sum(forecast) / sum(actual) - 1, avg((actual between round(p10) and round(p90))::integer)
    from actuals join forecasts using (product_id, period_start)
    left join rivals as own
        on forecasts.start = own.start and actuals.category = own.category and actuals.age = own.age
    join rivals as everyone on forecasts.start = everyone.start and everyone.age is null
    where launched >= forecasts.start"""


def case_from(start: date) -> Case:
    """It knows the launches of the next weeks, and none of their sales."""
    end = start + timedelta(weeks=WEEKS)
    inputs = {
        "sales": f"from {SALES} where date < '{start}'",
        "products": f"from {PRODUCTS} where launched_on is null or launched_on < '{end}'",
    }
    return Case(
        "Launches",
        inputs,
        settings("product_id", str(start - timedelta(1)), WEEKS, 1, country="US"),
    )


def launch_row(data: Path, folder: Path) -> Iterator[Row]:
    forecasts = []
    for start in (LAST_START - timedelta(weeks=WEEKS * back) for back in range(WINDOWS)):
        case, own = case_from(start), folder / str(start)
        write_inputs(case, data, own)
        build(case, own)
        forecasts.append(f"select *, date '{start}' as start from {mart(own, 'fct_forecasts')}")
    with duckdb.connect() as session:
        session.execute(f"create table forecasts as {' union all '.join(forecasts)}")
        session.execute(f"create table actuals as {reading(ACTUALS, data)}")
        [(share, bias, coverage)] = session.execute(SCORES).fetchall()
    yield Row("launches", ["Iowa's new items", f"{share:.3f}", f"{bias:+.0%}", f"{coverage:.0%}"])
