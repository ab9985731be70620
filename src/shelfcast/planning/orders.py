"""Today's order for each series, from its forecast and its stock."""

from typing import NamedTuple

import numpy as np
from scipy import stats

from shelfcast.forecasting.intervals import LEVELS
from shelfcast.panel import Floats, Ints
from shelfcast.planning.replenishment import demand_over

#: Less than this above a whole unit is rounding noise, and is not worth another unit.
NEGLIGIBLE_UNITS = 0.01


class Orders(NamedTuple):
    """[series] each."""

    expected_demand: Floats
    safety_stock: Floats
    order_up_to: Floats
    order_quantity: Floats
    stockout_risk: Floats
    extended_periods: Ints


def plan_orders(
    forecast: Floats,
    deviation: Floats,
    persistence: Floats,
    position: Floats,
    lead_time: Ints,
    review_period: int,
    service_level: float,
) -> Orders:
    """`forecast` and its standard `deviation` are [series, horizon].

    `persistence` is the correlation of errors by distance, and `position` the stock on hand and
    on order.
    """
    at_risk = review_period + lead_time
    expected = demand_over(forecast, 0, at_risk)
    safety = stats.norm.ppf(service_level) * deviation_over(deviation, persistence, at_risk)
    target = np.maximum(expected + safety, 0)
    margin = position - demand_over(forecast, 0, lead_time) + 1e-6
    risk = stats.norm.sf(
        margin / np.maximum(deviation_over(deviation, persistence, lead_time), 1e-9)
    )
    return Orders(
        expected_demand=expected,
        safety_stock=safety,
        order_up_to=target,
        order_quantity=np.ceil(np.maximum(target - position - NEGLIGIBLE_UNITS, 0)),
        stockout_risk=risk,
        extended_periods=np.maximum(at_risk - forecast.shape[1], 0),
    )


def deviation_from(mean: Floats, quantiles: Floats) -> Floats:
    """[series, horizon] the standard deviation that a normal curve needs to match `quantiles`."""
    p10, p90, p95 = (quantiles[..., list(LEVELS).index(name)] for name in ("p10", "p90", "p95"))
    of_body = (p90 - p10) / (2 * stats.norm.ppf(0.9))
    of_tail = (p95 - mean) / stats.norm.ppf(0.95)
    # A line so slow that even its p95 is zero still sells whole units now and then.
    of_rare_sale = np.sqrt(np.maximum(mean * (1 - mean), 0))
    return np.asarray(np.maximum.reduce([of_body, of_tail, of_rare_sale]))


def deviation_over(deviation: Floats, persistence: Floats, periods: Ints) -> Floats:
    """[series] that of the sum over its first `periods`, extended past the horizon at the mean."""
    result = np.zeros(len(deviation))
    for length in np.unique(periods[periods > 0]):
        series, steps = periods == length, np.arange(length)
        extra = max(length - deviation.shape[1], 0)
        own = np.pad(deviation[series], ((0, 0), (0, extra)), mode="mean")[:, :length]
        apart = np.minimum(np.abs(steps[:, None] - steps), len(persistence) - 1)
        # With a horizon of one period, nothing is known of how errors persist.
        correlation = persistence[apart] if len(persistence) > 1 else np.eye(length)
        result[series] = np.sqrt(((own @ correlation) * own).sum(1))
    return result
