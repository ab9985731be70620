"""Dates that can be read, but that the rest of the inputs contradict. Most have the wrong year."""

from collections.abc import Iterator
from datetime import timedelta

import polars as pl

from shelfcast.orders.gate.found import figure, see
from shelfcast.orders.gate.unusable import rows_at_fault
from shelfcast.orders.network import LABEL, Network
from shelfcast.orders.sent.states import ON_ITS_WAY

#: A date of the coming weeks, with next year typed for this, is at least this far off.
A_YEAR_OUT = timedelta(days=330)
#: An order may be filed ahead of its day, but by no more than this.
FILED_AHEAD = timedelta(days=62)
#: Goods that are said to take this many days do not come on the day of their order.
LONG_LEAD_DAYS = 7
#: Last stock and early orders trickle out. Sales have gone on as ever at this share of the usual, and these units.
STILL_SELLING_SHARE, FEWEST_UNITS = 0.5, 12


def misdated(
    network: Network, positions: pl.DataFrame, sent: pl.DataFrame
) -> Iterator[pl.DataFrame]:
    """`positions` have their places and facts, and `sent` their states."""
    files, today = network.files, network.today
    coming = sent.filter(pl.col("state").is_in(ON_ITS_WAY)).drop("series_index")
    closures = files.closure_rows.filter(pl.col("end_date") >= today)
    for rows, column, latest in (
        (files.deliveries, "date", today + A_YEAR_OUT),
        (coming.filter(pl.col("recommended_run_id").is_null()), "ordered_on", today + FILED_AHEAD),
        (coming, "expected_on", today + A_YEAR_OUT),
        (closures, "end_date", pl.col("start_date") + A_YEAR_OUT),
    ):
        if len(late := rows.filter(pl.col(column) > latest)):
            problem = pl.format(f"{column} is {{}}, which is too far off to be believed", column)
            yield rows_at_fault(late.with_columns(problem=problem), network, positions)
    yield _keyed_in_on_arrival(positions)
    yield _selling_off_sale(network, positions)


def _keyed_in_on_arrival(positions: pl.DataFrame) -> pl.DataFrame:
    """Some shops enter an order only when its goods come, and their receipts then show no lead time at all."""
    stated = pl.col("stated_lead_time_days")
    at_once = positions.drop_nulls("receipt_count").filter(pl.col("lead_days").list.median() == 0)
    return at_once.filter(stated >= LONG_LEAD_DAYS).select(
        "series_index",
        finding=pl.lit("unusable_terms"),
        detail=pl.lit("received at once"),
        reason=pl.format(
            "The receipts have {} coming on the day of its order, but its lead time is {} days.{}",
            *(LABEL, figure(stated), see("receipt_place")),
        ),
    )


def _selling_off_sale(network: Network, positions: pl.DataFrame) -> pl.DataFrame:
    """By its dates it is not to be ordered, yet it has sold as ever for a quarter, and is running out."""
    files, quarter = network.files, network.files.calendar.quarter
    is_unlaunched = pl.any_horizontal(
        pl.col(key).is_in(lookup.filter(pl.col(start) > network.last_sale_on)[key].implode())
        for lookup, key, start in (
            (files.products, "product_id", "launched_on"),
            (files.stores, "store_id", "opened_on"),
        )
    )
    is_long_ended = pl.col("periods_left") < -quarter
    dates = pl.coalesce(
        pl.when(is_long_ended).then(pl.lit("discontinued_on or closed_on")),
        pl.when(is_unlaunched).then(pl.lit("launched_on or opened_on")),
    )
    sold = pl.col("past_sales")
    sells_as_ever = sold > (STILL_SELLING_SHARE * pl.col("mean_demand") * quarter).clip(
        FEWEST_UNITS
    )
    needed = sold / quarter * (pl.col("lead_time") + pl.col("review_period"))
    is_short = pl.col("on_hand") + pl.col("on_order").fill_null(0) < needed

    selling = network.ranges.filter(pl.col("last_sold_on") >= network.origin)
    unforecast = network.points.filter(final_forecast=0).join(selling, "series_index", "semi")
    rows = positions.join(unforecast.select("series_index", "mean_demand"), "series_index")
    return rows.filter("is_reordered", sells_as_ever, is_short, dates.is_not_null()).select(
        "series_index",
        finding=pl.lit("unusable_terms"),
        detail=dates,
        reason=pl.format(
            "{} has sold {} in the last quarter, but by its {} it is not on sale.{}",
            *(LABEL, figure(sold, 0), dates, see("product_place")),
        ),
    )
