"""How many periods past an origin the orders have to look. This is all that the forecast learns of their terms."""

import math
from typing import NamedTuple

import numpy as np
import polars as pl

from shelfcast.errors import UserError
from shelfcast.orders.cells import BY_COST, RANGES, duration
from shelfcast.orders.files import Files

#: The orders look as far as all but the very latest of a supplier's deliveries.
SHARE_ARRIVED = 0.98


class Reach(NamedTuple):
    #: The protection interval: until the order after this one has reached the stores.
    at_risk: int
    #: For today's orders and their schedule.
    needed_today: int
    #: For the replay too. It is never less than the horizon.
    reach: int
    #: A digest of what else the forecast took from the stores and the products.
    listings: str


def reach_of(files: Files) -> Reach:
    settings, calendar, suppliers = files.settings, files.calendar, files.suppliers
    # Past a year, the forecast repeats itself.
    at_risk = min(_until_next_arrival(files) + _onward_to_stores(files), calendar.year)
    of_one_order = at_risk + _while_left_over(files)

    # Reviews fall this many periods apart, or a multiple of that.
    has_own_reviews = suppliers["review_period"].count() or suppliers["order_days"].count()
    review_step = 1 if has_own_reviews else settings.review_period
    last_scheduled = (settings.horizon - 1) // review_step * review_step if len(files.stock) else 0
    # A replayed review can fall between two origins, and then uses the older forecast.
    step = settings.backtest_step or settings.horizon
    between_origins = max(step, settings.horizon) - math.gcd(step, review_step)
    oldest_forecast = min(between_origins, calendar.year) if settings.backtest_folds else 0

    needed = (
        of_one_order + max(oldest_forecast, last_scheduled) if settings.measure == "units" else 0
    )
    return Reach(
        at_risk, of_one_order + last_scheduled, max(settings.horizon, needed), _listings(files)
    )


def check_within(forecast_for: Reach, files: Files) -> None:
    """`shelfcast order` reads these files again, but keeps the forecast."""
    now = reach_of(files)
    if now.listings != forecast_for.listings:
        raise UserError(
            "The stores, products or components have changed in more than their terms of ordering, so the "
            "forecast would change too. Run shelfcast build."
        )
    if (
        files.settings.measure == "units"
        and forecast_for.reach < now.needed_today > forecast_for.needed_today
    ):
        raise UserError(
            f"With today's terms the orders look {now.needed_today} periods ahead, and the forecast reaches only "
            f"{forecast_for.reach}. Correct any slip in the lead times, or run shelfcast build."
        )


def _listings(files: Files) -> str:
    unread = {*RANGES, "file", "line", "times_listed", "bad_terms", "supplier", "service_level"}
    unread |= {
        "product_name",
        "store_name",
        "address",
        "supplier_product_id",
        "buying_unit",
        "buying_unit_size",
    }
    sums = (
        each.drop(unread, strict=False).hash_rows().sum()
        for each in (files.stores, files.products, files.components)
    )
    return " ".join(map(str, sums))


def _until_next_arrival(files: Files) -> int:
    calendar, suppliers = files.calendar, files.suppliers
    slowest = [
        min(np.quantile(days, SHARE_ARRIVED, method="inverted_cdf"), RANGES["lead_time_days"][1])
        for days in files.receipts.drop_nulls("days_taken")
        .group_by("supplier")
        .agg("days_taken")["days_taken"]
        .to_list()
    ]
    lead_times = pl.concat(
        [
            *(each.select("lead_time") for each in (files.products, files.stock, suppliers)),
            pl.select(
                lead_time=duration(
                    pl.lit(None), pl.lit(pl.Series(slowest, dtype=pl.Float64)), calendar
                )
            ),
            pl.select(lead_time=files.usual_lead_time),
        ]
    ).unnest("lead_time")
    # Days count from the last sale, which can be late in the first period.
    periods = (pl.col("length") / calendar.mean_days - 1e-9).ceil() + pl.col("days").sign()
    review_period = max([files.settings.review_period, *suppliers["review_period"].drop_nulls()])
    until_order_day = 2 * calendar.cycle if suppliers["order_days"].count() else 0
    longest_closure = files.closures.select(
        (pl.col("stop") - pl.col("start")).dt.total_days().max()
    ).item()
    until_order_day += math.ceil((longest_closure or 0) / calendar.mean_days)
    return int(review_period + until_order_day + lead_times.select(periods.max()).item())


def _onward_to_stores(files: Files) -> int:
    """A warehouse's order has to last through its stores' cycle too."""
    if files.routes.is_empty():
        return 0
    longest: float = max(files.routes["transit_time"].struct.field("length"))
    return files.settings.review_period + math.ceil(longest / files.calendar.mean_days)


def _while_left_over(files: Files) -> int:
    """What is left of an order is followed if it has a cost, can expire, or may fill a minimum."""
    levels = pl.concat([files.products["service_level"], files.stock["service_level"]])
    if files.settings.service_level == "cost" or (levels == BY_COST).any():
        return files.calendar.quarter
    matters = (
        files.products["shelf_life_days"].count() or files.suppliers["min_order_value"].count()
    )
    return files.calendar.month if matters else 0
