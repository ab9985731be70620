"""The one shape that every check's faults have, and the pieces that their reasons are made of."""

from collections.abc import Iterable

import polars as pl

from shelfcast.loading.outputs import Columns, typed

FOUND: Columns = {
    **typed(pl.String, "finding reason"),
    **typed(pl.Int32, "series_index"),
    # An acceptance lasts while the `detail` is the same. With none, it covers what had begun by `first_index`.
    **typed(pl.String, "detail"),
    **typed(pl.Int32, "first_index"),
    **typed(pl.Boolean, "is_in_sales is_in_count"),
    # Of the chain's sales, by the last publication.
    **typed(pl.Float64, "earlier_share"),
}


def gathered(found: Iterable[pl.DataFrame]) -> pl.DataFrame:
    """With the columns of FOUND, and a row for each finding of a series. A row with no reason is no fault."""
    rows = pl.concat([pl.DataFrame(schema=FOUND), *found], how="diagonal_relaxed").drop_nulls(
        "reason"
    )
    rows = rows.select(list(FOUND)).cast(pl.Schema(FOUND)).unique(maintain_order=True)
    apart = pl.when(pl.col("series_index").is_null()).then("reason").alias("apart")
    return (
        rows.group_by("finding", "series_index", apart, maintain_order=True)
        .agg(
            pl.col("reason").head(3).str.join(" "),
            pl.col("detail").drop_nulls().unique().sort().str.join("; ").replace("", None),
            pl.min("first_index"),
            pl.col("is_in_sales", "is_in_count").any(),
            pl.max("earlier_share"),
        )
        .select(list(FOUND))
    )


def figure(value: pl.Expr | str, decimals: int = 2) -> pl.Expr:
    """As a reason shows it."""
    number = pl.col(value) if isinstance(value, str) else value
    return number.cast(pl.Float64).round(decimals).cast(pl.String).str.strip_suffix(".0")


def see(place: str) -> pl.Expr:
    """A sentence that points at one of the columns of `with_places`."""
    return pl.format(" See {}.", place).fill_null("")
