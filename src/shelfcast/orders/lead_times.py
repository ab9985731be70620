"""How long orders have really taken, by the receipts."""

from datetime import timedelta

import numpy as np
import polars as pl

from shelfcast.orders.cells import RANGES
from shelfcast.orders.network import Network

#: A record needs this many orders within this time.
FEWEST_ORDERS, RECENT = 6, timedelta(days=730)
#: It is kept as these evenly spaced quantiles.
LEVELS = (np.arange(32) + 0.5) / 32


def real_lead_times(stated: pl.DataFrame, network: Network) -> pl.DataFrame:
    """The `receipt_count` and the `real_days` of each series that has a record: its product's, or its supplier's."""
    receipts = _recent(network)
    stated = stated.select(
        "series_index", "only_product", "supplier", days=pl.col("lead_time").struct.field("length")
    )
    if receipts.is_empty():
        stated = stated.clear()

    pairs = stated.select("only_product", "supplier").unique()
    own = pairs.join(receipts, left_on="only_product", right_on="product_id", suffix="_of_receipt")
    own = own.filter((pl.col("supplier") == pl.col("supplier_of_receipt")).fill_null(True))
    of_products = _records(own, pairs.columns, "days_taken")
    of_suppliers = _records(_delays(receipts, stated), ["supplier"], "days_late")

    by_product = stated.join(of_products, pairs.columns, nulls_equal=True)
    by_supplier = stated.join(by_product, "series_index", "anti").join(of_suppliers, "supplier")
    later = (pl.col("days_late") + pl.col("days")).list.eval(
        pl.element().round(mode="half_away_from_zero").clip(0)
    )
    return pl.concat(
        rows.select("series_index", "receipt_count", real_days=days.cast(pl.List(pl.Int64)))
        for rows, days in ((by_product, pl.col("days_taken")), (by_supplier, later))
    )


def _recent(network: Network) -> pl.DataFrame:
    received_on, as_of = pl.col("received_on"), network.files.settings.as_of
    usable = network.files.receipts.filter(
        pl.col("days_taken").is_between(*RANGES["lead_time_days"][:2]),
        received_on > network.last_sale_on - RECENT,
        received_on <= (as_of or received_on),
    )
    return usable.select(
        "supplier", "product_id", "ordered_on", "days_taken", pl.col("units").clip(0)
    )


def _delays(receipts: pl.DataFrame, stated: pl.DataFrame) -> pl.DataFrame:
    """A supplier can be quick with one product and slow with another, so its record is of how late it was."""
    of_supplier = stated.group_by("supplier").agg(of_supplier=pl.col("days").median())
    of_product = stated.group_by(product_id="only_product").agg(of_product=pl.col("days").median())
    compared = receipts.join(of_supplier, "supplier").join(of_product, "product_id", "left")
    days_late = pl.col("days_taken") - pl.coalesce("of_product", "of_supplier")
    return compared.select("supplier", "ordered_on", "units", days_late=days_late)


def _records(receipts: pl.DataFrame, by: list[str], days: str) -> pl.DataFrame:
    """The lines of one lorry are one piece of evidence, and an order's lorries share its weight by their units."""
    lorries = receipts.group_by(*by, "ordered_on", days).agg(pl.sum("units"))
    share = pl.col("units") / pl.col("units").sum().over(*by, "ordered_on")
    records = (
        lorries.with_columns(weight=share.fill_nan(1))
        .group_by(by)
        .agg(days, "weight", receipt_count=pl.col("ordered_on").n_unique().cast(pl.Int64))
    )
    records = records.filter(pl.col("receipt_count") >= FEWEST_ORDERS)
    quantiles = [
        np.quantile(each, LEVELS, weights=weights, method="inverted_cdf").tolist()
        for each, weights in records.select(days, "weight").rows()
    ]
    return records.with_columns(pl.Series(days, quantiles, pl.List(pl.Float64), strict=False))
