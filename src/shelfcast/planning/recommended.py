"""Replays the recommended orders through what really happened."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from shelfcast.arrays import Floats
from shelfcast.planning.inventory import Ledger
from shelfcast.planning.orders import decide
from shelfcast.planning.paths import Outlook
from shelfcast.planning.replenishment import Simulation
from shelfcast.planning.stock import Supply, play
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
    periods = demand.shape[1]
    on_hand, arriving = _opening(outlooks[0], terms, lead_time, review_period, periods)
    ordered, lost, closing = np.zeros((3, *demand.shape))
    safety_stocks = []
    for start, outlook in zip(range(0, periods, review_period), outlooks, strict=True):
        then = terms._replace(periods_left=terms.periods_left - start)
        order = decide(outlook, _supply(on_hand, arriving, start), then, lead_time, review_period)
        ordered[:, start] = order.order_quantity
        arriving[:, start + lead_time] += order.order_quantity
        safety_stocks.append(order.order_up_to - order.expected_demand)

        cycle = np.s_[:, start : start + review_period]
        played = play(_supply(on_hand, arriving, start), demand[cycle].T[..., None])
        closing[cycle], lost[cycle] = played.closing[..., 0].T, played.lost[..., 0].T
        on_hand = closing[cycle][:, -1]
    sold = np.maximum(demand - lost, 0)
    ledger = Ledger(arriving[:, :periods], ordered, demand, sold, closing)
    return ledger, np.mean(safety_stocks, axis=0)


def _opening(
    outlook: Outlook, terms: Terms, lead_time: int, review_period: int, periods: int
) -> tuple[Floats, Floats]:
    """The stock on hand and on its way that earlier reviews would have left, and no more."""
    nothing, arriving = (
        np.zeros(len(outlook.mean)),
        np.zeros((len(outlook.mean), periods + lead_time)),
    )
    arrivals = sorted({0, *range(lead_time, 0, -review_period)})
    for start, stop in pairwise(arrivals):
        if start < periods:
            order = decide(outlook, _supply(nothing, arriving, 0), terms, start, stop - start)
            arriving[:, start] = order.order_quantity
    on_hand, arriving[:, 0] = arriving[:, 0].copy(), 0
    return on_hand, arriving


def _supply(on_hand: Floats, arriving: Floats, start: int) -> Supply:
    return Supply(on_hand, arriving[:, start:], np.zeros_like(arriving[:, start:]))
