"""What is settled before today's review: the orders that were sent, and those that are not being planned anew."""

from datetime import date, timedelta

import polars as pl

from shelfcast.errors import UserError, unknown
from shelfcast.orders.network import Network
from shelfcast.orders.sent.states import SHARE_COME
from shelfcast.orders.transfers import with_settling

#: Lines with the same source and destination go in one order.
_ROUTE = ["source", "store_id"]


def with_commitments(
    positions: pl.DataFrame, sent: pl.DataFrame, published: pl.DataFrame, network: Network
) -> pl.DataFrame:
    """Adds the day on which each line's ordering `resumes_on`, what stands of it, and what the gate has to know."""
    rows = positions.with_columns(source=pl.coalesce("supplied_by", "supplier"))
    for each in (
        _reviews(rows, sent.filter(is_move=False), published, network),
        _sent_lately(sent, network),
    ):
        rows = rows.join(each, "series_index", "left", maintain_order="left")
    rows = with_settling(_with_standing(rows, published, network), sent, published, network)
    units = pl.sum_horizontal("sent_this_period", "standing_units")
    return rows.with_columns(
        pl.col("forgone_units").fill_null(0),
        committed_value=pl.when(pl.col("supplied_by").is_null()).then(units * pl.col("unit_cost")),
    )


def _reviews(
    rows: pl.DataFrame, sent: pl.DataFrame, published: pl.DataFrame, network: Network
) -> pl.DataFrame:
    """An order that answers one of ours was the review of its whole route. Any other is so only for its own lines."""
    terms = rows.select(
        "series_index", "series_id", *_ROUTE, "review_period", "order_days", "supplier"
    )
    is_called_off = ((pl.col("status") == "cancelled") | (pl.col("units") == 0)).all() & (
        pl.col("status") == "cancelled"
    ).any()
    live = (
        sent.filter(~is_called_off.over("order_number"))
        .drop("store_id", "supplier")
        .join(terms, "series_index")
    )
    answers = (
        live.drop_nulls("recommended_run_id")
        .select(*_ROUTE, "ordered_on", "recommended_run_id")
        .unique()
    )
    # A line that was withheld then has not been answered.
    withheld = published.drop_nulls("withheld_for").select("series_id", recommended_run_id="run_id")
    of_routes = terms.join(answers, _ROUTE, nulls_equal=True).join(
        withheld, withheld.columns, "anti"
    )

    short = pl.col("target_then") - pl.sum_horizontal("on_hand_then", "on_order_then", "units")
    is_cut = pl.col("units") < pl.col("recommended_quantity")
    own = live.with_columns(forgone_units=pl.when(is_cut).then(short))
    newest = (
        pl.concat([of_routes, own], how="diagonal_relaxed")
        .filter(pl.col("ordered_on") == pl.max("ordered_on").over("series_index"))
        .group_by("series_index")
        .agg(
            pl.col("ordered_on", "review_period", "order_days", "supplier").first(),
            pl.min("forgone_units"),
        )
    )
    return _with_resumption(newest, network).select("series_index", "resumes_on", "forgone_units")


def _with_resumption(reviews: pl.DataFrame, network: Network) -> pl.DataFrame:
    """A supplier with no review period of its own is reviewed again by the next week's build."""
    calendar, suppliers = network.files.calendar, network.files.suppliers
    has_own = pl.col("supplier").is_in(suppliers.drop_nulls("review_period")["supplier"].implode())
    reviews = reviews.with_columns(
        wait=pl.when(has_own)
        .then("review_period")
        .otherwise(pl.col("review_period").clip(1, calendar.cycle)),
        has_order_days=pl.col("order_days").list.len() > 0,
    )

    def resumes_on(ordered_on: date, wait: int, has_order_days: bool) -> date:
        if has_order_days:
            return calendar.shifted(ordered_on, wait - 1) + timedelta(1)
        return calendar.period_of(ordered_on, wait)

    cases = reviews.select("ordered_on", "wait", "has_order_days").unique()
    days = pl.Series([resumes_on(*case) for case in cases.rows()], dtype=pl.Date)
    return reviews.join(cases.with_columns(resumes_on=days), cases.columns)


def _sent_lately(sent: pl.DataFrame, network: Network) -> pl.DataFrame:
    units = pl.col("units") * (pl.col("status") != "cancelled")
    is_this_period = pl.col("ordered_on") >= network.files.calendar.period_of(network.today)
    is_news = pl.col("state").ne_missing(pl.col("state_before"))
    has_lapsed = is_news & pl.col("state").is_in(["cancelled", "overdue", "received"])
    given = (
        sent.filter(pl.col("state_before").is_null())
        .group_by(series_index="giver_index")
        .agg(newly_given=units.sum())
    )
    own = sent.group_by("series_index").agg(
        sent_this_period=units.filter(is_this_period, ~pl.col("is_move")).sum(),
        # Since the last publication: what more was sent, and what will not come after all.
        newly_sent=(units - pl.col("units_before").fill_null(0)).clip(0).sum()
        + pl.col("extra_units").filter("is_late").sum(),
        lapsed_units=(pl.col("units_before") - pl.col("units")).clip(0).sum()
        + pl.col("units").filter(has_lapsed, pl.col("share_come").fill_null(0) < SHARE_COME).sum(),
    )
    return own.join(given, "series_index", "full", coalesce=True)


def _with_standing(rows: pl.DataFrame, published: pl.DataFrame, network: Network) -> pl.DataFrame:
    """Outside `order_only`, a line keeps what was last published for this period, unless that has been sent."""
    is_planned = pl.lit(True)
    for name, wanted in network.files.settings.order_only.items():
        known = rows[name].drop_nulls().unique().sort()
        for each in {*wanted} - {*known}:
            raise UserError(f"Setting order_only: {unknown(f'a {name}', each, known.to_list())}")
        is_planned &= pl.col(name).is_in(wanted).fill_null(False)
    same_period = published.filter(origin=network.origin)
    last = same_period.filter(pl.col("made_at") == pl.max("made_at")).select(
        "series_id",
        standing_units="order_quantity",
        standing_order_date="order_date",
        standing_arrives_on="arrives_on",
    )
    was_sent = (pl.col("resumes_on") > pl.col("standing_order_date")).fill_null(False)
    units = pl.when(~is_planned).then(pl.col("standing_units").fill_null(0) * ~was_sent)
    return rows.join(last, "series_id", "left", maintain_order="left").with_columns(
        pl.when(units > 0).then(pl.col("standing_order_date", "standing_arrives_on")).name.keep(),
        standing_units=units,
    )
