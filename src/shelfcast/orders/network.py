"""The stock points, and what the sales and the forecast say of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import polars as pl

from shelfcast.core.hierarchy import ALL, IMPLIED_BY, KEYS
from shelfcast.orders.files import Files

#: A stock point's keys as one label.
LABEL = pl.concat_str(KEYS, separator=" / ", ignore_nulls=True)


@dataclass(frozen=True)
class Network:
    """A stock point is a series, or what a warehouse holds for some. Each has a series_index."""

    files: Files
    #: The columns of int_stock_points and int_series_facts, in the order of that index.
    points: pl.DataFrame
    #: The products that each series is stocked with, their `units_sold` and the `price_paid`.
    ranges: pl.DataFrame
    #: The first day of each whole period of sales. The last is the origin.
    period_starts: list[date]
    #: Stock with no date is taken to have been counted at the end of this day.
    last_sale_on: date

    @property
    def origin(self) -> date:
        return self.period_starts[-1]

    @property
    def origin_index(self) -> int:
        return len(self.period_starts) - 1

    @cached_property
    def stock_rows(self) -> pl.DataFrame:
        return self.placed(self.files.stock)

    def placed(self, rows: pl.DataFrame) -> pl.DataFrame:
        """With the series_index of each row, if it has one. Rows may be finer than the series.

        One whose store is a warehouse belongs to that warehouse's own stock point.
        """
        keys = list(dict.fromkeys(self.files.settings.series_keys))
        held_by = ["store_id", *(key for key in keys if key in ("category", "product_id"))]
        filled = rows.select(KEYS)
        for (key, by), lookup in zip(
            IMPLIED_BY.items(), (self.files.stores, self.files.products), strict=True
        ):
            filled = filled.join(lookup.select(by, implied=key), by, "left", maintain_order="left")
            filled = filled.with_columns(pl.coalesce(key, "implied")).drop("implied")
        filled = filled.fill_null(ALL)

        def index_among(points: pl.DataFrame, on: Sequence[str]) -> pl.Series:
            return filled.join(
                points.select("series_index", *on), on, "left", maintain_order="left"
            )["series_index"]

        of_warehouse = index_among(self.points.filter("is_warehouse"), held_by)
        return rows.with_columns(
            of_warehouse.fill_null(index_among(self.points.filter(is_warehouse=False), keys))
        )
