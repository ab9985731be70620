"""Each line that was ever sent, once, from today's files and the history. The files win."""

from datetime import timedelta

import polars as pl

from shelfcast.core.hierarchy import KEYS
from shelfcast.loading.outputs import Columns, typed
from shelfcast.orders.findings.finding import PLACE
from shelfcast.orders.network import LABEL, Network
from shelfcast.orders.sent.numbers import OWN_NUMBER
from shelfcast.orders.transfers import with_givers

#: `line_id` is the series_id, or the keys of a line that has none.
LINE = ["order_number", "line_id"]
#: The recommendation that it answers.
ANSWERED: Columns = {
    **typed(pl.String, "recommended_as recommended_run_id"),
    **typed(pl.Date, "origin"),
    **typed(pl.Float64, "recommended_quantity"),
}
#: What the history stores of it.
STORED: Columns = {
    **typed(pl.String, *LINE, *KEYS, "supplier status state"),
    **typed(pl.Date, "ordered_on expected_on received_at_origin"),
    **typed(pl.Float64, "units received_units"),
    **ANSWERED,
}
#: An ERP that gives our order a number of its own dates it within this long.
KEYING_IN = timedelta(days=3)
_STATUSES = pl.Enum(["sent", "open", "part_received", "received", "cancelled"])
_BEFORE = ("state", "units", "expected_on", "status")


def lines_of(network: Network) -> pl.DataFrame:
    """With the `state_before` and so on that the history has, which are null for a new line."""
    stored = _on_series(network.files.stored_sent_orders, network).unique(LINE, keep="last")
    given = _on_series(network.files.sent_orders.with_columns(line_id=None), network)
    given = _once(_under_own_numbers(_by_file(given), stored))

    # An ERP may leave out the lines that have come. Any other that has gone from its order was struck out.
    left = stored.join(given, LINE, "anti")
    is_struck = pl.col("order_number").is_in(given["order_number"].implode()) & (
        pl.col("state") == "sent"
    )
    left = left.with_columns(units=pl.when(is_struck).then(0.0).otherwise("units"))
    before = stored.select(
        *LINE, *ANSWERED, "received_at_origin", pl.col(_BEFORE).name.suffix("_before")
    )
    lines = pl.concat([given, left], how="diagonal_relaxed").select(given.columns)
    lines = lines.join(before, LINE, "left")
    lines = lines.with_columns(pl.coalesce("expected_on", "expected_on_before"))
    return with_givers(_with_receipts(lines, network), network).sort(LINE)


def _on_series(rows: pl.DataFrame, network: Network) -> pl.DataFrame:
    """A row that matches a series takes its keys."""
    points = network.points.select("series_index", "series_id", *KEYS)
    placed = network.placed(rows).join(
        points, "series_index", "left", suffix="_of_series", maintain_order="left"
    )
    is_matched = pl.col("series_index").is_not_null()
    return placed.with_columns(
        *(pl.when(is_matched).then(f"{key}_of_series").otherwise(key).alias(key) for key in KEYS),
        line_id=pl.coalesce("series_id", "line_id", LABEL),
    )


def _by_file(rows: pl.DataFrame) -> pl.DataFrame:
    """A file's rows for one line add up, unless they are copies."""
    status, units = pl.col("status").cast(_STATUSES), pl.col("units").fill_null(0)
    counts = (status != "cancelled") | (status == "cancelled").all()
    received = pl.coalesce("received_units", pl.when(status == "received").then(units))
    distinct = rows.unique(rows.drop("line").columns, keep="first", maintain_order=True)
    return distinct.group_by(*LINE, "file", maintain_order=True).agg(
        pl.col("series_index", "line", "supplier", *KEYS).first(),
        pl.min("ordered_on", "problem"),
        pl.max("expected_on"),
        status=status.min().cast(pl.String),
        units=units.filter(counts).sum(),
        received_units=received.sum(),
    )


def _under_own_numbers(given: pl.DataFrame, stored: pl.DataFrame) -> pl.DataFrame:
    """The same line may be in a saved purchase order and, under another number, in the ERP's export."""
    is_ours, alike = pl.col("order_number").str.contains(OWN_NUMBER), ["line_id", "units"]
    columns = [*alike, "order_number", "ordered_on"]
    ours = pl.concat(each.select(columns) for each in (given, stored)).filter(is_ours)
    theirs = given.filter(~is_ours).join(stored, LINE, "anti")
    apart = (pl.col("ordered_on") - pl.col("ordered_on_ours")).abs()
    twins = theirs.join(ours, alike, suffix="_ours").filter(apart <= KEYING_IN).sort(apart)
    twins = twins.unique(LINE, keep="first").select(*LINE, "order_number_ours")
    renumbered = given.join(twins, LINE, "left", maintain_order="left")
    return renumbered.with_columns(
        order_number=pl.coalesce("order_number_ours", "order_number")
    ).drop("order_number_ours")


def _once(rows: pl.DataFrame) -> pl.DataFrame:
    """Of a line in several files, the copy that is furthest along counts. They must agree on its units."""
    ordered = rows.sort(pl.col("status").cast(_STATUSES), "received_units", "expected_on", "file")
    differs = pl.col("units").n_unique().over(LINE) > 1
    is_undecided = differs & (pl.col("status").n_unique().over(LINE) == 1)
    conflict = pl.format("{} has other units for the same order", PLACE.first().over(LINE))
    return ordered.with_columns(
        pl.coalesce("problem", pl.when(is_undecided).then(conflict))
    ).unique(LINE, keep="last")


def _with_receipts(lines: pl.DataFrame, network: Network) -> pl.DataFrame:
    """A receipt with no units is of the whole line, and one with no product is of the whole order."""
    receipts = network.files.receipts.drop_nulls("order_number").select(
        "order_number", "received_on", pl.col("product_id", "store_id", "units").name.prefix("its_")
    )
    pairs = lines.join(receipts, "order_number")
    for key in ("product_id", "store_id"):
        pairs = pairs.filter((pl.col(key) == pl.col(f"its_{key}")).fill_null(True))
    units = pl.coalesce(pl.when(pl.col("its_product_id").is_not_null()).then("its_units"), "units")
    is_in = pl.col("received_on") <= network.yesterday
    by_line = pairs.group_by(LINE).agg(receipted=units.filter(is_in).sum())
    return (
        lines.join(by_line, LINE, "left")
        .with_columns(received_units=pl.max_horizontal("received_units", "receipted"))
        .drop("receipted")
    )
