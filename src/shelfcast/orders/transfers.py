"""Which stores may move stock to each other, and what they have moved lately."""

from datetime import timedelta

import polars as pl

from shelfcast.core.store_attributes import attribute_table
from shelfcast.errors import UserError, unknown
from shelfcast.inputs.schema import plain_name
from shelfcast.orders.network import Network
from shelfcast.orders.policy.moves import SETTLING_DAYS

SETTLING = timedelta(SETTLING_DAYS)
#: With the store, these make a stock point.
GOODS = ["channel", "category", "product_id"]


def groups_of(network: Network) -> pl.DataFrame:
    """The `transfer_group` of each store's stock point that has others to move stock to."""
    given, stores = network.files.settings.store_transfers, network.files.stores
    points = network.points.filter(is_warehouse=False, is_warehouse_sales=False, is_made=False)
    points = points.select("series_index", "store_id", *GOODS, area=pl.lit(""))
    if given is None:
        points = points.clear()
    elif given.within:
        attributes = attribute_table(stores)
        named = {plain_name(name): name for name in attributes.columns if attributes[name].count()}
        if plain_name(given.within) not in named:
            raise UserError(
                f"Setting store_transfers.within: {unknown('a column of stores', given.within, named.values())}"
            )
        areas = attributes.select("store_id", area=named[plain_name(given.within)])
        points = points.drop("area").join(areas.drop_nulls(), "store_id")
    alike = [*GOODS, "area"]
    return points.filter(pl.len().over(alike) > 1).select(
        "series_index", transfer_group=pl.min("series_index").over(alike)
    )


def with_givers(sent: pl.DataFrame, network: Network) -> pl.DataFrame:
    """A sent line `is_move` if it comes from another store. It then has the `giver_index` of that store's stock."""
    shops = network.points.filter(is_warehouse=False, is_warehouse_sales=False)
    givers = shops.select(*GOODS, supplier="store_id", giver_index="series_index").drop_nulls(
        "supplier"
    )
    lines = sent.join(
        givers.unique([*GOODS, "supplier"]),
        [*GOODS, "supplier"],
        "left",
        nulls_equal=True,
        maintain_order="left",
    )
    is_a_shop = pl.col("supplier").is_in(givers["supplier"].implode()).fill_null(False)
    is_a_supplier = (
        pl.col("supplier").is_in(network.files.products["supplier"].implode()).fill_null(False)
    )
    is_move = is_a_shop & ~is_a_supplier
    return lines.with_columns(pl.when(is_move).then("giver_index"), is_move=is_move)


def with_settling(
    positions: pl.DataFrame, sent: pl.DataFrame, published: pl.DataFrame, network: Network
) -> pl.DataFrame:
    """Adds the days from which each may give and take. A store that has sent a pick list waits a period."""
    moves = sent.filter("is_move", pl.col("state") != "cancelled")
    earlier = published.filter(pl.col("moved_on") < network.today).join(
        network.points.select("series_id", "series_index"), "series_id"
    )

    def settled(index: str, units: str) -> pl.DataFrame:
        of_sent = moves.filter(pl.col("units") > 0).select(series_index=index, day="ordered_on")
        of_runs = earlier.filter(pl.col(units) > 0).select("series_index", day="moved_on")
        return pl.concat([of_sent, of_runs]).group_by("series_index").agg(pl.max("day") + SETTLING)

    calendar = network.files.calendar
    has_given = pl.col("store_id").is_in(
        moves.filter(pl.col("ordered_on") >= calendar.period_of(network.today, 1 - calendar.cycle))[
            "supplier"
        ].implode()
    )
    rows = positions
    for name, days in (
        ("gives_from", settled("series_index", "moved_in_units")),
        ("takes_from", settled("giver_index", "moved_out_units")),
    ):
        rows = rows.join(days.rename({"day": name}), "series_index", "left", maintain_order="left")
    next_period = pl.when(has_given).then(calendar.period_of(network.today, 1))
    return rows.with_columns(gives_from=pl.max_horizontal("gives_from", next_period))
