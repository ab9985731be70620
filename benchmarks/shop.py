"""Real weeks, played through files alone. The stock, the costs and the suppliers are synthetic.

Each week Shelfcast is given the real sales so far and the simulated count. Every line that it withholds is counted as a
false alarm, and accepted. A simulated buyer edits a few lines, and saves each purchase order in `sent_orders`, which
is all that Shelfcast is told of what is on its way.
"""

import json
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from random import Random

import duckdb
import openpyxl
import polars as pl
from builds import build, dbt, mart, reading, write_inputs
from cases import Case
from page import Row

LEAD_WEEKS = 2
TERMS = {"series_keys": ["store_id", "product_id"], "review_period": 1, "lead_time": LEAD_WEEKS}
#: One line in this many loses a unit each week, as by theft.
LINES_PER_LOSS = 20
#: The buyer doubles one line in this many, and strikes out another.
LINES_PER_EDIT = 100


def shop_rows(case: Case, weeks: int, data: Path, folder: Path) -> Iterator[Row]:
    with duckdb.connect() as shop:
        shop.execute(f"create table sales as {reading(case.inputs['sales'], data)}")
        end = case.settings["as_of"] - timedelta(weeks=weeks)
        _open(shop, end)
        (folder / "data/sent_orders").mkdir(parents=True)
        for _ in range(weeks):
            _order(shop, case, end, data, folder)
            _send(shop, folder)
            end += timedelta(weeks=1)
            _trade(shop, end)
        shop.execute(f"copy lines to '{folder}/lines.parquet'")
        [(withheld, lines)] = shop.execute("""
            select count(withheld_for), count(*) from lines where expected_demand > 0 or withheld_for is not null
        """).fetchall()
        # The first weeks were stocked before Shelfcast's orders came.
        reached = shop.execute(f"""
            select format('{{}} {{:.1f}}%', abc_class, 100 * avg((lost = 0)::integer)) from lines
            where demand > 0 and week >= (select min(week) from lines) + {7 * LEAD_WEEKS} group by abc_class order by 1
        """).fetchall()
    yield Row(
        "shop",
        [
            case.title,
            str(weeks),
            f"{withheld:,} of {lines:,}",
            ", ".join(each for (each,) in reached),
        ],
    )


def _open(shop: duckdb.DuckDBPyConnection, end: date) -> None:
    """With five weeks of each line's recent sales. What is launched later starts with none."""
    shop.execute(f"""
        create table shelves as
        select store_id, product_id, min(date) as launched_on, round(sum(revenue) / sum(units) / 2, 2) as unit_cost,
            ceil(coalesce(sum(units) filter (date between '{end - timedelta(weeks=10)}' and '{end}'), 0) / 2) as on_hand
        from sales group by all;
        create table orders (store_id varchar, product_id varchar, date date, units double);
    """)


def _order(
    shop: duckdb.DuckDBPyConnection, case: Case, end: date, data: Path, folder: Path
) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, query in {
        "sales": f"from sales where date <= '{end}'",
        "stock": f"select store_id, product_id, on_hand from shelves where launched_on <= '{end}'",
        "products": """select product_id, avg(unit_cost) as unit_cost, 'S' || hash(product_id) % 8 as supplier
            from shelves group by product_id""",
    }.items():
        shop.execute(f"copy ({query}) to '{folder}/{name}.parquet'")
        case = replace(case, inputs=case.inputs | {name: f"from '{folder}/{name}.parquet'"})
    write_inputs(case, data, folder)
    case = case.but(**TERMS, as_of=end, hold_on=[])
    build(case, folder)
    shop.execute(f"""
        create or replace table week as
        select lines.*, abc_class, date '{end}' + 1 as week
        from {mart(folder, "fct_order_recommendations")} as lines join {mart(folder, "dim_series")} using (series_id)
    """)
    [(findings,)] = shop.execute(
        "select list(distinct withheld_for) filter (withheld_for is not null) from week"
    ).fetchall()
    if findings:
        dbt(
            case,
            folder,
            "run-operation",
            "shelfcast.publish",
            "--args",
            json.dumps({"accept": findings}),
        )


def _send(shop: duckdb.DuckDBPyConnection, folder: Path) -> None:
    lines, random = [], Random(0)
    for path in sorted((folder / "published/purchase_orders").iterdir()):
        book = openpyxl.load_workbook(path)
        rows = list(book.active.iter_rows())
        store = next(row[1].value for row in rows if row[0].value == "Deliver to")
        for product, day, _, _, units, *_ in (
            row for row in rows if isinstance(row[4].value, int | float)
        ):
            units.value *= {0: 0, 1: 2}.get(random.randrange(LINES_PER_EDIT), 1)
            lines.append((store, product.value, day.value.date(), units.value))
        book.save(folder / "data/sent_orders" / path.name)
    shop.from_arrow(pl.DataFrame(lines, orient="row").to_arrow()).insert_into("orders")


def _trade(shop: duckdb.DuckDBPyConnection, end: date) -> None:
    in_week = f"where date between '{end - timedelta(6)}' and '{end}' group by all"
    shop.execute(f"""
        create or replace table flows as
        select shelves.*, coalesce(sold.units, 0) as demand, on_hand + coalesce(came.units, 0) - demand as balance
        from shelves
        left join (select store_id, product_id, sum(units) as units from sales {in_week}) as sold
            using (store_id, product_id)
        left join (select store_id, product_id, sum(units) as units from orders {in_week}) as came
            using (store_id, product_id);

        create or replace table shelves as
        select * exclude (demand, balance) replace (
            greatest(balance - (hash(store_id, product_id, '{end}') % {LINES_PER_LOSS} = 0)::integer, 0) as on_hand
        ) from flows;

        create or replace view played as
        select week.*, demand, greatest(-balance, 0) as lost from week join flows using (store_id, product_id);
        create table if not exists lines as from played limit 0;
        insert into lines from played;
    """)
