"""Finds the published order that each sent one answers, and so the lines that were changed, added or struck out."""

from datetime import date, timedelta

import polars as pl

from shelfcast.core.hierarchy import KEYS
from shelfcast.orders.network import Network
from shelfcast.orders.sent.lines import ANSWERED, LINE
from shelfcast.orders.transfers import SETTLING

#: An order with a number of its own answers one of ours if it has this share of its lines.
LEAST_SHARE = 0.5
#: One order of an ERP may go to several stores, and each of ours goes to one.
_ORDER = ["order_number", "destination"]
_DESTINATION = pl.col("store_id").fill_null("").alias("destination")


def oldest_in_play(lines: pl.DataFrame, network: Network) -> date:
    """What was to arrive before this day bears on no sent line, nor on what is on order."""
    is_new_or_open = pl.col("state_before").is_in(["sent", "due"]).fill_null(True)
    days: list[date] = [
        network.last_sale_on - SETTLING * bool(network.files.settings.store_transfers),
        *lines.filter(is_new_or_open)["ordered_on"].unique(),
    ]
    return min(days)


def matched(lines: pl.DataFrame, published: pl.DataFrame, network: Network) -> pl.DataFrame:
    """With the columns of ANSWERED, and a line of no units for each that was left out.

    `published` are rows of int_published_orders. An order is matched when it is first seen, and stays so.
    """
    lines = lines.with_columns(_DESTINATION)
    is_new = pl.col("state_before").is_null().all().over("order_number")
    answers = _answers(
        lines.filter(is_new, is_move=False), published.filter(pl.col("quantity") > 0), network
    )
    names = ["recommended_as", "recommended_run_id", "origin"]
    lines = lines.join(answers, _ORDER, "left", suffix="_new").with_columns(
        pl.coalesce(name, pl.col(name).max().over(_ORDER), f"{name}_new") for name in names
    )

    recommended = published.select(
        recommended_run_id="run_id",
        line_id="series_id",
        document="document",
        quantity="quantity",
        target_then="order_up_to",
        on_hand_then="on_hand",
        on_order_then="on_order",
    )
    lines = pl.concat([lines, _left_out(lines, recommended, network)], how="diagonal_relaxed")
    lines = lines.join(recommended, ["recommended_run_id", "line_id"], "left")
    # If a line was split between two orders, it was still recommended only once.
    is_first = pl.struct("recommended_run_id", "line_id").is_first_distinct()
    in_run = pl.when(pl.col("recommended_run_id").is_not_null()).then(
        pl.col("quantity").fill_null(0) * is_first
    )
    lines = lines.sort(LINE).with_columns(pl.coalesce("recommended_quantity", in_run))
    is_a_line = pl.col("series_index").is_not_null() | (pl.col("units") > 0)
    is_a_line |= pl.col("state_before").is_not_null()
    return lines.filter(is_a_line).cast(pl.Schema(ANSWERED))


def _answers(new: pl.DataFrame, published: pl.DataFrame, network: Network) -> pl.DataFrame:
    """By its number, or else the newest of that review with which it shares enough lines."""
    documents = published.group_by("run_id", "document").agg(
        pl.max("origin", "made_at", "last_sale_on", "order_date"), line_count=pl.len()
    )
    by_number = (
        new.select(_ORDER)
        .unique()
        .join(documents, left_on="order_number", right_on="document", coalesce=False)
    )
    review = timedelta(max(network.files.calendar.mean_days, 7))
    shared = (
        new.join(published, left_on="line_id", right_on="series_id")
        .filter(
            pl.col("ordered_on").is_between("last_sale_on", pl.col("order_date") + review, "none")
        )
        .group_by(*_ORDER, "run_id", "document")
        .agg(shared=pl.len())
    )
    by_lines = shared.join(documents, ["run_id", "document"]).filter(
        pl.col("shared") >= LEAST_SHARE * pl.col("line_count")
    )
    candidates = pl.concat([by_lines, by_number], how="diagonal")
    best = candidates.sort(pl.col("shared").is_null(), "made_at", "shared", "document")
    return best.unique(_ORDER, keep="last").select(
        *_ORDER, "origin", recommended_as="document", recommended_run_id="run_id"
    )


def _left_out(lines: pl.DataFrame, recommended: pl.DataFrame, network: Network) -> pl.DataFrame:
    orders = (
        lines.sort(LINE)
        .group_by("recommended_run_id", "recommended_as")
        .agg(pl.col("order_number", "origin", "supplier", "ordered_on", "expected_on").first())
    )
    asked = orders.join(
        recommended.filter(pl.col("quantity") > 0),
        left_on=["recommended_run_id", "recommended_as"],
        right_on=["recommended_run_id", "document"],
    )
    points = network.points.select("series_index", *KEYS, line_id="series_id")
    return (
        asked.join(lines, ["recommended_run_id", "line_id"], "anti")
        .select(
            *orders.columns,
            "line_id",
            units=0.0,
            received_units=0.0,
            is_move=False,
            status=pl.lit("sent"),
        )
        .join(points, "line_id")
    )
