"""Findings about today's order lines, and the purchases that they make up."""

from collections.abc import Iterator

import polars as pl

from shelfcast.orders.findings.finding import Finding, for_each, of_series
from shelfcast.orders.network import LABEL, Network

#: An order that a pack or a minimum has raised to this many times its target deserves a look.
TIMES_TARGET = 3
#: Waste is heavy from this share of an order.
HEAVY_SHARE = 0.2


def of_lines(lines: pl.DataFrame, network: Network, launches: pl.Series) -> Iterator[Finding]:
    """`lines` have their keys and terms. `launches` are the series that have yet to go on sale."""
    settings, coming = (
        network.files.settings,
        range(network.origin_index + 1, network.origin_index + 2),
    )
    yield Finding(
        "forecast_extended",
        f"horizon {settings.horizon}",
        max(lines["extended_periods"], default=0),
    )
    if network.files.stock.is_empty():
        return
    for finding, series, reason in (*_of_quantities(lines), *_of_uncounted(lines, launches)):
        yield of_series(finding, series, reason, coming)
    yield from _of_warehouses(lines)
    yield from _of_purchases(lines)


def _of_quantities(lines: pl.DataFrame) -> Iterator[tuple[str, int, str]]:
    lots, needed = pl.col("in_lots"), pl.col("needed_units")
    is_far = (lots == 0) & (needed >= 1) | (
        lots - pl.col("min_stock") > TIMES_TARGET * pl.max_horizontal("order_up_to", needed, 1)
    )
    for row in lines.filter(is_far).iter_rows(named=True):
        reason = (
            f"It needs {round(row['needed_units'], 2):,.10g} units, but packs of {row['pack_size']:,.10g} "
            f"and a minimum of {row['min_order']:,.10g} make the order {row['in_lots']:,.10g}."
        )
        finding = (
            "order_rounded_down" if row["in_lots"] < row["needed_units"] else "order_rounded_up"
        )
        yield finding, row["series_index"], reason

    waste, ordered = pl.col("expected_waste_units"), pl.col("order_quantity")
    wasteful = lines.filter(pl.col("shelf_life").is_finite(), waste > HEAVY_SHARE * ordered)
    for series, level, expiring, units in wasteful.select(
        "series_index", "service_level", waste, ordered
    ).rows():
        reason = (
            f"At a service level of {level:.0%}, about {round(expiring, 1):,.10g} of the {units:,.10g} ordered "
            f"will expire, or {expiring / units:.0%}."
        )
        yield "heavy_waste", series, reason

    short_lived = lines.filter(pl.col("days_without_stock") > 0, pl.col("expected_demand") > 0)
    for series, life, gap in short_lived.select(
        "series_index", "shelf_life", "days_without_stock"
    ).rows():
        reason = f"It keeps for {life:.0f} days, which leaves {gap} with nothing to sell before the next order arrives."
        yield "expires_between_orders", series, reason


def _of_uncounted(lines: pl.DataFrame, launches: pl.Series) -> Iterator[tuple[str, int, str]]:
    uncounted = _uncounted(lines).filter(pl.col("order_up_to") >= 1, is_warehouse=False)
    is_launch = pl.col("series_index").is_in(launches.implode()).alias("is_launch")
    for series, target, is_new in uncounted.select(
        "series_index", "order_up_to", is_launch
    ).iter_rows():
        reason = f"It has no stock count, and so no order. With no stock, it would need up to {target:,.0f}."
        yield "launch_not_counted" if is_new else "not_counted", series, reason


def _of_warehouses(lines: pl.DataFrame) -> Iterator[Finding]:
    uncounted = _uncounted(lines).filter("is_warehouse", pl.col("order_up_to") > 0)
    yield from for_each("warehouse_not_counted", uncounted, LABEL)
    sent, asked = pl.col("transfer_quantity"), pl.col("order_quantity")
    goods = pl.concat_str(
        "supplied_by", "category", "product_id", separator=" / ", ignore_nulls=True
    )
    totals = (
        lines.drop_nulls("supplied_by")
        .group_by(goods)
        .agg(sent.sum(), asked.sum(), short=(sent < asked).sum())
    )
    for name, can_send, needed, short in totals.filter(pl.col("short") > 0).rows():
        yield Finding("warehouse_short", f"{name} can send {can_send:,.0f} of {needed:,.0f}", short)


def _of_purchases(lines: pl.DataFrame) -> Iterator[Finding]:
    bought, cost = lines.filter(pl.col("supplied_by").is_null()), pl.col("unit_cost")
    name = pl.concat_str(
        pl.col("supplier").fill_null("No supplier"),
        "store_id",
        separator=" for ",
        ignore_nulls=True,
    )
    purchases = bought.group_by("supplier", "store_id").agg(
        name=name.first(),
        minimum=pl.max("min_order_value"),
        value=pl.sum("order_value"),
        target=(pl.col("order_up_to") * cost).sum(),
        added=(pl.col("added_units") * cost).sum(),
    )
    for _, _, purchase, minimum, value, target, added in purchases.rows():
        if added > 0:
            yield Finding("raised_to_minimum", f"{purchase}, by {added:,.0f}")
        if added > 0 and value > TIMES_TARGET * target:
            yield Finding(
                "minimum_far_above_need", f"{purchase}, from {value - added:,.0f} to {value:,.0f}"
            )
        if added < 0:
            yield Finding("below_minimum", f"{purchase} needs {-added:,.0f} of {minimum:,.0f}")

    left_out = pl.col("left_out_units")
    worth, count, lost = bought.select(
        worth=(left_out * cost).sum(),
        count=(left_out > 0).sum(),
        lost=pl.sum("lost_to_budget_units"),
    ).row()
    subject = f"goods worth {worth:,.0f} were left out, which will probably cost {lost:,.0f} units of sales"
    yield Finding("over_budget", subject, count)


def _uncounted(lines: pl.DataFrame) -> pl.DataFrame:
    return lines.filter(
        pl.col("on_hand").is_null(), pl.col("withheld_for").is_null(), "is_reordered"
    )
