"""Where to look for what a line rests on."""

import polars as pl

from shelfcast.orders.findings.finding import PLACE
from shelfcast.orders.network import Network


def with_places(terms: pl.DataFrame, network: Network) -> pl.DataFrame:
    """Adds the file and line of each stock point's count, terms, supplier, store and slowest receipt."""
    files = network.files
    slowest = (
        files.receipts.drop_nulls("days_taken").sort("days_taken").unique("supplier", keep="last")
    )
    of_products = files.products.select(only_product="product_id", product_place=PLACE)
    rows = terms.join(
        network.points.select("series_index", "store_id"), "series_index", maintain_order="left"
    )
    for places in (
        network.counts.select("series_index", stock_place=PLACE),
        of_products,
        files.suppliers.select("supplier", supplier_place=PLACE),
        files.stores.select("store_id", store_place=PLACE),
        slowest.select("supplier", receipt_place=PLACE),
    ):
        rows = rows.join(places, places.columns[0], "left", maintain_order="left")
    product = pl.col("product_place").fill_null("the products input")
    return rows.drop("store_id").with_columns(
        product_place=product,
        recipe_place=pl.lit("the components input"),
        terms_place=pl.concat_str(product, "supplier_place", separator=" and ", ignore_nulls=True),
        supplier_place=pl.col("supplier_place").fill_null("the suppliers input"),
        store_place=pl.col("store_place").fill_null("the stores input"),
    )
