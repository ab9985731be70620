"""Findings about the stock, the deliveries, the terms and the receipts as they were given."""

from collections.abc import Iterator

import polars as pl

from shelfcast.orders.findings.finding import Finding, for_each
from shelfcast.orders.network import LABEL, Network

#: A real lead time is told if it is off the stated one by over this share, and by over a day.
LEAD_TIME_SLACK = 0.2


def of_files(
    network: Network, positions: pl.DataFrame, deliveries: pl.DataFrame, faults: pl.DataFrame
) -> Iterator[Finding]:
    """`positions` say which orders are withheld, too."""
    measure = network.files.settings.measure
    if measure == "units":
        yield from _of_routes(network)
    else:
        yield Finding("replenishment_left_out", measure)
    yield from _of_stock(network, positions)
    yield from _of_deliveries(network, deliveries, faults)
    yield from _of_terms(network)
    yield from _of_unused(network, positions)
    yield from _of_lead_times(network, positions)


def _of_routes(network: Network) -> Iterator[Finding]:
    supplied, routes = network.files.stores.drop_nulls("supplied_by"), network.files.routes
    at_once = supplied.join(routes, "store_id", "semi").filter(pl.col("transit_time").is_null())
    yield from for_each("transit_time_missing", at_once, "store_id")


def _of_stock(network: Network, positions: pl.DataFrame) -> Iterator[Finding]:
    rows, files = network.stock_rows, network.files
    yield from for_each("negative_stock", rows.filter("was_negative"))
    yield from for_each("older_counts", files.older_stock)
    yield from for_each(
        "unmatched_stock", network.unplaced_stock.filter(pl.col("last_sold_on").is_null())
    )
    if files.rows_of("deliveries").is_empty() and files.rows_of("sent_orders").is_empty():
        ordered = rows.join(positions.drop_nulls("withheld_for"), "series_index", "anti")
        older = ordered.filter(pl.col("counted_on") < network.last_sale_on)
        for file, counted_on, count in older.group_by("file", "counted_on").len().rows():
            yield Finding("receipts_unknown", f"{file}, counted on {counted_on}", count)
    expired = positions.filter(pl.col("expired_units") > 0)
    for label, units in expired.select(LABEL, "expired_units").rows():
        yield Finding("expired_stock", f"{label} ({units:,.0f} units)")


def _of_deliveries(
    network: Network, deliveries: pl.DataFrame, faults: pl.DataFrame
) -> Iterator[Finding]:
    deliveries = deliveries.drop_nulls("file")
    for status in ("unmatched", "overdue"):
        yield from for_each(f"{status}_deliveries", deliveries.filter(status=status))
    uncounted = deliveries.filter(status="expected").join(
        network.stock_rows, "series_index", "anti"
    )
    unexplained = uncounted.join(faults.filter("is_in_count"), "series_index", "anti")
    yield from for_each("deliveries_without_stock", unexplained)


def _of_terms(network: Network) -> Iterator[Finding]:
    files = network.files
    known = {*files.suppliers["supplier"], *files.receipts["supplier"], *files.closures["supplier"]}
    for supplier in known - {
        None,
        *files.products["supplier"].unique(),
        *files.stock["supplier"].unique(),
    }:
        yield Finding("unmatched_suppliers", supplier)


def _of_unused(network: Network, positions: pl.DataFrame) -> Iterator[Finding]:
    bundles = network.current_ranges.join(network.links, "series_index", "semi")["product_id"]
    for rows, used in (
        (network.files.components, bundles),
        (network.files.price_breaks, positions["only_product"]),
    ):
        yield from for_each(
            "unused_terms", rows.filter(~pl.col("product_id").is_in(used.implode()))
        )


def _of_lead_times(network: Network, terms: pl.DataFrame) -> Iterator[Finding]:
    is_nobodys = pl.coalesce("supplier", "product_id").is_null()
    yield from for_each(
        "unusable_receipts",
        network.files.receipts.filter(is_nobodys | (pl.col("days_taken") < 0).fill_null(True)),
    )
    is_misdated = ~pl.col("problem").str.ends_with(" is blank")
    yield from for_each(
        "unusable_receipts", network.files.rows_of("receipts").filter(is_misdated, outcome="read")
    )

    real, stated = pl.col("lead_days").list, pl.col("stated_lead_time_days")
    differs = (real.mean() - stated).abs() > (LEAD_TIME_SLACK * stated).clip(1)
    by_supplier = terms.drop_nulls("receipt_count").filter(differs).group_by("supplier")
    for supplier, usual, most, agreed in by_supplier.agg(
        real.mean().mean(), real.last().max().alias("most"), stated.mean()
    ).rows():
        yield Finding(
            "lead_time_differs",
            f"{supplier or 'An unnamed supplier'} takes {usual:.0f} days on average and up to {most}, "
            f"where {agreed:.0f} are stated",
        )
