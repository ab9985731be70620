"""Today's order for each series, from its forecast and its stock."""

from typing import NamedTuple

import numpy as np

from shelfcast.panel import Floats, Ints
from shelfcast.planning.replenishment import demand_over, safety_stock, stockout_risk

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
    rmse: Floats,
    position: Floats,
    lead_time: Ints,
    review_period: int,
    service_level: float,
) -> Orders:
    """`forecast` is [series, horizon]. `position` is the stock on hand and on order."""
    at_risk = review_period + lead_time
    expected = demand_over(forecast, 0, at_risk)
    # What is forecast to sell nothing, being closed or inactive, needs no cushion.
    rmse = np.where(expected > 0, rmse, 0)
    safety = safety_stock(rmse, at_risk, service_level)
    target = np.maximum(expected + safety, 0)
    return Orders(
        expected_demand=expected,
        safety_stock=safety,
        order_up_to=target,
        order_quantity=np.ceil(np.maximum(target - position - NEGLIGIBLE_UNITS, 0)),
        stockout_risk=stockout_risk(position, demand_over(forecast, 0, lead_time), rmse, lead_time),
        extended_periods=np.maximum(at_risk - forecast.shape[1], 0),
    )
