"""Replays a policy of stock targets, and measures how any replay went. Arrays are [series, periods]."""

from typing import NamedTuple

import numpy as np

from shelfcast.arrays import Floats, Ints, ratio
from shelfcast.planning._reviews import Ledger, play_reviews
from shelfcast.planning.stock import Supply

#: A loss under this share of the demand is rounding noise.
LOST_TOLERANCE = 1e-5


class Costs(NamedTuple):
    """[series] each: per lost unit, per unit above capacity and period, and that capacity."""

    shortage: Floats
    holding: Floats
    capacity: Floats


def replay(demand: Floats, targets: Floats, review_period: int, lead_time: int) -> Ledger:
    """Raise stock on hand and on order to `targets` [series, reviews], starting at the first.

    With no lead time the order arrives at once, which is the top-up policy.
    """

    def up_to_target(start: int, supply: Supply) -> Floats:
        on_order = supply.arriving[:, :lead_time].sum(1)
        short = targets[:, start // review_period] - supply.on_hand - on_order
        return np.where(short > 1e-9, short, 0)

    opening = Supply.at_period_starts(targets[:, 0].astype(float), np.zeros((len(demand), 0)))
    return play_reviews(up_to_target, demand, opening, review_period, lead_time)


def excess_units(ledger: Ledger, capacity: Floats) -> Floats:
    return np.asarray(np.maximum(ledger.closing - capacity[:, None], 0).sum(1))


def running_cost(ledger: Ledger, costs: Costs) -> float:
    return float(
        ledger.lost.sum(1) @ costs.shortage + excess_units(ledger, costs.capacity) @ costs.holding
    )


def performance(
    ledger: Ledger, review_period: int, lead_time: int, capacity: Floats, cycles: Ints | None = None
) -> dict[str, Floats]:
    """`cycles` numbers each period's cycle, with -1 for those that are not judged."""
    demand, sold, average_stock = ledger.demand.sum(1), ledger.sold.sum(1), ledger.closing.mean(1)
    if cycles is None:
        lead_times = np.full(len(demand), lead_time)
        # The first cycle also holds the wait for the first delivery.
        cycles = cycle_numbers(ledger.demand.shape[1], review_period, lead_times).clip(0)
    ran_out = ledger.lost > LOST_TOLERANCE * (1 + ledger.demand)
    cycle_count = _distinct(cycles)
    return {
        "demand_units": demand,
        "sold_units": sold,
        "lost_units": demand - sold,
        "excess_units": excess_units(ledger, capacity),
        "fill_rate": ratio(sold, demand),
        "cycle_count": cycle_count,
        "cycle_service_level": 1 - ratio(_distinct(np.where(ran_out, cycles, -1)), cycle_count),
        "orders_placed": (ledger.ordered > 0).sum(1).astype(float),
        "average_stock": average_stock,
        "turnover": ratio(sold, average_stock),
    }


def cycle_numbers(periods: int, review_period: int, lead_times: Ints) -> Ints:
    """A cycle runs from one delivery to the next. Periods before the first have negative numbers."""
    return (np.arange(periods) - lead_times[:, None]) // review_period


def _distinct(cycles: Ints) -> Floats:
    """[series] how many different cycles are named."""
    ordered = np.sort(cycles.clip(-1), axis=1)
    return np.asarray((np.diff(ordered, axis=1, prepend=-1) > 0).sum(1), float)
