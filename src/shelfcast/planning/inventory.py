"""Replays replenishment policies over many series at once. Arrays are [series, periods].

Each period goes: receive, review, sell. Unmet demand is lost.
"""

from typing import NamedTuple

import numpy as np

from shelfcast.panel import Floats, ratio


class Ledger(NamedTuple):
    received: Floats
    ordered: Floats
    demand: Floats
    sold: Floats
    closing: Floats

    @property
    def lost(self) -> Floats:
        return self.demand - self.sold


class Costs(NamedTuple):
    """[series] each: per lost unit, per unit above capacity and period, and that capacity."""

    shortage: Floats
    holding: Floats
    capacity: Floats


def replay(demand: Floats, targets: Floats, review_period: int, lead_time: int) -> Ledger:
    """Raise stock on hand and on order to `targets` [series, reviews], starting at the first.

    With no lead time the order arrives at once, which is the top-up policy.
    """
    series, periods = demand.shape
    received, ordered, sold, closing = np.zeros((4, periods, series))
    on_hand, on_order = targets[:, 0].astype(float), np.zeros(series)
    for period in range(periods):
        if period % review_period == 0:
            short = targets[:, period // review_period] - on_hand - on_order
            ordered[period] = np.where(short > 1e-9, short, 0)
            on_order = on_order + ordered[period]
        # Receiving leaves on hand + on order unchanged, so it can follow the review.
        if period >= lead_time:
            received[period] = ordered[period - lead_time]
        on_order = on_order - received[period]
        sold[period] = np.minimum(on_hand + received[period], demand[:, period])
        closing[period] = on_hand = on_hand + received[period] - sold[period]
    return Ledger(received.T, ordered.T, demand, sold.T, closing.T)


def excess_units(ledger: Ledger, capacity: Floats) -> Floats:
    return np.asarray(np.maximum(ledger.closing - capacity[:, None], 0).sum(1))


def running_cost(ledger: Ledger, costs: Costs) -> float:
    return float(
        ledger.lost.sum(1) @ costs.shortage + excess_units(ledger, costs.capacity) @ costs.holding
    )


def performance(
    ledger: Ledger, review_period: int, lead_time: int, capacity: Floats
) -> dict[str, Floats]:
    demand, sold, average_stock = ledger.demand.sum(1), ledger.sold.sum(1), ledger.closing.mean(1)
    # A cycle runs from one delivery to the next. The first also holds the wait for the first.
    starts = [0, *range(lead_time + review_period, ledger.demand.shape[1], review_period)]
    ran_out = np.add.reduceat(ledger.lost, starts, axis=1) > 1e-6 * (1 + demand[:, None])
    return {
        "demand_units": demand,
        "sold_units": sold,
        "lost_units": demand - sold,
        "excess_units": excess_units(ledger, capacity),
        "fill_rate": ratio(sold, demand),
        "cycle_service_level": 1 - ran_out.mean(1),
        "orders_placed": (ledger.ordered > 0).sum(1).astype(float),
        "average_stock": average_stock,
        "turnover": ratio(sold, average_stock),
    }
