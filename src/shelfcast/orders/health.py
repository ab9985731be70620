"""A verdict on each holding, and the one thing to do about it."""

import polars as pl

from shelfcast.core.hierarchy import KEYS
from shelfcast.loading.outputs import Columns, typed
from shelfcast.orders.network import Network

HEALTH: Columns = {
    **typed(pl.Int32, "series_index"),
    **typed(pl.String, *KEYS, "shelf_category supplier stock_status action"),
    **typed(pl.Date, "last_sold_on"),
    **typed(
        pl.Float64,
        "on_hand on_order unit_cost unit_price daily_demand cover_days leftover_units days_to_clear",
        "units_at_risk units_at_stake money_at_stake",
    ),
}
#: Stock is in excess once it would outlast this many further orders, each with its lead time.
SPARE_CYCLES = 2
#: Or once this share of it will be left over.
LEFTOVER_SHARE = 0.1
#: It is dead if it has over a year's cover, and has not sold for a quarter nor for as long as that.
DEAD_COVER_DAYS, LEAST_SILENT_DAYS = 365, 91


def health_of(lines: pl.DataFrame, network: Network, launches: pl.Series) -> pl.DataFrame:
    """A row for each that holds stock, or should. `launches` are the series that have yet to go on sale."""
    coming = network.points.filter(pl.col("series_index").is_in(launches.implode()))
    has_yet_to_sell = pl.concat([coming["series_index"], coming["source_index"].drop_nulls()])
    counted = lines.drop_nulls("on_hand").filter(~pl.col("is_warehouse_sales"))
    rows = pl.concat(
        [counted.join(_last_sales(network), "series_index", "left"), _never_sold(network)],
        how="diagonal_relaxed",
    )
    products = network.files.products.select(
        pl.col("category").alias("listed_category"), "product_id"
    )
    rows = rows.join(products, "product_id", "left").with_columns(
        pl.col(
            "on_order", "daily_demand", "leftover_units", "units_at_risk", "excess_units"
        ).fill_null(0),
        is_coming=pl.col("series_index").is_in(has_yet_to_sell.implode()).fill_null(False),
        shelf_category=pl.coalesce("category", "listed_category"),
        unit_cost="list_cost",
    )
    daily = pl.col("daily_demand")
    rows = rows.with_columns(cover_days=pl.when(daily > 0).then(pl.col("on_hand") / daily))
    rows = rows.with_columns(stock_status=_status(network)).drop_nulls("stock_status")
    return rows.with_columns(action=_action(), **_at_stake()).select(list(HEALTH))


def _last_sales(network: Network) -> pl.DataFrame:
    """A part sells in its bundles, and a warehouse's stock in its stores."""
    sold = network.ranges.select("series_index", "last_sold_on")
    of_parts = sold.join(network.usage, "series_index").select(
        "last_sold_on", series_index="part_index"
    )
    sold = pl.concat([sold, of_parts], how="diagonal")
    of_warehouses = sold.join(network.points, "series_index").select(
        "last_sold_on", series_index="source_index"
    )
    return (
        pl.concat([sold, of_warehouses], how="diagonal")
        .group_by("series_index")
        .agg(pl.max("last_sold_on"))
    )


def _never_sold(network: Network) -> pl.DataFrame:
    products = network.files.products.select(
        "product_id", "unit_price", "supplier", list_cost="unit_cost"
    )
    held = network.unplaced_stock.group_by(KEYS).agg(
        pl.sum("on_hand", "on_order"), pl.max("last_sold_on")
    )
    return held.join(products, "product_id", "left")


def _status(network: Network) -> pl.Expr:
    """Null for a shelf that is empty, and meant to be."""
    on_hand, daily, leftover = pl.col("on_hand"), pl.col("daily_demand"), pl.col("leftover_units")
    cycle_days = pl.sum_horizontal("lead_time", "review_period") * network.files.calendar.mean_days
    silent_days = (network.last_sale_on - pl.col("last_sold_on")).dt.total_days()
    is_silent = (silent_days > pl.max_horizontal(LEAST_SILENT_DAYS, cycle_days)).fill_null(True)
    never_clears = (pl.col("cover_days") > DEAD_COVER_DAYS).fill_null(True)
    is_wanted = (pl.col("is_reordered") & (pl.col("expected_demand") >= 1)).fill_null(False)
    # A pack or a minimum can leave this much over, through nobody's fault.
    allowed = SPARE_CYCLES * cycle_days * daily + pl.max_horizontal("pack_size", "min_order")
    is_over = pl.col("excess_units") + pl.col("moved_out_units") > allowed
    verdicts = {
        "out": (on_hand <= 0) & is_wanted & ~pl.col("is_coming"),
        None: on_hand <= 0,
        "dead": is_silent & never_clears & ~pl.col("is_coming"),
        "short": is_wanted & (pl.col("stockout_risk") > 0.5),
        "excess": is_over | (leftover >= (LEFTOVER_SHARE * on_hand).clip(1)),
    }
    status = pl.lit("healthy")
    for name, holds in reversed(verdicts.items()):
        status = pl.when(holds).then(pl.lit(name, pl.String)).otherwise(status)
    return status


def _action() -> pl.Expr:
    """fct_stock_health turns a write-off into a markdown, where one would earn more."""
    status = pl.col("stock_status")
    is_left = (status == "dead") | (pl.col("leftover_units") >= 1)
    actions = {
        None: status == "healthy",
        "move": pl.sum_horizontal("moved_in_units", "moved_out_units") > 0,
        "chase": status.is_in(["out", "short"]),
        "write_off": is_left,
    }
    action = pl.lit("stop_ordering")
    for name, holds in reversed(actions.items()):
        action = pl.when(holds).then(pl.lit(name, pl.String)).otherwise(action)
    return action


def _at_stake() -> dict[str, pl.Expr]:
    status = pl.col("stock_status")
    is_lacking = status.is_in(["out", "short"])
    units = (
        pl.when(is_lacking)
        .then("units_at_risk")
        .when(status == "dead")
        .then("on_hand")
        .when(status == "excess")
        .then(pl.max_horizontal("excess_units", "leftover_units"))
        .otherwise(0)
    )
    lost_margin = pl.when("has_shortage_cost").then("shortage_cost")
    return {
        "units_at_stake": units,
        "money_at_stake": (
            units * pl.when(is_lacking).then(lost_margin).otherwise("unit_cost")
        ).round(2),
    }
