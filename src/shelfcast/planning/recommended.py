"""Replays the recommended orders through what really happened."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from shelfcast.arrays import Floats
from shelfcast.planning._reviews import Ledger, play_reviews
from shelfcast.planning.orders import decide
from shelfcast.planning.paths import Outlook
from shelfcast.planning.replenishment import Simulation
from shelfcast.planning.stock import Supply
from shelfcast.planning.terms import Terms


def recommended(
    outlooks: Sequence[Outlook], demand: Floats, terms: Terms, review_period: int
) -> Simulation:
    """`demand` is [series, periods]. There is an outlook for each review, as it was known then."""
    ledger = Ledger(*np.zeros((len(Ledger._fields), *demand.shape)))
    safety_stock = np.zeros(len(demand))
    for lead_time, series in terms.alike(review_period):
        own = [outlook.take(series) for outlook in outlooks]
        flows, safety_stock[series] = _replay(
            own, demand[series], terms.take(series), lead_time, review_period
        )
        for whole, part in zip(ledger, flows, strict=True):
            whole[series] = part
    return Simulation(ledger, safety_stock, np.nan)


def _replay(
    outlooks: Sequence[Outlook], demand: Floats, terms: Terms, lead_time: int, review_period: int
) -> tuple[Ledger, Floats]:
    safety_stocks = []

    def as_recommended(start: int, supply: Supply) -> Floats:
        then = terms._replace(periods_left=terms.periods_left - start)
        order = decide(outlooks[start // review_period], supply, then, lead_time, review_period)
        safety_stocks.append(order.order_up_to - order.expected_demand)
        return order.order_quantity

    opening = _opening(outlooks[0], terms, lead_time, review_period, demand.shape[1])
    ledger = play_reviews(as_recommended, demand, opening, review_period, lead_time)
    return ledger, np.mean(safety_stocks, axis=0)


def _opening(
    outlook: Outlook, terms: Terms, lead_time: int, review_period: int, periods: int
) -> Supply:
    """The stock on hand and on its way that earlier reviews would have left, and no more."""
    nothing, arriving = (
        np.zeros(len(outlook.mean)),
        np.zeros((len(outlook.mean), periods + lead_time)),
    )
    arrivals = sorted({0, *range(lead_time, 0, -review_period)})
    for start, stop in pairwise(arrivals):
        if start < periods:
            order = decide(
                outlook, Supply.at_period_starts(nothing, arriving), terms, start, stop - start
            )
            arriving[:, start] = order.order_quantity
    on_hand, arriving[:, 0] = arriving[:, 0].copy(), 0
    return Supply.at_period_starts(on_hand, arriving)
