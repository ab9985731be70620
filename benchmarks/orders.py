"""The rows of the tables on orders: replays, and the VN2 contest."""

from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

import duckdb
from builds import build, mart, reading, write_inputs
from cases import Case
from page import Row

#: VN2's rules. The order made in the first week is on sale in the third.
FIRST_WEEK, ORDERS, LEAD_TIME, HOLDING_COST = date(2024, 4, 15), 6, 2, 0.2
VN2_SETTINGS = {
    "series_keys": ["store_id", "product_id"],
    "service_level": "cost",
    "shortage_cost": 1,
    "holding_cost": HOLDING_COST,
    "capacity": 0,
    "lead_time": LEAD_TIME,
    "review_period": 1,
}


def service_row(case: Case, data: Path, folder: Path) -> Iterator[Row]:
    costs = _replayed(case, data, folder)
    ours, textbook = costs["recommended"], costs["order_up_to"]
    by_class = duckdb.sql(f"""
        select sum(cycle_service_level * cycle_count) / sum(cycle_count)
        from {mart(folder, "fct_inventory_performance")} join {mart(folder, "dim_series")} using (series_id)
        where forecaster = 'ensemble' and policy = 'recommended' group by abc_class order by abc_class
    """)
    classes = ", ".join(f"{each:.1%}" for (each,) in by_class.fetchall())
    figures = (ours["fill_rate"], textbook["cycle_service_level"])
    yield Row("service", [case.title, classes, *(f"{each:.1%}" for each in figures)])


def least_cost_row(case: Case, data: Path, folder: Path) -> Iterator[Row]:
    costs = _replayed(case, data, folder)
    ours, rule = costs["recommended"], costs["moving_average"]
    cells = [
        case.title,
        f"{ours['total_cost'] / rule['total_cost']:.3f}",
        *(f"{each['fill_rate']:.1%}" for each in (ours, rule)),
        f"{rule['cover_factor']} × the last {rule['average_window']:.0f} {case.grain}s",
    ]
    yield Row("cost", cells)


def _replayed(case: Case, data: Path, folder: Path) -> dict[str, dict]:
    """By policy."""
    write_inputs(case, data, folder)
    build(case, folder)
    costs = duckdb.sql(
        f"from {mart(folder, 'fct_inventory_costs')} where forecaster in ('ensemble', 'moving_average')"
    )
    return {row["policy"]: row for row in costs.pl().to_dicts()}


def vn2_row(data: Path, folder: Path) -> Iterator[Row]:
    """Each week it orders from what was known by then, and then the week's real demand is served."""
    with duckdb.connect() as shop:
        shop.execute(
            reading(
                """
                create table demand as from '{data}/vn2/sales.parquet';
                create table shelves as
                select store_id, product_id, on_hand::double as on_hand, arrives_week_1::double as next,
                    arrives_week_2::double as after_next, 0::double as lost, 0::double as held
                from '{data}/vn2/initial_state.parquet'""",
                data,
            )
        )
        for turn in range(ORDERS + LEAD_TIME):
            week = FIRST_WEEK + timedelta(weeks=turn)
            orders = "(select store_id, product_id, 0 as order_quantity from shelves)"
            if turn < ORDERS:
                _order(shop, week, data, folder)
                orders = mart(folder, "fct_order_recommendations")
            is_scored = int(turn >= LEAD_TIME)
            shop.execute(f"""
                create or replace table shelves as
                select store_id, product_id, greatest(shelves.on_hand + next - units, 0) as on_hand,
                    after_next as next, ifnull(order_quantity, 0)::double as after_next,
                    lost + {is_scored} * greatest(units - shelves.on_hand - next, 0) as lost,
                    held + {is_scored} * greatest(shelves.on_hand + next - units, 0) as held
                from shelves
                join (from demand where date = '{week}') using (store_id, product_id)
                left join (select store_id, product_id, order_quantity from {orders}) using (store_id, product_id)
            """)
        [(lost, holding)] = shop.execute(
            f"select sum(lost), sum(held) * {HOLDING_COST} from shelves"
        ).fetchall()
    yield Row("vn2", ["Shelfcast", f"{lost + holding:,.0f}", f"{lost:,.0f}", f"{holding:,.0f}"])


def _order(shop: duckdb.DuckDBPyConnection, week: date, data: Path, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    shop.execute(f"copy shelves to '{folder}/shelves.parquet'")
    shelves = f"select store_id, product_id, {{}} from '{folder}/shelves.parquet'"
    coming = (
        shelves.format(f"date '{week}' + {days} as date, {column} as units")
        for days, column in ((0, "next"), (7, "after_next"))
    )
    inputs = {
        "sales": f"from '{{data}}/vn2/sales.parquet' where date < '{week}'",
        "signals": f"from '{{data}}/vn2/in_stock.parquet' where date < '{week}'",
        "products": "select distinct product_id, Department::varchar as category from '{data}/vn2/master.parquet'",
        "stock": shelves.format("on_hand, next + after_next as on_order"),
        "deliveries": f"from ({' union all '.join(coming)}) where units > 0",
    }
    case = Case("VN2", inputs, VN2_SETTINGS)
    write_inputs(case, data, folder)
    build(case, folder)
