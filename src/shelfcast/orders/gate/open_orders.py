"""Lines of which it is not known what is on its way, and which could therefore be bought twice."""

from collections.abc import Iterator
from datetime import timedelta

import polars as pl

from shelfcast.orders.findings.finding import PLACE
from shelfcast.orders.gate.found import figure
from shelfcast.orders.network import LABEL, Network
from shelfcast.orders.sent.states import ON_ITS_WAY


def open_order_faults(
    sent: pl.DataFrame, published: pl.DataFrame, network: Network
) -> Iterator[pl.DataFrame]:
    """`sent` have their states, and `published` are rows of int_published_orders."""
    if not network.files.lists_open_orders and network.files.rows_of("sent_orders").is_empty():
        yield _with_no_word(sent, published, network)
    yield _unusable(sent.filter(pl.col("state").is_in(ON_ITS_WAY)), network)
    yield _mistyped(sent)


def _with_no_word(sent: pl.DataFrame, published: pl.DataFrame, network: Network) -> pl.DataFrame:
    """Today's own order is offered again under its number, so only an earlier day's is in doubt."""
    counted = network.counts.join(network.points, "series_index")
    days = timedelta(transfers.days if (transfers := network.files.settings.store_transfers) else 0)
    moves = published.with_columns(
        quantity="moved_in_units", order_date="moved_on", arrives_on=pl.col("moved_on") + days
    )
    earlier = pl.concat([moves, published]).filter(
        pl.col("quantity") > 0, pl.col("order_date") < network.today
    )
    answered = sent.select("origin", series_id="line_id")
    unknown = earlier.join(answered, answered.columns, "anti").join(counted, "series_id")
    on_its_way = pl.col("arrives_on") > pl.col("counted_on").fill_null(network.last_sale_on)
    return (
        unknown.filter(on_its_way)
        .sort("made_at")
        .unique("series_index", keep="last")
        .select(
            "series_index",
            finding=pl.lit("open_orders_unknown"),
            is_in_count=True,
            detail=pl.format("order of {}", "order_date"),
            reason=pl.format(
                "{} was to order {} on {}, which would not arrive until {}, and nothing says whether it did.",
                *(LABEL, figure("quantity"), "order_date", "arrives_on"),
            ),
        )
    )


def _unusable(coming: pl.DataFrame, network: Network) -> pl.DataFrame:
    is_rest_unknown = (pl.col("status") == "part_received") & (pl.col("received_units") == 0)
    of_part = pl.when(is_rest_unknown & (not network.files.lists_open_orders)).then(
        pl.lit("it is part received, but neither received_units nor receipts says how much")
    )
    bad = coming.with_columns(pl.coalesce("problem", of_part)).drop_nulls(
        ["series_index", "problem"]
    )
    place = PLACE.fill_null(pl.format("Order {}", "order_number"))
    return bad.select(
        "series_index",
        finding=pl.lit("unusable_terms"),
        is_in_count=True,
        detail="problem",
        reason=pl.format("{}: {}.", place, "problem"),
    )


def _mistyped(sent: pl.DataFrame) -> pl.DataFrame:
    """A line that matches nothing may be one that seems to be missing, as when Excel has made 007 into 7."""
    astray = sent.filter(pl.col("series_index").is_null(), pl.col("state").is_in(ON_ITS_WAY))
    astray = astray.drop_nulls("file").select("order_number", astray=LABEL, place=PLACE)
    missing = sent.filter(pl.col("state") == "struck_out", pl.col("file").is_null())
    return missing.join(astray, "order_number").select(
        "series_index",
        finding=pl.lit("unusable_terms"),
        is_in_count=True,
        detail="astray",
        reason=pl.format(
            "{}: {} matches no series, and may stand for {}, which that order lacks.",
            *("place", "astray", LABEL),
        ),
    )
