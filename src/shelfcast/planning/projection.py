"""Today's plan for each series: its order, and where its stock is heading without that order."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from shelfcast.arrays import Floats, Ints
from shelfcast.planning.orders import Order, decide
from shelfcast.planning.paths import Outlook, draw
from shelfcast.planning.stock import Supply, play
from shelfcast.planning.terms import NEGLIGIBLE_UNITS, Terms


class Projection(NamedTuple):
    """[series, periods] each. The amounts are means over the paths."""

    opening_stock: Floats
    arriving_units: Floats
    demand_units: Floats
    expected_lost_units: Floats
    closing_stock: Floats
    #: The chance of losing a sale in that period, and of having lost one by its end.
    stockout_risk: Floats
    risk_so_far: Floats


class Plan(NamedTuple):
    """For a batch of series. Arrays are [series]."""

    series: Ints
    order: Order
    projection: Projection
    #: The chance of losing a sale before the order arrives.
    stockout_risk: Floats
    #: The step by which that is more likely than not; NaN if it is past the horizon.
    runs_out_step: Floats
    excess_units: Floats


def plan_today(
    outlook: Outlook,
    supply: Supply,
    terms: Terms,
    review_period: int,
    horizon: int,
    *,
    has_stock: bool = True,
) -> Iterator[Plan]:
    """Without `has_stock`, there is nothing to project, and the projection is left at zero."""
    for lead_time, series in terms.alike(max(review_period, horizon)):
        own, stock, own_terms = outlook.take(series), supply.take(series), terms.take(series)
        order = decide(own, stock, own_terms, lead_time, review_period)
        at_risk = review_period + lead_time
        ahead = own.window(0, max(horizon, at_risk)).ending_after(own_terms.periods_left)
        projection = Projection._make(np.zeros((len(Projection._fields), *ahead.mean.shape)))
        if has_stock:
            projection = project(ahead, stock)
        before_arrival = projection.risk_so_far[:, :lead_time].max(1, initial=0)
        has_run_out = projection.risk_so_far[:, :horizon] > 0.5
        position = stock.on_hand + stock.arriving[:, :at_risk].sum(1)
        yield Plan(
            series,
            order,
            projection,
            stockout_risk=before_arrival,
            runs_out_step=np.where(has_run_out.any(1), has_run_out.argmax(1) + 1, np.nan),
            excess_units=np.maximum(position - order.order_up_to, 0),
        )


def project(outlook: Outlook, supply: Supply) -> Projection:
    demand = draw(outlook)
    played = play(supply, demand)
    is_short = played.lost > NEGLIGIBLE_UNITS

    def expected(paths: Floats) -> Floats:
        return np.asarray(paths.mean(2, dtype=float).T)

    closing = expected(played.closing)
    return Projection(
        opening_stock=np.column_stack([supply.on_hand, closing[:, :-1]]),
        arriving_units=supply.over(len(demand)).arriving,
        demand_units=expected(demand),
        expected_lost_units=expected(played.lost),
        closing_stock=closing,
        stockout_risk=expected(is_short.astype(np.float32)),
        risk_so_far=expected(np.logical_or.accumulate(is_short).astype(np.float32)),
    )
