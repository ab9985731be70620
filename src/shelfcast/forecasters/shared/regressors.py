"""One series, with the plans and events that a per-series model can use."""

from typing import NamedTuple

import numpy as np

from shelfcast.core import Features, Panel
from shelfcast.core.arrays import Floats, mean_of_known
from shelfcast.forecasters.shared.plans import (
    TRIVIAL_PRICE_CHANGE,
    defies_economics,
    is_price,
    price_sign,
)
from shelfcast.forecasters.shared.transform import to_log

#: These follow from price and base price, and would blur those two coefficients.
DERIVED_PLANS = ("discount_share", "log_relative_price")
FEWEST_PERIODS = 8
MOST_YEARS = 4


class Series(NamedTuple):
    """From the series' first known period. Regressors are centred and run over the horizon."""

    logged: Floats
    scale: float
    regressors: Features
    history: Panel


def is_derived(feature: str) -> bool:
    return feature.startswith("plan") and feature.partition("__")[2] in DERIVED_PLANS


def only_series(history: Panel) -> Series:
    since_first = history.periods - int(np.isfinite(history.demand[0]).argmax())
    history = history.until(history.periods - 1, min(since_first, MOST_YEARS * history.year))
    demand = history.demand[0].astype(float)
    known = np.isfinite(demand)
    if known.sum() < FEWEST_PERIODS:
        raise ValueError(f"only {known.sum()} periods of history")
    own = history.target.of("plan", "event", "opening").where(lambda name: not is_derived(name))
    holidays = history.calendar.of("holiday")
    values = np.hstack([own.values[0], holidays.values]).astype(float)
    values = np.nan_to_num(values - mean_of_known(values[: history.periods][known], 0))
    regressors = Features((*own.names, *holidays.names), values)
    spread = dict(
        zip(regressors.names, np.ptp(values[: history.periods][known], axis=0), strict=True)
    )
    scale = float(demand[known].mean())
    logged = to_log(demand, np.array(scale))

    def is_usable(name: str) -> bool:
        if not is_price(name):
            return bool(spread[name] > 1e-6)
        # The base price has no sign of its own: a higher one makes the same price a better deal.
        sign = price_sign(name) * (history.measure != "revenue")
        prices = regressors.column(name)[: history.periods]
        is_sensible = sign * np.nansum(prices * (logged - np.nanmean(logged))) >= 0
        is_believed = is_sensible or defies_economics(prices, logged, sign)
        return bool(spread[name] > TRIVIAL_PRICE_CHANGE and is_believed)

    return Series(logged, scale, regressors.where(is_usable), history)
