"""Currencies, buying units, price breaks and closures, tidied. What cannot be used has its `bad_terms`."""

from datetime import timedelta

import polars as pl

from shelfcast.orders.cells import with_complaint

#: A break's price that is further than this factor from the product's own is a slip.
MOST_BREAK_TIMES = 2.5


def with_currencies(suppliers: pl.DataFrame, products: pl.DataFrame) -> pl.DataFrame:
    """A currency needs no rate if it is the only one."""
    suppliers = suppliers.with_columns(pl.col("currency").str.to_uppercase().replace("", None))
    are_all_listed = products["supplier"].drop_nulls().is_in(suppliers["supplier"].implode()).all()
    is_only_one = are_all_listed and suppliers["currency"].n_unique() == 1
    lacks_rate = pl.col("currency").is_not_null() & pl.col("exchange_rate").is_null()
    complaint = pl.format("{} has no exchange_rate, which is 1 if it is our own money", "currency")
    return with_complaint(suppliers, lacks_rate & (not is_only_one), complaint)


def with_packs(products: pl.DataFrame) -> pl.DataFrame:
    """An order is in whole buying units."""
    size, pack = pl.col("buying_unit_size"), pl.col("pack_size")
    is_split = (size > 1) & ((pack / size - (pack / size).round()).abs() > 1e-6)
    complaint = pl.format("pack_size is not a whole number of the buying unit {}", "buying_unit")
    return with_complaint(products, is_split, complaint).with_columns(
        pl.coalesce(pack, pl.when(size != 1).then(size))
    )


def price_breaks_of(rows: pl.DataFrame, products: pl.DataFrame) -> pl.DataFrame:
    rows = rows.join(products.select("product_id", list_cost="unit_cost"), "product_id", "left")
    cost, usual = (
        pl.col("unit_cost"),
        pl.coalesce("list_cost", pl.max("unit_cost").over("product_id")),
    )
    is_far = ~cost.is_between(usual / MOST_BREAK_TIMES, usual * MOST_BREAK_TIMES)
    rows = with_complaint(rows, is_far, pl.lit("unit_cost is far from the product's own"))
    is_twice = cost.n_unique().over("product_id", "min_units") > 1
    return with_complaint(rows, is_twice, pl.lit("another row has the same min_units")).sort(
        "min_units"
    )


def with_first_break(products: pl.DataFrame, breaks: pl.DataFrame) -> pl.DataFrame:
    """A price list may begin at one unit, in place of the product's own cost."""
    first = breaks.filter(pl.col("min_units") <= 1, pl.col("bad_terms").is_null())
    costs = first.group_by("product_id").agg(first_cost=pl.last("unit_cost"))
    rows = products.join(costs, "product_id", "left", maintain_order="left")
    return rows.with_columns(pl.coalesce("unit_cost", "first_cost")).drop("first_cost")


def closures_of(rows: pl.DataFrame) -> pl.DataFrame:
    """A row for each unbroken spell, from its `start` to the day on which the supplier is open again, its `stop`."""
    spells = rows.filter(pl.col("end_date") >= pl.col("start_date")).select(
        "supplier", start="start_date", stop=pl.col("end_date") + timedelta(1)
    )
    is_apart = (pl.col("start") > pl.col("stop").cum_max().shift()).fill_null(True)
    numbered = spells.sort("supplier", "start").with_columns(
        spell=is_apart.cum_sum().over("supplier")
    )
    return (
        numbered.group_by("supplier", "spell", maintain_order=True)
        .agg(pl.min("start"), pl.max("stop"))
        .drop("spell")
    )


def closed_days(
    rows: pl.DataFrame, closures: pl.DataFrame, first: pl.Expr, last: pl.Expr
) -> pl.Series:
    """For each row, the days from `first` until `last` on which its supplier is shut."""
    spans = rows.select("supplier", first=first, last=last).with_row_index()
    overlap = pl.min_horizontal("stop", "last") - pl.max_horizontal("start", "first")
    days = (
        spans.join(closures, "supplier")
        .group_by("index")
        .agg(days=overlap.dt.total_days().clip(0).sum())
    )
    return spans.join(days, "index", "left", maintain_order="left")["days"].fill_null(0)
