"""Measures how a replay went. Arrays are [series, periods]."""

from typing import NamedTuple

import numpy as np

from shelfcast.core.arrays import Floats, Ints, ratio

#: A loss under this share of the demand is rounding noise.
LOST_TOLERANCE = 1e-5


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


def excess_units(ledger: Ledger, capacity: Floats) -> Floats:
    return np.asarray(np.maximum(ledger.closing - capacity[:, None], 0).sum(1))


def running_cost(ledger: Ledger, costs: Costs) -> Floats:
    """[series]"""
    return np.asarray(
        ledger.lost.sum(1) * costs.shortage + excess_units(ledger, costs.capacity) * costs.holding
    )


def performance(ledger: Ledger, capacity: Floats) -> dict[str, Floats]:
    demand, sold, average_stock = ledger.demand.sum(1), ledger.sold.sum(1), ledger.closing.mean(1)
    return {
        "demand_units": demand,
        "sold_units": sold,
        "lost_units": demand - sold,
        "excess_units": excess_units(ledger, capacity),
        "fill_rate": ratio(sold, demand),
        "orders_placed": (ledger.ordered > 0).sum(1).astype(float),
        "average_stock": average_stock,
        "turnover": ratio(sold, average_stock),
    }


def cycle_numbers(periods: int, review_period: int, lead_times: Ints) -> Ints:
    """A cycle runs from one delivery to the next. Periods before the first have negative numbers."""
    return (np.arange(periods) - lead_times[:, None]) // review_period


def service(lost: Floats, demand: Floats, cycles: Ints) -> dict[str, Floats]:
    """By period or by day. `cycles` numbers the cycle of each, with -1 for those that are not judged.

    Only cycles with demand count.
    """
    ran_out, count = (
        lost > LOST_TOLERANCE * (1 + demand),
        _distinct(np.where(demand > LOST_TOLERANCE, cycles, -1)),
    )
    short = _distinct(np.where(ran_out, cycles, -1))
    return {"cycle_count": count, "cycle_service_level": 1 - ratio(short, count)}


def _distinct(cycles: Ints) -> Floats:
    """[series] how many different cycles are named."""
    ordered = np.sort(cycles.clip(-1), axis=1)
    return np.asarray((np.diff(ordered, axis=1, prepend=-1) > 0).sum(1), float)
