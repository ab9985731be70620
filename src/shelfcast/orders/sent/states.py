"""Which sent lines are still on their way, and which of those the stock and the deliveries do not list.

Those two are the truth as of the count. A line adds to them only if it cannot be among them.
"""

from datetime import timedelta

import polars as pl

from shelfcast.core.hierarchy import KEYS
from shelfcast.orders.buying_terms import closed_days
from shelfcast.orders.network import Network

#: An order has come if the counts have risen by the first share of it, and has not if by under the second.
SHARE_COME, SHARE_MISSING = 0.75, 0.25
#: Units this close to a line's, as a share, are that line.
SAME_UNITS = 0.05
#: A line is due from this long before it is expected.
DUE_WITHIN = timedelta(days=7)
#: With no word of it, a line is chased for no longer than this.
LONGEST_CHASE = timedelta(days=60)
ON_ITS_WAY = ("sent", "due", "overdue")
_OPEN = pl.col("open_units")
_IS_PAST = pl.col("expected_on") <= pl.col("count_day")
_IS_SAID_OPEN = pl.col("status").is_in(["open", "part_received"])


def with_states(
    lines: pl.DataFrame, terms: pl.DataFrame, last: pl.DataFrame, network: Network
) -> pl.DataFrame:
    """Adds each line's `state`, its `listed_units` and its `extra_units`. `last` are the rows of int_last_published."""
    lead_days = (
        pl.col("lead_periods") * network.files.calendar.mean_days
        + pl.col("lead_days").list.median()
    )
    of_terms = terms.select(
        "series_index", lead=pl.duration(days=lead_days.ceil()), its_supplier="supplier"
    )
    lines = lines.join(of_terms, "series_index", "left").join(
        _of_counts(last, network), "series_index", "left"
    )
    by_lead_time = pl.col("ordered_on") + pl.col("lead")
    suppliers = lines.with_columns(supplier="its_supplier")
    shut = closed_days(suppliers, network.files.closures, pl.col("ordered_on"), by_lead_time)
    is_closed = pl.col("status").is_in(["received", "cancelled"])
    lines = lines.with_columns(
        pl.coalesce("expected_on", by_lead_time + pl.duration(days=pl.lit(shut)), "ordered_on"),
        pl.col("count_day").fill_null(network.last_sale_on),
        open_units=(pl.col("units") - pl.col("received_units")).clip(0) * ~is_closed,
    )
    lines = _with_listed(_with_share_come(lines.with_columns(is_settled=_is_settled(network))))

    names_orders = network.files.receipts["order_number"].count() > 0
    is_listed, share_come = pl.col("listed_units") > 0, pl.col("share_come")
    seems_missing = pl.when(pl.col("listed").is_null()).then(
        (share_come < SHARE_MISSING) | (pl.lit(names_orders) & pl.col("received_units").eq(0))
    )
    is_recent = pl.col("expected_on") > network.yesterday - LONGEST_CHASE
    is_late = pl.col("expected_on") <= network.yesterday
    states = [
        ("cancelled", pl.col("status") == "cancelled"),
        ("struck_out", pl.col("units") == 0),
        ("received", (_OPEN == 0) | pl.col("is_settled")),
        ("overdue", is_late & _IS_SAID_OPEN),
        ("overdue", _IS_PAST & is_recent & (is_listed | seems_missing)),
        ("received", _IS_PAST | (share_come >= SHARE_COME) & ~is_listed & ~_IS_SAID_OPEN),
        ("due", pl.col("expected_on") <= network.yesterday + DUE_WITHIN),
    ]
    state = pl.coalesce(
        *(pl.when(holds).then(pl.lit(name)) for name, holds in states), pl.lit("sent")
    )
    is_coming = pl.col("state").is_in(ON_ITS_WAY) & (~_IS_PAST | _IS_SAID_OPEN)
    return lines.with_columns(state=state).with_columns(
        extra_units=_OPEN * (is_coming & ~is_listed),
        is_late=is_late & (pl.col("state") == "overdue"),
        received_at_origin=pl.when(pl.col("state") == "received").then(
            pl.col("received_at_origin").fill_null(network.origin)
        ),
    )


def _is_settled(network: Network) -> pl.Expr:
    """It came by an earlier period's count, and nobody has said otherwise since."""
    is_unchanged = pl.all_horizontal(
        pl.col(name) == pl.col(f"{name}_before") for name in ("expected_on", "status")
    )
    return ((pl.col("received_at_origin") < network.origin) & is_unchanged).fill_null(False)


def _of_counts(last: pl.DataFrame, network: Network) -> pl.DataFrame:
    """What is `listed` as on order, if either input says, and what has `arrived` since the last count."""
    files, calendar = network.files, network.files.calendar
    counts = network.counts.with_columns(
        count_day=pl.col("counted_on").fill_null(network.last_sale_on)
    )
    coming = (
        network.placed(files.deliveries)
        .join(counts.select("series_index", "count_day"), "series_index")
        .filter(pl.col("date") > pl.col("count_day"))
        .group_by("series_index")
        .agg(coming=pl.sum("units"))
    )
    rows = counts.join(coming, "series_index", "left").join(last, "series_index", "left")
    rows = rows.join(network.daily_demand, "series_index")

    # Sales are summed by whole periods, and a count may be some days past the end of its own.
    def days_past(day: str, origin: pl.Expr) -> pl.Expr:
        return (pl.col(day) - origin).dt.total_days() - calendar.mean_days + 1

    now = days_past("count_day", pl.lit(network.origin))
    then = days_past("earlier_counted_on", pl.col("earlier_origin")).fill_null(now)
    sold = pl.col("sold_since") + pl.col("daily_demand") * (now - then)
    return rows.select(
        "series_index",
        "count_day",
        earlier_count_day=pl.col("earlier_origin")
        + pl.duration(days=then + calendar.mean_days - 1),
        listed=pl.when(files.lists_open_orders).then(pl.max_horizontal("on_order", "coming")),
        arrived=pl.col("counted_units") - pl.col("earlier_units") + sold,
    )


def _with_share_come(lines: pl.DataFrame) -> pl.DataFrame:
    """How much of each order the counts have seen arrive. That is put down to the likeliest lines first."""
    was_open = pl.col("state_before").is_not_null() | (
        pl.col("expected_on") > pl.col("earlier_count_day")
    )
    could_have_come = (
        was_open
        & ~pl.col("is_settled")
        & (pl.col("ordered_on") <= pl.col("count_day"))
        & (pl.col("status") != "cancelled")
        & pl.col("arrived").is_not_null()
    )
    units = pl.col("units") * could_have_come.fill_null(False)
    lines = lines.sort(
        _OPEN > 0,
        ~_IS_PAST,
        pl.col("state_before").eq_missing("overdue"),
        "expected_on",
        "order_number",
    )
    came = (pl.col("arrived") - _before(units)).clip(0, units)
    return lines.with_columns(came=came, could=units).with_columns(
        share_come=(pl.sum("came") / pl.sum("could")).fill_nan(None).over("order_number")
    )


def _with_listed(lines: pl.DataFrame) -> pl.DataFrame:
    """What is listed is put down to the oldest lines first. Those that were due get only what is left over."""
    is_after_count = pl.col("ordered_on") > pl.col("count_day")
    unsettled = _OPEN * ~pl.col("is_settled")
    is_doubtful = _IS_PAST & ~_IS_SAID_OPEN
    # Among those, the newest is the likeliest to be still open.
    rank = pl.col("expected_on").cast(pl.Int32) * pl.when(is_doubtful).then(-1).otherwise(1)
    lines = lines.sort(is_doubtful, is_after_count, rank, "order_number")
    room = pl.col("listed") - _before(unsettled * ~is_after_count)
    lines = lines.with_columns(room=room)

    # One that was sent after the count may have been keyed in since, and the stock exported again.
    room, risen_by = pl.col("room"), pl.col("listed") - pl.col("on_order_then")
    is_keyed_in = pl.coalesce(risen_by >= _OPEN / 2, (room - _OPEN).abs() <= SAME_UNITS * _OPEN)
    is_listed = pl.when(is_after_count).then(is_keyed_in).otherwise(room > SAME_UNITS * _OPEN)
    return lines.with_columns(
        listed_units=pl.when(is_listed).then(room.clip(0, unsettled)).fill_null(0)
    )


def _before(units: pl.Expr) -> pl.Expr:
    """The sum over the earlier lines of the same stock point."""
    return (units.cum_sum() - units).over("series_index")


def as_deliveries(lines: pl.DataFrame, network: Network) -> pl.DataFrame:
    """The `units` that are due on each `date`, and the `extra_units` that they add to what is on order.

    A line that is listed only lends its date, and not even that if the deliveries give their own. A late one has none.
    """
    dated = network.placed(network.files.deliveries)["series_index"].drop_nulls().implode()
    listed = pl.col("listed_units") * ~pl.col("series_index").is_in(dated)
    coming = lines.drop_nulls("series_index").filter(pl.col("state").is_in(ON_ITS_WAY))
    return coming.select(
        "series_index",
        *KEYS,
        "extra_units",
        date="expected_on",
        units=(pl.col("extra_units") + listed) * ~pl.col("is_late"),
        is_move="is_move",
        giver_index="giver_index",
        sent_on=pl.when(pl.col("extra_units") > 0).then("ordered_on"),
    ).filter(pl.max_horizontal("units", "extra_units") > 0)
