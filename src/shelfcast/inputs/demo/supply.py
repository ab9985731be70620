"""The synthetic retailer's stock, suppliers and deliveries."""

from datetime import date, timedelta

import numpy as np
import polars as pl

FRESH, COMING, PACKAGING = "Flowers", "Gifts", "Packaging"
IN_A_CASE = 6
#: Enough to fill every store's order today.
LEAST_WAREHOUSE_WEEKS = 1.5
#: So that a buyer has something to act on, one shelf is nearly bare, with nothing on its way.
IS_NEARLY_OUT = (pl.col("store_id") == "S06") & (pl.col("category") == "Menswear")
SUPPLIERS = pl.DataFrame(
    [
        ("Synthetic Textiles", 14, 2, None, 3000, None, None),
        ("Synthetic Outdoor", 21, 2, None, 2000, None, None),
        ("Synthetic Homewares", 10, 2, "Wed", 600, None, None),
        ("Synthetic Growers", 2, 1, "Mon, Thu", None, None, None),
        ("Synthetic Wickerwork", 7, 2, None, None, "EUR", 1.1),
    ],
    [
        "supplier",
        "lead_time_days",
        "review_period",
        "order_days",
        "min_order_value",
        "currency",
        "exchange_rate",
    ],
    orient="row",
)
PRODUCT_TERMS = pl.DataFrame(
    [("P15", None, None, "no"), ("P19", "WB-030", "case", None)],
    ["product_id", "supplier_product_id", "buying_unit", "reorder"],
    orient="row",
)
#: The gift hamper is a basket with two candles.
COMPONENTS = pl.DataFrame(
    {"product_id": ["P16", "P16"], "component_id": ["P19", "P10"], "quantity": [1, 2]}
)


def supply_files(
    weekly: pl.DataFrame, stores: pl.DataFrame, last_day: date, random: np.random.Generator
) -> dict[str, pl.DataFrame]:
    """`weekly` has the sales of each store and category."""
    stock = _stock(weekly.filter(pl.col("date") > last_day - timedelta(weeks=8)), stores, random)
    next_week = stock.filter(pl.col("on_order") > 0).select(
        "store_id", "category", date=last_day + timedelta(days=8), units="on_order"
    )
    expires_on = pl.when(category=FRESH, store_id="S04").then(last_day + timedelta(days=5))
    return {
        "stock": stock.with_columns(
            pack_size=IN_A_CASE,
            expires_on=expires_on,
            min_stock=pl.when(category="Home", store_id="S01").then(24),
            max_stock=pl.when(category="Outerwear", store_id="S05").then(60),
        ),
        "units_of_measure": pl.DataFrame({"unit": "case", "base_units": IN_A_CASE}),
        "components": COMPONENTS,
        "price_breaks": pl.DataFrame(
            {"product_id": "P19", "min_units": [120, 600], "unit_cost": [2.7, 2.5]}
        ),
        "supplier_closures": pl.select(
            supplier=pl.lit("Synthetic Wickerwork"),
            start_date=last_day + timedelta(15),
            end_date=last_day + timedelta(28),
        ),
        # One store has not been given a date.
        "deliveries": next_week.filter(pl.col("store_id") != "S07"),
        "suppliers": SUPPLIERS,
        "receipts": _receipts(last_day, random),
    }


def _stock(recent: pl.DataFrame, stores: pl.DataFrame, random: np.random.Generator) -> pl.DataFrame:
    """Whoever buys from suppliers holds several weeks of sales, and the warehouse's stores hold less."""
    usual = recent.group_by("store_id", "category", maintain_order=True).agg(pl.mean("units"))
    usual = usual.join(stores.select("store_id", "supplied_by"), "store_id", maintain_order="left")
    of_warehouses = (
        usual.drop_nulls().group_by("category", store_id="supplied_by").agg(pl.sum("units"))
    )
    usual = pl.concat([usual, of_warehouses.sort("category")], how="diagonal")

    is_fresh, buys = (
        (usual["category"] == FRESH).to_numpy(),
        usual["supplied_by"].is_null().to_numpy(),
    )
    weeks = (
        np.where(is_fresh, 0.7, 2.2) * np.where(buys, 2, 1) * random.uniform(0.4, 1.6, len(usual))
    )
    is_warehouse = usual["store_id"].is_in(of_warehouses["store_id"].to_list()).to_numpy()
    weeks = np.maximum(weeks, LEAST_WAREHOUSE_WEEKS * is_warehouse)
    weeks_on_order = random.choice([0, 1, 2], len(usual)) * (buys & ~is_fresh)
    stock = usual.select(
        "store_id",
        "category",
        on_hand=pl.when(IS_NEARLY_OUT).then(4).otherwise(pl.col("units") * weeks).round(),
        on_order=pl.when(IS_NEARLY_OUT).then(0).otherwise(pl.col("units") * weeks_on_order).round(),
    )
    opening = stock.filter(store_id="S02").with_columns(store_id=pl.lit("S08"))
    launch = stores.select("store_id", category=pl.lit(COMING))
    makers = stores.filter(pl.col("supplied_by").is_null()).select(
        "store_id", category=pl.lit(PACKAGING)
    )
    empty = pl.concat([opening.select(launch.columns), launch, makers]).with_columns(
        on_hand=0.0, on_order=0.0
    )
    # The warehouse has made up a first lot of the launch.
    first_delivery = pl.when(store_id="DC", category=COMING).then(60.0).otherwise("on_hand")
    return pl.concat([stock, empty.with_columns(on_hand=first_delivery)])


def _receipts(last_day: date, random: np.random.Generator) -> pl.DataFrame:
    """One supplier's lorries come up to four days early or late."""
    ordered_on = pl.date_range(
        last_day - timedelta(weeks=52, days=-1), last_day - timedelta(weeks=5), "2w", eager=True
    )
    days = pl.Series(21 + random.integers(-4, 5, len(ordered_on)))
    return pl.select(
        supplier=pl.lit("Synthetic Outdoor"),
        ordered_on=ordered_on,
        received_on=ordered_on + pl.duration(days=pl.lit(days)),
    )
