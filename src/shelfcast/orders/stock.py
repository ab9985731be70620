"""Each stock point's inventory position: its count, brought forward to today, and what is on its way."""

from datetime import timedelta

import polars as pl

from shelfcast.core import Calendar
from shelfcast.core.hierarchy import ALL, KEYS
from shelfcast.orders.network import Network


def deliveries_of(network: Network, sent: pl.DataFrame) -> pl.DataFrame:
    """The input's, and those that `sent` orders add, each with its `status`.

    Only those that are expected, or were received after the count, add to the stock.
    """
    rows = pl.concat([network.placed(network.files.deliveries), sent], how="diagonal_relaxed")
    deliveries = _with_count_dates(rows, network)
    counted_on = pl.col("counted_on").fill_null(network.last_sale_on)
    statuses = {
        "unmatched": pl.col("series_index").is_null(),
        "negative": pl.col("units") < 0,
        "undated": pl.col("units") < pl.col("extra_units"),
        "counted": pl.col("date").is_between(network.last_sale_on, counted_on, closed="right"),
        "early": pl.col("has_come") & (pl.col("date") > network.yesterday),
        "expected": pl.col("date") > network.yesterday,
        "received": pl.col("date") > counted_on,
    }
    fitting = (pl.when(condition).then(pl.lit(status)) for status, condition in statuses.items())
    return deliveries.with_columns(status=pl.coalesce(*fitting, pl.lit("overdue")))


def positions_of(
    network: Network, terms: pl.DataFrame, deliveries: pl.DataFrame, sales: pl.DataFrame
) -> pl.DataFrame:
    """The terms, with the stock. That is null, not zero, where the stock input lists none.

    `sales` are the `units` by keys, `date` and `sales_grain`, since the oldest count.
    """
    counts = network.counts
    transits = terms.drop_nulls("source_index").select(
        "series_index",
        "source_index",
        transit=pl.duration(days=pl.col("stated_lead_time_days").round(mode="half_away_from_zero")),
    )
    rows = terms
    for each in (
        counts.drop("file", "line"),
        network.with_usage(_sold_since_count(sales, network), "sold"),
        _shipped_since_count(deliveries, transits, network),
        deliveries.group_by("series_index").agg(
            pl.sum("extra_units"), late_units=pl.col("extra_units").filter(status="undated").sum()
        ),
        network.daily_demand,
        _lots(network, terms, deliveries),
    ):
        rows = rows.join(each, "series_index", "left", maintain_order="left")

    received, expected, sold, shipped = (
        pl.col(each).fill_null(0) for each in ("received", "expected", "sold", "shipped")
    )
    # If others were counted later, it has gone on selling until then.
    known_until = pl.max_horizontal("counted_on", network.last_sale_on)
    unreported = pl.col("daily_demand") * (network.yesterday - known_until).dt.total_days().clip(0)
    unreported = pl.when("is_warehouse").then(0).otherwise(unreported)
    unsold = (pl.col("counted_units") + received - sold - shipped - unreported).clip(0)
    expired = (
        pl.when("has_expired").then(pl.max_horizontal(unsold - pl.col("in_date"), 0)).otherwise(0)
    )
    on_order = (pl.col("on_order") + pl.col("extra_units").fill_null(0) - received).clip(0)
    undated = pl.max_horizontal(on_order - expected, "late_units", 0)
    none_made_up = pl.when(pl.col("is_made") & (len(counts) > 0)).then(0)
    # What a warehouse sells itself is in the warehouse's stock.
    is_next_door = pl.col("is_warehouse_sales") & pl.col("source_index").is_in(
        counts["series_index"].implode()
    )
    return rows.with_columns(
        expired_units=expired,
        on_hand=pl.when(is_next_door)
        .then(0)
        .otherwise(pl.coalesce(unsold - expired, none_made_up)),
        # The deliveries are part of on_order, and only the rest of it has no date.
        on_order=pl.when(on_order.is_not_null() | (expected != 0)).then(expected + undated),
        undated_units=undated,
    ).drop("received", "expected", "sold", "shipped", "has_expired", "daily_demand")


def _with_count_dates(rows: pl.DataFrame, network: Network) -> pl.DataFrame:
    """With the day on which the stock that each bears on was counted; null if that is not given."""
    keys = ["series_index", *KEYS]
    pairs = rows.select(keys).unique().join(network.stock_rows, "series_index", suffix="_counted")
    for key in set(KEYS) - {*network.files.settings.series_keys}:
        is_alike = (pl.col(key) == pl.col(f"{key}_counted")) | (pl.col(key) == ALL)
        pairs = pairs.filter(is_alike.fill_null(True))
    dates = pairs.group_by(keys).agg(pl.col("counted_on").min())
    return rows.join(dates, keys, "left", nulls_equal=True, maintain_order="left")


def _sold_since_count(sales: pl.DataFrame, network: Network) -> pl.DataFrame:
    """A count is of the end of its day. A weekly or monthly total is spread evenly over its days."""
    spans = sales.select("date", "sales_grain").unique()
    fiscal, week_start = network.files.calendar.fiscal, network.files.calendar.week_start
    calendars = [
        Calendar(Calendar.of(grain, fiscal).year, fiscal, week_start)
        for grain in spans["sales_grain"]
    ]
    starts, stops = (
        pl.Series(
            [
                each.period_of(day, later)
                for each, day in zip(calendars, spans["date"], strict=True)
            ],
            dtype=pl.Date,
        )
        for later in (0, 1)
    )
    dated = _with_count_dates(network.placed(sales), network)
    dated = dated.join(
        spans.with_columns(start=starts, stop=stops), spans.columns, maintain_order="left"
    )
    days_since = (pl.col("stop") - pl.col("counted_on")).dt.total_days() - 1
    share_since = (days_since / (pl.col("stop") - pl.col("start")).dt.total_days()).clip(0, 1)
    return dated.group_by("series_index").agg(sold=(pl.col("units") * share_since).sum().round(4))


def _shipped_since_count(
    deliveries: pl.DataFrame, transits: pl.DataFrame, network: Network
) -> pl.DataFrame:
    """A giver has sent its pick lists, and a warehouse what its stores get within a lorry's journey."""
    of_warehouses = network.counts.select(
        source_index="series_index",
        warehouse_counted_on=pl.col("counted_on").fill_null(network.last_sale_on),
    )
    shipments = deliveries.join(transits, "series_index", "left").with_columns(
        source_index=pl.when("is_move").then("giver_index").otherwise("source_index")
    )
    shipments = shipments.join(of_warehouses, "source_index")
    by_journey = pl.col("date") - pl.col("transit")
    left_on = pl.coalesce(
        "sent_on",
        pl.when(by_journey <= network.yesterday, pl.col("is_move").ne_missing(True)).then(
            by_journey
        ),
    )
    since = shipments.filter(pl.col("units") > 0, left_on > pl.col("warehouse_counted_on"))
    return (
        since.select("source_index", "units")
        .group_by(series_index="source_index")
        .agg(shipped=pl.col("units").sum())
    )


def _lots(network: Network, terms: pl.DataFrame, deliveries: pl.DataFrame) -> pl.DataFrame:
    """What has been counted, received or is expected. A lot `arrives` and `expires` in days from today."""
    counted = network.stock_rows.filter(pl.col("on_hand") > 0).select(
        "series_index",
        "expires_on",
        units="on_hand",
        status=pl.lit("counted"),
        date=pl.col("counted_on").fill_null(network.last_sale_on) + timedelta(1),
    )
    delivered = deliveries.filter(pl.col("status").is_in(["received", "expected"]))
    lots = pl.concat(
        [counted, delivered.select("series_index", "units", "status", "date")], how="diagonal"
    )

    day = (pl.col("date") - network.today).dt.total_days()
    is_expected, units, expires = pl.col("status") == "expected", pl.col("units"), pl.col("expires")
    lots = lots.join(terms.select("series_index", "shelf_life"), "series_index").with_columns(
        arrives=pl.when(is_expected).then(day),
        expires=pl.coalesce(
            (pl.col("expires_on") - network.yesterday).dt.total_days(),
            day + pl.col("shelf_life"),
        ),
    )
    lots = _without_short_dated(lots, network, terms)
    is_to_follow = is_expected | (expires > 0) & expires.is_finite()
    return (
        lots.sort("arrives", "expires", "units")
        .group_by("series_index")
        .agg(
            received=units.filter(pl.col("status") == "received").sum(),
            expected=units.filter(is_expected).sum(),
            in_date=units.filter(~is_expected, expires > 0).sum(),
            has_expired=(expires <= 0).any(),
            lots=pl.struct("arrives", "expires", "units").filter(is_to_follow),
        )
    )


def _without_short_dated(lots: pl.DataFrame, network: Network, terms: pl.DataFrame) -> pl.DataFrame:
    """A warehouse sends its oldest first, so a lot that would not last its stores' cycle blocks those behind it.

    It counts as expired if they could sell less of it than there is of what will last.
    """
    days_in_period = network.files.calendar.mean_days
    stores = terms.drop_nulls("source_index").join(
        network.points.select("series_index", "mean_demand"), "series_index"
    )
    warehouses = (
        stores.drop("series_index")
        .group_by(series_index="source_index")
        .agg(
            transit=pl.min("stated_lead_time_days"),
            cycle=pl.min("review_period") * days_in_period,
            daily=pl.sum("mean_demand") / days_in_period,
        )
    )
    is_there, on_shelf = pl.col("arrives").is_null(), pl.col("expires") - pl.col("transit")
    is_short = is_there & (on_shelf < pl.col("cycle"))
    sellable = pl.min_horizontal(
        pl.col("units").filter(is_short).sum(), (on_shelf * pl.col("daily")).filter(is_short).max()
    )
    lasting = pl.col("units").filter(is_there, ~is_short).sum()
    is_set_aside = is_short & ((on_shelf <= 0) | (lasting > sellable).over("series_index"))
    lots = lots.join(warehouses, "series_index", "left")
    return lots.with_columns(expires=pl.when(is_set_aside).then(0).otherwise("expires"))
