"""What to order: the one decision behind both today's orders and the replay of them."""

from typing import NamedTuple

import numpy as np

from shelfcast.arrays import Bools, Floats
from shelfcast.core import Calendar
from shelfcast.planning.economics import Shortfall, cheapest, larger_lot_pays
from shelfcast.planning.paths import PATHS, Outlook, draw
from shelfcast.planning.stock import Supply, play
from shelfcast.planning.terms import Terms


class Order(NamedTuple):
    """[series] each. Demand is counted from now until the next order arrives."""

    expected_demand: Floats
    order_up_to: Floats
    #: The one asked for, or else the one that costs least.
    service_level: Floats
    #: Before packs and minimums.
    needed_units: Floats
    order_quantity: Floats


def leftover_periods(year: int) -> int:
    """How long a leftover unit is followed: a quarter. int_planning_reach forecasts that far."""
    return Calendar(year).quarter


def decide(outlook: Outlook, supply: Supply, terms: Terms, lead_time: int, cover: int) -> Order:
    """The order that arrives after `lead_time` and has to last for `cover` periods.

    The series are a batch from `Terms.alike`.
    """
    by_cost, at_risk = bool(terms.is_by_cost.all()), lead_time + cover
    periods = at_risk + by_cost * leftover_periods(outlook.year)
    outlook = outlook.window(0, periods).ending_after(terms.periods_left)
    demand = draw(outlook)
    played = play(supply, demand)
    shortfall = Shortfall(_running(played.lost[lead_time:]), played.closing[lead_time:], cover)
    total = demand[:at_risk].sum(0)

    if by_cost:
        is_ending = terms.periods_left <= periods
        needed = cheapest(shortfall, terms, is_ending)
        from_nothing = Shortfall(_running(demand)[lead_time:], np.zeros(1, np.float32), cover)
        order_up_to = cheapest(from_nothing, terms, is_ending)
        order_up_to = np.where(outlook.is_whole, order_up_to.round(), order_up_to)
        service_level = (total <= order_up_to[:, None]).mean(1)
    else:
        service_level = terms.service_level
        needed, order_up_to = (_quantile(each, service_level) for each in (shortfall.need, total))
    # Some of the need comes from stock that is not whole, such as a share of an undated order.
    needed = np.where(outlook.is_whole, needed.round(), needed)

    fewer, enough = terms.lots_around(needed)
    rounds_up = _sells_in_time(outlook, shortfall, terms, fewer, enough)
    if by_cost:
        rounds_up &= larger_lot_pays(shortfall, terms, fewer, enough)
    return Order(
        expected_demand=outlook.mean[:, :at_risk].sum(1, dtype=float),
        order_up_to=order_up_to,
        service_level=service_level,
        needed_units=needed,
        order_quantity=np.where(rounds_up, enough, fewer),
    )


def _running(amounts: Floats) -> Floats:
    """The sum so far along the first axis, where NumPy's cumsum is ten times as slow."""
    totals = amounts.copy()
    for period in range(1, len(totals)):
        totals[period] += totals[period - 1]
    return totals


def _quantile(paths: Floats, levels: Floats) -> Floats:
    places = np.minimum((levels * PATHS).astype(int), PATHS - 1)
    return np.asarray(np.sort(paths)[np.arange(len(paths)), places], float)


def _sells_in_time(
    outlook: Outlook, shortfall: Shortfall, terms: Terms, fewer: Floats, enough: Floats
) -> Bools:
    """Whether at least half of what rounding up adds would be sold before the series' last day."""
    is_ending = np.isfinite(terms.periods_left)
    if not is_ending.any():
        return ~is_ending
    later_periods = np.where(is_ending, terms.periods_left - outlook.mean.shape[1], 0).clip(0)
    later_demand = later_periods * outlook.mean.mean(1)
    left_to_sell = (shortfall.unmet[-1] - shortfall.closing[-1]).mean(1) + later_demand
    is_one_unit = enough - fewer <= 1
    return np.asarray(~is_ending | is_one_unit | (left_to_sell >= (fewer + enough) / 2))
