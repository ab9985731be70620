"""The user's files that bear on an order, tidied, with their terms read."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import polars as pl

from shelfcast.core import Calendar
from shelfcast.core.hierarchy import KEYS
from shelfcast.orders.buying_terms import (
    closed_days,
    closures_of,
    price_breaks_of,
    with_currencies,
    with_first_break,
    with_packs,
)
from shelfcast.orders.cells import RANGES, duration, with_complaint, with_terms
from shelfcast.orders.sent.statuses import still_to_come, with_statuses
from shelfcast.settings import Settings

#: The inputs whose rows are taken as they were read. The lookups come from staging, which has merged successors.
RAW_INPUTS = (
    "stock",
    "deliveries",
    "suppliers",
    "receipts",
    "sent_orders",
    "products",
    "stores",
    "components",
    "price_breaks",
    "supplier_closures",
)
STAGED = ("stg_products", "stg_stores", "stg_components", "stg_successors", "stg_supply_routes")
#: The key of each lookup.
LISTED_BY = {"products": "product_id", "stores": "store_id", "suppliers": "supplier"}


@dataclass(frozen=True)
class Files:
    """Each row has its file and line. A blank key is null, and an old key has become its successor."""

    settings: Settings
    products: pl.DataFrame
    stores: pl.DataFrame
    suppliers: pl.DataFrame
    components: pl.DataFrame
    price_breaks: pl.DataFrame
    #: As they were given, and as unbroken spells.
    closure_rows: pl.DataFrame
    closures: pl.DataFrame
    #: Those that have been received, with the `days_taken` while the supplier was open.
    receipts: pl.DataFrame
    #: Only the newest count of each set of keys.
    stock: pl.DataFrame
    older_stock: pl.DataFrame
    #: Without those that were cancelled.
    deliveries: pl.DataFrame
    #: Whether the stock's on_order or the deliveries say what is on its way, even if that is nothing.
    lists_open_orders: bool
    #: As the files give them today, and as the history has them.
    sent_orders: pl.DataFrame
    stored_sent_orders: pl.DataFrame
    #: Each listing of a store, product or supplier whose terms differ from its first.
    other_listings: pl.DataFrame
    #: Each store that a warehouse supplies, and each warehouse, with its `transit_time`.
    routes: pl.DataFrame
    #: The `input`, `outcome` and `problem` of every row of those inputs, and whatever of its keys could be read.
    outcomes: pl.DataFrame

    @classmethod
    def of(cls, settings: Settings, tables: Mapping[str, pl.DataFrame]) -> Self:
        """`tables` has RAW_INPUTS, STAGED and stored_sent_orders."""
        calendar, successors = Calendar.from_settings(settings), tables["stg_successors"]
        read = {name: _readable(tables[name]) for name in RAW_INPUTS}
        products, stores = (
            with_terms(tables[name], calendar) for name in ("stg_products", "stg_stores")
        )
        # Exports have a cost or a price of zero where none was entered.
        products = products.with_columns(pl.col("unit_cost", "unit_price").replace(0, None))
        breaks = price_breaks_of(with_terms(read["price_breaks"], calendar), products)
        products = _with_sound_limits(with_packs(with_first_break(products, breaks)))
        suppliers = read["suppliers"].unique("supplier", keep="first", maintain_order=True)
        closures = closures_of(read["supplier_closures"])
        stock = with_terms(_under_current_keys(read["stock"], successors), calendar).with_columns(
            was_negative=pl.min_horizontal("on_hand", "on_order") < 0,
            on_hand=pl.col("on_hand") - pl.col("reserved").fill_null(0),
            on_order=pl.max_horizontal("on_order", 0.0),
        )
        counted_on = pl.col("counted_on")
        is_newest = (counted_on == counted_on.max().over(*KEYS, "supersessions")).fill_null(True)
        # order_lines.csv has an apostrophe before any name that a spreadsheet would run.
        unescaped = pl.col(*KEYS, "supplier").str.replace(r"^'([=+@-])", "$1")
        sent = with_statuses(read["sent_orders"].with_columns(unescaped), settings)
        stored = tables["stored_sent_orders"]
        return cls(
            settings=settings,
            products=products,
            stores=stores,
            suppliers=with_currencies(with_terms(suppliers, calendar), products),
            components=with_terms(tables["stg_components"], calendar),
            price_breaks=breaks,
            closure_rows=read["supplier_closures"],
            closures=closures,
            receipts=_without_closures(
                _received(read["receipts"], products, [stored, sent]), closures
            ),
            stock=_with_sound_limits(stock.filter(is_newest)),
            older_stock=stock.filter(~is_newest),
            deliveries=_under_current_keys(still_to_come(read["deliveries"], settings), successors),
            lists_open_orders=read["stock"]["on_order"].count() + len(tables["deliveries"]) > 0,
            sent_orders=_under_current_keys(sent, successors),
            stored_sent_orders=_under_current_keys(stored, successors),
            other_listings=pl.concat(
                (_other_listings(read[name], key) for name, key in LISTED_BY.items()),
                how="diagonal",
            ),
            routes=_with_transit(tables["stg_supply_routes"], stores, calendar),
            outcomes=pl.concat(
                (_outcomes(name, tables[name]) for name in RAW_INPUTS), how="diagonal"
            ),
        )

    @property
    def calendar(self) -> Calendar:
        return Calendar.from_settings(self.settings)

    @property
    def usual_lead_time(self) -> pl.Expr:
        return duration(
            pl.lit(self.settings.lead_time), pl.lit(self.settings.lead_time_days), self.calendar
        )

    def rows_of(self, name: str) -> pl.DataFrame:
        """The outcomes of one input. It has none if it was not given."""
        return self.outcomes.filter(input=name)


def _readable(rows: pl.DataFrame) -> pl.DataFrame:
    texts = [name for name in (*KEYS, "supplier", "order_number") if name in rows.columns]
    read = rows.filter(outcome="read").drop("outcome", "problem", "content").sort("file", "line")
    return read.with_columns(pl.col(texts).replace("", None))


def _outcomes(name: str, rows: pl.DataFrame) -> pl.DataFrame:
    named = {**LISTED_BY, "supplier_closures": "supplier"}
    keys = [named[name]] if name in named else [key for key in KEYS if key in rows.columns]
    return rows.select(
        "file", "line", "outcome", "problem", pl.col(keys).replace("", None), input=pl.lit(name)
    )


def _other_listings(rows: pl.DataFrame, key: str) -> pl.DataFrame:
    terms = [
        name
        for name in rows.columns
        if name in (*RANGES, "supplier", "supplied_by", "order_days", key)
    ]
    distinct = rows.unique(terms, keep="first", maintain_order=True)
    listings = distinct.select(key, "file", "line", first_line=pl.col("line").first().over(key))
    return listings.filter(~pl.col(key).is_first_distinct())


def _under_current_keys(rows: pl.DataFrame, successors: pl.DataFrame) -> pl.DataFrame:
    """`supersessions` says how many times a row's keys have been replaced."""
    rows = rows.with_columns(supersessions=0)
    for key in ("store_id", "product_id"):
        replaced = successors.filter(key=key).select(
            "successor_id", "steps", pl.col("id").alias(key)
        )
        rows = rows.join(replaced, key, "left", maintain_order="left")
        rows = rows.with_columns(
            pl.coalesce("successor_id", key).alias(key),
            pl.col("supersessions") + pl.col("steps").fill_null(0),
        ).drop("successor_id", "steps")
    return rows


def _received(
    receipts: pl.DataFrame, products: pl.DataFrame, sent: list[pl.DataFrame]
) -> pl.DataFrame:
    """One that names a sent order has that order's day and supplier."""
    of_products = products.select("product_id", products_supplier="supplier")
    of_orders = pl.concat(
        each.select("order_number", sent_on="ordered_on", sent_to="supplier") for each in sent
    ).unique("order_number", keep="last")
    received = receipts.drop_nulls("received_on")
    for lookup in (of_products, of_orders):
        received = received.join(lookup, lookup.columns[0], "left", maintain_order="left")
    return received.with_columns(pl.coalesce("ordered_on", "sent_on")).with_columns(
        supplier=pl.coalesce("supplier", "sent_to", "products_supplier"),
        days_taken=(pl.col("received_on") - pl.col("ordered_on")).dt.total_days(),
    )


def _without_closures(receipts: pl.DataFrame, closures: pl.DataFrame) -> pl.DataFrame:
    shut = closed_days(receipts, closures, pl.col("ordered_on"), pl.col("received_on"))
    return receipts.with_columns(pl.col("days_taken") - shut)


def _with_sound_limits(rows: pl.DataFrame) -> pl.DataFrame:
    """Exports have a max_stock of zero where none was entered."""
    rows = rows.with_columns(pl.col("max_stock").replace(0, None))
    return with_complaint(
        rows, pl.col("min_stock") > pl.col("max_stock"), pl.lit("min_stock is above max_stock")
    )


def _with_transit(routes: pl.DataFrame, stores: pl.DataFrame, calendar: Calendar) -> pl.DataFrame:
    given = routes.join(stores.select("store_id", "transit_time"), "store_id", "left")
    stated = pl.when(pl.col("store_id") != pl.col("warehouse_id")).then("transit_time")
    return given.with_columns(
        transit_time=pl.coalesce(stated, duration(pl.lit(0), pl.lit(0), calendar))
    )
