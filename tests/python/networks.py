"""Small chains as the order rules get them from dbt, made without it."""

from datetime import date, timedelta

import polars as pl
from support import make_settings

from shelfcast.core.hierarchy import ALL, KEYS
from shelfcast.orders.bundles import with_bundles
from shelfcast.orders.files import RAW_INPUTS, Files
from shelfcast.orders.network import Network
from shelfcast.orders.sent.lines import STORED, lines_of
from shelfcast.orders.sent.matching import matched
from shelfcast.orders.sent.states import as_deliveries, with_states
from shelfcast.orders.stock import deliveries_of, positions_of
from shelfcast.orders.terms import terms_of

#: A Sunday, which ends the thirtieth week of sales.
LAST_SALE = date(2024, 6, 30)
WEEKS = [LAST_SALE - timedelta(7 * back - 1) for back in range(30, 0, -1)]
_KEYS, _ROW = " ".join(KEYS), "file line:i outcome problem content"
_TERMS = "supplier service_level lead_time:f lead_time_days:f pack_size:f min_order:f min_stock:f max_stock:f"
#: A letter gives the type of each column that is not text.
COLUMNS = {
    "stock": f"{_ROW} {_KEYS} counted_on:d expires_on:d on_hand:f on_order:f reserved:f unit {_TERMS}",
    "deliveries": f"{_ROW} {_KEYS} date:d units:f status unit order_number cancelled_on:d received_units:f "
    "cancelled_units:f",
    "suppliers": f"{_ROW} supplier order_days lead_time:f lead_time_days:f review_period:f min_order_value:f "
    "currency exchange_rate:f",
    "components": f"{_ROW} product_id component_id quantity:f",
    "price_breaks": f"{_ROW} product_id min_units:f unit_cost:f",
    "supplier_closures": f"{_ROW} supplier start_date:d end_date:d",
    "receipts": f"{_ROW} supplier product_id store_id order_number ordered_on:d received_on:d units:f",
    "sent_orders": f"{_ROW} order_number {_KEYS} supplier status ordered_on:d expected_on:d units:f "
    "received_units:f unit",
    "published": "run_id origin:d made_at:d last_sale_on:d series_id order_date:d arrives_on:d document "
    "order_quantity:f quantity:f order_up_to:f on_hand:f on_order:f withheld_for moved_in_units:f "
    "moved_out_units:f moved_on:d",
    "last": "series_index:n earlier_origin:d earlier_units:f earlier_counted_on:d sold_since:f",
    "products": f"{_ROW} product_id category launched_on:d discontinued_on:d unit_cost:f unit_price:f shortage_cost:f "
    f"holding_cost:f shelf_life_days:f reorder:f supplier_product_id buying_unit buying_unit_size:f {_TERMS}",
    "stores": f"{_ROW} store_id region store_type attributes opened_on:d closed_on:d supplied_by "
    "transit_time:f transit_time_days:f",
    "successors": "key id successor_id steps:i",
    "routes": "store_id warehouse_id",
    "points": f"series_index:n series_id {_KEYS} supplied_by is_warehouse:b source_index:n is_warehouse_sales:b "
    "mean_demand:f usual_sales:f final_forecast:f first_forecast:f unit_price:f abc_class "
    "is_whole:b is_by_weight:b is_series:b",
    "ranges": "series_index:n product_id units_sold:f price_paid:f last_sold_on:d unit other_unit",
    "sales": f"{_KEYS} date:d sales_grain units:f",
}
TYPES = {
    "": pl.String,
    "i": pl.Int64,
    "n": pl.Int32,
    "f": pl.Float64,
    "d": pl.Date,
    "b": pl.Boolean,
}


def day(after_last_sale):
    return LAST_SALE + timedelta(after_last_sale)


def table(name, rows=()):
    schema = {
        column: TYPES[kind]
        for column, _, kind in (each.partition(":") for each in COLUMNS[name].split())
    }
    read = [
        {"file": f"{name}.csv", "line": line, "outcome": "read", **row}
        for line, row in enumerate(rows, 2)
    ]
    return pl.DataFrame([{column: row.get(column) for column in schema} for row in read], schema)


def network_of(ranges, settings=None, stored=(), **given):
    """`ranges` has the units of each product for each series, which is named after its first. All are in store A."""
    tables = {
        name: table(name, given.get(name, ())) for name in (*RAW_INPUTS, "successors", "routes")
    }
    staged = {
        "stg_products": "products",
        "stg_stores": "stores",
        "stg_successors": "successors",
        "stg_components": "components",
    }
    tables |= {
        model: tables[name] for model, name in (staged | {"stg_supply_routes": "routes"}).items()
    }
    tables["stored_sent_orders"] = pl.DataFrame(list(stored), STORED)
    usual = {
        "is_series": True,
        "is_warehouse": False,
        "is_warehouse_sales": False,
        "is_whole": True,
        "is_by_weight": False,
    }
    usual |= {
        "store_id": "A",
        "category": ALL,
        "mean_demand": 10,
        "usual_sales": 10,
        "final_forecast": 40,
        "first_forecast": 7,
    }
    points = [
        {**usual, "series_index": index, "series_id": min(own), "product_id": min(own)}
        for index, own in enumerate(ranges)
    ]
    stocked = [
        {"series_index": index, "product_id": product, "units_sold": units}
        for index, own in enumerate(ranges)
        for product, units in own.items()
    ]
    files = Files.of(
        make_settings(series_keys=["store_id", "product_id"], **settings or {}), tables
    )
    return with_bundles(
        Network(files, table("points", points), table("ranges", stocked), WEEKS, LAST_SALE)
    )


def sent_of(network, published=(), last=()):
    lines = matched(lines_of(network), table("published", published), network)
    return with_states(lines, terms_of(network), table("last", last), network)


def positions_in(network, sent=None, sales=()):
    deliveries = as_deliveries(sent_of(network) if sent is None else sent, network)
    return positions_of(
        network, terms_of(network), deliveries_of(network, deliveries), table("sales", sales)
    )
