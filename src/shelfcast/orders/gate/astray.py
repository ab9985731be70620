"""Rows that reach no line, though they were probably meant for one, as when Excel has made 007 into 7."""

from collections.abc import Iterator

import polars as pl

from shelfcast.orders.gate.unusable import rows_at_fault
from shelfcast.orders.network import Network
from shelfcast.orders.sent.states import ON_ITS_WAY


def astray(network: Network, terms: pl.DataFrame, sent: pl.DataFrame) -> Iterator[pl.DataFrame]:
    """The lines that they may stand for are withheld. `sent` have their states."""
    files = network.files
    coming = [
        network.placed(files.deliveries).filter(pl.col("date") > network.last_sale_on),
        sent.filter(pl.col("state").is_in(ON_ITS_WAY)),
    ]
    unplaced = [
        rows.filter(pl.col("series_index").is_null()).drop("series_index") for rows in coming
    ]
    for rows in (*_with_near_keys(network, terms, unplaced), *_with_no_place(network, unplaced)):
        if not rows.is_empty():
            yield rows_at_fault(rows, network, terms)


def _with_near_keys(
    network: Network, terms: pl.DataFrame, unplaced: list[pl.DataFrame]
) -> Iterator[pl.DataFrame]:
    files, stock = network.files, network.files.stock
    stores = network.points["store_id"]
    yield from _misspelt(
        stores,
        [files.stores, stock, *unplaced],
        [stores, files.stores["store_id"], stock["store_id"]],
    )
    products = pl.concat([network.points["product_id"], network.ranges["product_id"]])
    yield from _misspelt(
        products,
        [files.products, files.price_breaks, files.components, stock, *unplaced],
        [products, files.products["product_id"], stock["product_id"]],
    )
    yield from _misspelt(
        terms["supplier"], [files.suppliers, files.closure_rows], [files.suppliers["supplier"]]
    )


def _with_no_place(network: Network, unplaced: list[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    """A key that is blank, or a store that nothing else knows, may stand for any."""
    files, keys = network.files, network.files.settings.series_keys
    stores = pl.concat(
        each["store_id"] for each in (network.points, files.stores, files.stock)
    ).unique()
    for rows in unplaced:
        for key in (each for each in ("store_id", "product_id") if each in keys):
            yield rows.filter(pl.col(key).is_null()).with_columns(problem=pl.lit(f"{key} is blank"))
        if "store_id" in keys:
            yield rows.filter(~pl.col("store_id").is_in(stores.implode())).with_columns(
                store_id=pl.lit(None, pl.String),
                problem=pl.format("no other input has the store {}", "store_id"),
            )


def _misspelt(
    in_use: pl.Series, inputs: list[pl.DataFrame], lists: list[pl.Series]
) -> Iterator[pl.DataFrame]:
    """The rows whose key is nearly one `in_use`, under that one. Two that are in one of the `lists` are two things."""
    key = in_use.name
    given = (
        pl.concat(rows.select(key) for rows in inputs).unique().with_columns(loose=_loosely(key))
    )
    used = in_use.unique().to_frame("meant").with_columns(loose=_loosely("meant"))
    pairs = given.join(used, "loose").filter(pl.col(key) != pl.col("meant"))
    for listed in lists:
        pairs = pairs.filter(~pl.all_horizontal(pl.col(key, "meant").is_in(listed.implode())))
    problem = pl.format(f"the {key} {{}} may stand for {{}}, and does not match it", key, "meant")
    for rows in inputs:
        yield rows.join(pairs, key).with_columns(pl.col("meant").alias(key), problem=problem)


def _loosely(column: str) -> pl.Expr:
    """Without case, the zeros that lead a number, or punctuation."""
    unpadded = pl.col(column).str.to_lowercase().str.replace_all(r"(^|\D)0+(\d)", "${1}${2}")
    return unpadded.str.replace_all(r"[\W_]", "")
