"""Ties each bundle to the stock points that hold its parts."""

from dataclasses import replace

import polars as pl

from shelfcast.core.hierarchy import ALL
from shelfcast.orders.network import Network

#: What a point's sales and forecast come to, which a part has of its bundles too.
_DEMANDS = ("mean_demand", "usual_sales", "first_forecast")
_PLACE = ["store_id", "region", "channel"]


def with_bundles(network: Network) -> Network:
    """Each point gains `is_made`, and its `parts` with the `depth` at which they are worked out.

    A bundle is made up where it sells, or else at that store's warehouse, which then has it as its only part.
    """
    if network.files.components.is_empty():
        return replace(network, points=_with_links(network.points, network.links))
    points = network.points.join(_goods(network), "series_index", "left", maintain_order="left")
    links = _used(_links(points, network), points)
    made = links.filter(pl.col("is_made"))["series_index"].implode()

    # A part that nothing turns out to use is dropped, and so is a warehouse's stock of it.
    is_shelf = pl.col("is_series") | pl.col("series_index").is_in(links["part_index"].implode())
    is_made = pl.col("series_index").is_in(made)
    points = points.filter(is_shelf | pl.col("is_warehouse")).with_columns(
        pl.when(~is_made).then(pl.col("source_index", "supplied_by")).name.keep(),
        pl.col("is_warehouse_sales") & ~is_made,
    )
    points = points.filter(
        ~pl.col("is_warehouse") | pl.col("series_index").is_in(points["source_index"].implode())
    )
    unsold = points.filter(is_series=False).select(part_index="series_index")
    ranges = links.join(unsold, "part_index").select(
        "product_id", series_index="part_index", units_sold=0.0
    )
    ranges = ranges.explode("product_id").drop_nulls().unique()
    network = replace(
        network,
        points=_with_links(points.drop("goods"), links),
        ranges=pl.concat([network.ranges, ranges], how="diagonal_relaxed"),
        links=links,
    )
    points = network.points
    for name in _DEMANDS:
        points = network.with_usage(points, name)
    return replace(network, points=points)


def _goods(network: Network) -> pl.DataFrame:
    """The one product of each stock point, if it has only one. A warehouse and its stores share theirs."""
    named = network.current_ranges.filter(pl.col("product_id") != ALL)
    products = network.points.select(
        "series_index", "product_id", holder=pl.coalesce("source_index", "series_index")
    )
    products = products.join(
        named.select("series_index", sold="product_id"), "series_index", "left"
    )
    goods = pl.coalesce("product_id", "sold").drop_nulls()
    only = pl.when(goods.n_unique() == 1).then(goods.first()).over("holder")
    return products.select("series_index", goods=only).unique("series_index")


def _links(points: pl.DataFrame, network: Network) -> pl.DataFrame:
    components = network.files.components
    is_by_product = "product_id" in network.files.settings.series_keys
    key = "product_id" if is_by_product else "category"
    categories = network.files.products.select(
        pl.col("category").fill_null(ALL), component_id="product_id"
    )
    recipes = components.join(categories, "component_id", "left").select(
        pl.col("quantity").fill_null(0),
        "component_id",
        goods="product_id",
        part=pl.col("component_id" if is_by_product else "category").fill_null(ALL),
    )
    shelves = points.filter(is_warehouse=False).select(
        *_PLACE, part=key, part_index="series_index", part_source="source_index"
    )
    links = (
        points.select("series_index", "source_index", "is_warehouse_sales", "goods", *_PLACE)
        .join(recipes, "goods")
        .join(shelves, [*_PLACE, "part"], nulls_equal=True)
        .filter(pl.col("part_index") != pl.col("series_index"))
    )

    def is_counted(column: str) -> pl.Expr:
        return pl.col(column).is_in(network.counts["series_index"].implode()).fill_null(False)

    only_warehouse_has_a_part = (
        (is_counted("part_source") & ~is_counted("part_index")).any().over("series_index")
    )
    is_sent = ~pl.col("is_warehouse_sales") & pl.col("source_index").is_not_null()
    is_sent &= is_counted("source_index") | is_counted("series_index") & only_warehouse_has_a_part
    sent = links.filter(is_sent).select("series_index", part_index="source_index").unique()
    made = (
        links.filter(~is_sent)
        .group_by("series_index", "part_index")
        .agg(pl.sum("quantity"), product_id="component_id")
    )
    return pl.concat(
        [made.with_columns(is_made=True), sent.with_columns(quantity=1.0, is_made=False)],
        how="diagonal",
    )


def _used(links: pl.DataFrame, points: pl.DataFrame) -> pl.DataFrame:
    """Those that some series' demand reaches, each as deep as the longest way to it."""
    reached = links.join(points.filter("is_series"), "series_index", "semi")
    layers = [reached.with_columns(depth=0)]
    # Recipes have no loops, but categories that hold each other's parts could.
    while len(reached) and len(layers) <= len(links):
        reached = links.filter(pl.col("series_index").is_in(reached["part_index"].implode()))
        layers.append(reached.with_columns(depth=len(layers)))
    deepest = pl.concat(layers).unique(["series_index", "part_index"], keep="last")
    return deepest.sort("depth", "series_index", "part_index")


def _with_links(points: pl.DataFrame, links: pl.DataFrame) -> pl.DataFrame:
    of_bundles = links.group_by("series_index").agg(
        pl.max("depth", "is_made"),
        largest_part=pl.col("quantity").filter("is_made").max(),
        parts=pl.struct("part_index", "quantity"),
    )
    fractional = links.filter(pl.col("quantity") % 1 != 0)["part_index"].implode()
    return points.join(of_bundles, "series_index", "left", maintain_order="left").with_columns(
        pl.col("is_made", "is_by_weight").fill_null(False),
        is_whole=pl.col("is_whole").fill_null(True) & ~pl.col("series_index").is_in(fractional),
    )
