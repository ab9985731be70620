"""What a lost sale, a period in stock and a write-off cost."""

import polars as pl

from shelfcast.core import Calendar
from shelfcast.settings import Settings

#: Where nothing is known, a lost sale is weighed as this many periods of holding. It is never shown as money.
PERIODS_PER_LOST_SALE = 10.0


def given_costs(settings: Settings) -> dict[str, pl.Expr]:
    """From the columns of a product. Each is null unless the files or the settings give what it takes."""
    year = Calendar.from_settings(settings).year
    margin = pl.coalesce("unit_price", "price_paid", settings.unit_price) - pl.col("unit_cost")
    stated_holding = pl.coalesce("holding_cost", settings.holding_cost)
    at_rate = pl.col("unit_cost") * settings.holding_rate / year
    return {
        "margin": margin,
        "shortage_cost": pl.coalesce("shortage_cost", margin.clip(0), settings.shortage_cost),
        "holding_cost": pl.coalesce(stated_holding, at_rate),
        "is_held_at_rate": stated_holding.is_null() & at_rate.is_not_null(),
    }


def weighed_costs(calendar: Calendar) -> dict[str, pl.Expr]:
    """What a decision weighs, with a flag for each that says whether it is real money."""
    shortage, holding, cost = pl.col("shortage_cost"), pl.col("holding_cost"), pl.col("unit_cost")
    # With no price, a lost sale is taken to cost as much as a write-off.
    of_lost_sale = pl.coalesce(shortage, cost, PERIODS_PER_LOST_SALE * holding.fill_null(1))
    # With no cost, a unit that never sells is charged as if it were held for a year.
    write_off = pl.coalesce(cost, holding * calendar.year)
    return {
        "shortage_cost": of_lost_sale,
        "holding_cost": pl.coalesce(holding, of_lost_sale / PERIODS_PER_LOST_SALE),
        "write_off": pl.coalesce(write_off, of_lost_sale),
        "has_shortage_cost": shortage.is_not_null(),
        "has_holding_cost": holding.is_not_null(),
        "has_write_off": write_off.is_not_null(),
    }
