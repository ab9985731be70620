"""Counts that are missing, old, far ahead of the sales, or the same as last time though sales went on."""

import polars as pl

from shelfcast.orders.network import LABEL, Network

#: A count is frozen if this share of what has sold since shows no change. A store needs this many series to tell.
FROZEN_SHARE, FEWEST_SERIES = 0.9, 5
#: A count is stale once it is this many review periods older than the sales.
MOST_REVIEWS_OLD = 2


def count_faults(network: Network, last: pl.DataFrame, renumbered: pl.DataFrame) -> pl.DataFrame:
    """Rows of series_index, finding, reason and first_index. The stock of a `renumbered` series has its new key."""
    counts = network.counts
    points = network.points.join(last.drop("series_id"), "series_index", "left")
    uncounted = points.join(counts, "series_index", "anti").join(renumbered, "series_index", "anti")
    faults = pl.concat(
        [
            _of_counts(counts.join(points.filter(is_made=False), "series_index"), network),
            _of_uncounted(
                uncounted.filter(is_warehouse_sales=False, is_made=False),
                network,
                is_any_counted=len(counts) > 0,
            ),
        ]
    )
    return faults.with_columns(first_index=network.origin_index, is_in_count=True)


def _of_counts(counts: pl.DataFrame, network: Network) -> pl.DataFrame:
    settings, counted_on = network.files.settings, pl.col("counted_on")
    now, before, sold = pl.col("counted_units"), pl.col("earlier_units"), pl.col("sold_since")
    # A count that owns up to its age is brought forward instead.
    claims_to_be_new = (counted_on > pl.col("earlier_counted_on")).fill_null(counted_on.is_null())
    counts = counts.with_columns(
        is_unchanged=pl.when(claims_to_be_new, sold > 0, before > 0).then(now == before)
    )
    is_unchanged = pl.col("is_unchanged")
    is_store_frozen = (is_unchanged.mean() >= FROZEN_SHARE) & (
        is_unchanged.count() >= FEWEST_SERIES
    )
    is_frozen = (
        (is_unchanged.mean() >= FROZEN_SHARE) | is_store_frozen.over("store_id")
    ).fill_null(False)
    is_zeroed = (now.max() == 0) & ((before > sold).sum() >= FEWEST_SERIES)
    oldest_fresh = network.files.calendar.shifted(
        network.last_sale_on, -MOST_REVIEWS_OLD * settings.review_period
    )

    zeroed = pl.format(
        "{} has no stock of anything, though the last count cannot all have sold.", "file"
    )
    old = pl.format(
        f"{{}} has a count from {{}}, as in line {{}}, and the sales run to {network.last_sale_on}.",
        *("file", counted_on, pl.col("line").min().over("file", "counted_on")),
    )
    frozen = pl.format(
        f"{{}} has the same figures{{}} as it had after the {settings.period_word} of {{}}, though sales went on.",
        *(
            "file",
            pl.when(~is_frozen.all()).then(" for store " + pl.col("store_id")).fill_null(""),
            pl.max("earlier_origin"),
        ),
    )
    # A backdated build is given today's stock on purpose.
    is_ahead = (counted_on > network.last_usable_count) & (settings.as_of is None)
    ahead = pl.format(
        f"{{}} has a count from {{}}, and the forecast knows the sales only to {network.last_sale_on}.",
        *("file", counted_on),
    )
    return counts.select(
        "series_index",
        finding=pl.when(is_zeroed)
        .then(pl.lit("stock_missing"))
        .when(is_ahead)
        .then(pl.lit("forecast_too_old"))
        .otherwise(pl.lit("stock_stale")),
        reason=pl.coalesce(
            pl.when(is_zeroed).then(zeroed),
            pl.when(is_ahead).then(ahead),
            pl.when(counted_on < oldest_fresh).then(old),
            pl.when(is_frozen, claims_to_be_new, is_unchanged.fill_null(True)).then(frozen),
        ),
    )


def _of_uncounted(points: pl.DataFrame, network: Network, *, is_any_counted: bool) -> pl.DataFrame:
    rows = network.files.rows_of("stock").filter(pl.col("outcome") != "warning")
    was_ordered = pl.col("previous_on_hand").is_not_null() & pl.col(
        "previous_order_up_to"
    ).ne_missing(0)
    if len(rows) and "read" not in rows["outcome"]:
        reason = pl.lit(f"{rows['file'].min()!s} has no rows.")
    elif is_any_counted:
        reason = pl.when(was_ordered).then(
            LABEL + " is not in the stock, and was in the last publication."
        )
    else:
        reason = pl.when(was_ordered).then(pl.lit("No series has a count, and some had last time."))
    return points.select("series_index", finding=pl.lit("stock_missing"), reason=reason)
