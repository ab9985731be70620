"""The stock points, and what the sales and the forecast say of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property

import polars as pl

from shelfcast.core.hierarchy import ALL, IMPLIED_BY, KEYS
from shelfcast.orders.files import Files

#: A stock point's keys as one label.
LABEL = pl.concat_str(KEYS, separator=" / ", ignore_nulls=True)
#: A product that has not sold for this long has ended. A shorter pause may be its off season.
LONGEST_PAUSE = timedelta(days=350)
_LINKS = {
    "series_index": pl.Int32,
    "part_index": pl.Int32,
    "quantity": pl.Float64,
    "is_made": pl.Boolean,
    "depth": pl.Int32,
}


@dataclass(frozen=True)
class Network:
    """A stock point is a series, a part of a bundle, or what a warehouse holds for some. Each has a series_index."""

    files: Files
    #: The columns of int_stock_points and int_series_facts, in the order of that index.
    points: pl.DataFrame
    #: The products that each series is stocked with, as in int_series_products.
    ranges: pl.DataFrame
    #: The first day of each whole period of sales. The last is the origin.
    period_starts: list[date]
    #: Stock with no date is taken to have been counted at the end of this day.
    last_sale_on: date
    #: The `quantity` of each `part_index` that goes into a bundle's series_index, the outermost first.
    links: pl.DataFrame = field(default_factory=lambda: pl.DataFrame(schema=_LINKS))
    #: The series keys and `last_sold_on` of what has sold only outside the whole periods, and so is no series.
    sold_in_part_periods: pl.DataFrame | None = None

    @property
    def origin(self) -> date:
        return self.period_starts[-1]

    @property
    def origin_index(self) -> int:
        return len(self.period_starts) - 1

    @cached_property
    def stock_rows(self) -> pl.DataFrame:
        return self.placed(self.files.stock)

    @cached_property
    def unplaced_stock(self) -> pl.DataFrame:
        """The rows that are of no stock point, with their `last_sold_on` if they have sold at all."""
        rows = self.stock_rows.filter(pl.col("series_index").is_null())
        if (sold := self.sold_in_part_periods) is None:
            return rows.with_columns(last_sold_on=pl.lit(None, pl.Date))
        found = self.with_implied_keys(rows).join(
            sold, sold.columns[:-1], "left", maintain_order="left"
        )
        return rows.with_columns(found["last_sold_on"])

    @cached_property
    def counts(self) -> pl.DataFrame:
        """A row for each stock point that was counted, with the file and line of its first row."""
        return (
            self.stock_rows.drop_nulls("series_index")
            .group_by("series_index", maintain_order=True)
            .agg(
                pl.col("on_order").sum(),
                pl.col("file", "line").first(),
                # A bin can be below zero until the move into it is booked.
                counted_units=pl.col("on_hand").sum().clip(0),
                # One forgotten bin does not date a whole series.
                counted_on=pl.col("counted_on").quantile(0.5, "lower").cast(pl.Date),
            )
        )

    @property
    def last_usable_count(self) -> date:
        """The forecast is too old for any later one: a whole week or month of sales would be missing."""
        calendar = self.files.calendar
        return calendar.period_of(self.last_sale_on + timedelta(1), calendar.cycle + 1) - timedelta(
            2
        )

    @cached_property
    def yesterday(self) -> date:
        """The last day that is over: that of the last sale, or of the count if most of that is newer."""
        counts = self.counts.join(self.points, "series_index")
        if stores := self.files.settings.order_only.get("store_id"):
            counts = counts.filter(pl.col("store_id").is_in(stores))
        days = counts["counted_on"].fill_null(self.last_sale_on).clip(self.last_sale_on).sort()
        usable = days.filter(days <= self.last_usable_count)
        return usable[len(usable) // 2] if len(usable) else self.last_sale_on

    @property
    def today(self) -> date:
        return self.yesterday + timedelta(1)

    @cached_property
    def daily_demand(self) -> pl.DataFrame:
        """The forecast, for the days whose sales are not in. A warehouse has its stores'."""
        sellers = self.points.select(
            pl.concat_list("series_index", "source_index"), "first_forecast"
        ).explode("series_index")
        return sellers.group_by("series_index").agg(
            daily_demand=pl.sum("first_forecast") / self.files.calendar.mean_days
        )

    @cached_property
    def current_ranges(self) -> pl.DataFrame:
        """The ranges with their products' columns. What has ended is left out, unless a series has nothing else."""
        stocked = self.ranges.join(self.files.products, "product_id", "left")
        has_ended = (pl.col("discontinued_on") <= self.last_sale_on) | (
            pl.col("last_sold_on") < self.last_sale_on - LONGEST_PAUSE
        )
        has_ended = has_ended.fill_null(False)
        return stocked.filter(~has_ended | has_ended.all().over("series_index"))

    @cached_property
    def usage(self) -> pl.DataFrame:
        """The `quantity` of each `part_index` in a bundle's series_index, through every depth."""
        links = self.links.select("series_index", "part_index", "quantity")
        found = links
        for _, layer in self.links.group_by("depth", maintain_order=True):
            inner = found.join(layer, left_on="part_index", right_on="series_index").select(
                "series_index",
                part_index="part_index_right",
                quantity=pl.col("quantity") * pl.col("quantity_right"),
            )
            found = pl.concat([found, inner])
        return found.group_by("series_index", "part_index", maintain_order=True).agg(
            pl.sum("quantity")
        )

    def with_usage(
        self, rows: pl.DataFrame, amount: str, *, in_warehouses: bool = False
    ) -> pl.DataFrame:
        """Adds to each part's `amount` what its bundles' amounts take of it, and perhaps to its warehouse's."""
        if self.links.is_empty():
            return rows
        shelves = self.points.filter(is_warehouse=False)
        used = (
            self.usage.join(rows.select("series_index", amount), "series_index")
            .join(shelves, "series_index", "semi")
            .select(series_index="part_index", used=pl.col(amount) * pl.col("quantity"))
            .join(shelves.select("series_index", "source_index"), "series_index")
        )
        holders = pl.concat_list("series_index", *["source_index"] * in_warehouses)
        totals = used.select(holders, "used").explode("series_index").drop_nulls()
        totals = totals.group_by("series_index").agg(pl.sum("used").round(6))
        both = rows.join(totals, "series_index", "full", coalesce=True, maintain_order="left_right")
        total = pl.coalesce(pl.col(amount) + pl.col("used"), amount, "used")
        return both.with_columns(total).drop("used")

    def touched_by(self, rows: pl.DataFrame) -> pl.DataFrame:
        """Each row once for each series_index that it bears on. A key that is null or missing means any."""
        keys = [
            key
            for key in KEYS
            if key in rows.columns and rows[key].count() and self._reach[key].count()
        ]
        touched = [rows.clear().with_columns(series_index=pl.lit(None, pl.Int32))]
        patterns = rows.with_columns(
            given=pl.concat_str(pl.lit(""), *(pl.col(key).is_null() for key in keys))
        )
        for alike in patterns.partition_by("given", include_key=False):
            given = [key for key in keys if alike[key].count()]
            points = self._reach.select("series_index", *given).unique()
            touched.append(alike.join(points, given) if given else alike.join(points, how="cross"))
        return pl.concat(touched)

    @cached_property
    def _reach(self) -> pl.DataFrame:
        """All that is known of the keys of each stock point, with a row for each of its products."""
        products = self.current_ranges.select("series_index", "product_id", of_product="category")
        regions = self.files.stores.select("store_id", of_store="region")
        of_series = (
            self.points.drop("product_id")
            .join(products, "series_index")
            .join(regions, "store_id", "left")
        )
        of_series = of_series.with_columns(
            pl.col("product_id").replace(ALL, None),
            category=pl.coalesce("category", "of_product"),
            region=pl.coalesce("region", "of_store"),
        )
        of_warehouses = of_series.drop_nulls("source_index").select(
            "category", "product_id", series_index="source_index", store_id="supplied_by"
        )
        return pl.concat(
            [of_series.select("series_index", *KEYS), of_warehouses.unique()], how="diagonal"
        )

    def placed(self, rows: pl.DataFrame) -> pl.DataFrame:
        """With the series_index of each row, if it has one. Rows may be finer than the series.

        One whose store is a warehouse belongs to that warehouse's own stock point.
        """
        keys = list(dict.fromkeys(self.files.settings.series_keys))
        held_by = ["store_id", *(key for key in keys if key in ("category", "product_id"))]
        filled = self.with_implied_keys(rows)

        def index_among(points: pl.DataFrame, on: Sequence[str]) -> pl.Series:
            return filled.join(
                points.select("series_index", *on), on, "left", maintain_order="left"
            )["series_index"]

        of_warehouse = index_among(self.points.filter("is_warehouse"), held_by)
        return rows.with_columns(
            of_warehouse.fill_null(index_among(self.points.filter(is_warehouse=False), keys))
        )

    def with_implied_keys(self, rows: pl.DataFrame) -> pl.DataFrame:
        """Only their keys, with the region and category that the lookups give, and All for the rest."""
        filled = rows.select(KEYS)
        for (key, by), lookup in zip(
            IMPLIED_BY.items(), (self.files.stores, self.files.products), strict=True
        ):
            filled = filled.join(lookup.select(by, implied=key), by, "left", maintain_order="left")
            filled = filled.with_columns(pl.coalesce(key, "implied")).drop("implied")
        return filled.fill_null(ALL)
