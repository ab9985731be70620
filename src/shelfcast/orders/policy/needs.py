"""What each row needs from an order: its stock is played through the paths without one.

The oldest stock sells first, so an order changes nothing for what is already there. It only meets
demand that would otherwise be lost, from its arrival until it expires.
"""

import numpy as np

from shelfcast.core.arrays import Bools, Floats, Ints, ratio
from shelfcast.orders.policy.chain import Cycle
from shelfcast.orders.policy.copula import PATHS
from shelfcast.orders.policy.least_cost import cheapest, holding_of, holding_shares
from shelfcast.orders.policy.proposal import OUTCOMES, Proposal
from shelfcast.orders.policy.steps import Steps, running
from shelfcast.orders.policy.stock import Stock, play
from shelfcast.orders.policy.terms import Terms
from shelfcast.orders.policy.window import Window

#: A series that is less likely than this to sell in a cycle is not stocked for ever rarer sales.
LEAST_CHANCE_OF_DEMAND = 0.1
#: No bound on a target is worth applying to so few units.
FEW_UNITS = 12
#: An order has to fit on its shelf on this share of the paths.
FULLEST_LEVEL = 0.99


def assess(
    stock: Stock,
    demand: Floats,
    mean: Floats,
    later_rate: Floats,
    steps: Steps,
    window: Window,
    terms: Terms,
    is_whole: Bools,
) -> Proposal:
    """`demand` is [steps, rows, PATHS], and `mean` has one path. All rows order by cost, or none does."""
    cycle, flows = window.cycle, play(stock, demand)[0]

    def mean_by(totals: Floats, days: Ints) -> Floats:
        return np.asarray(steps.total_by(totals, days).mean(1, dtype=float))

    asked, lost, expected = running(demand), running(flows.lost), running(mean)
    total, lost_before = steps.total_by(asked, cycle.ends), steps.total_by(lost, cycle.arrives)
    need = np.sort(steps.total_by(lost, cycle.ends) - lost_before)
    expected_demand = mean_by(expected, cycle.ends)
    rate = np.minimum(later_rate, expected_demand / (cycle.ends.mean(1) - steps.days[0]))
    usable = _usable(lost, flows.closing, later_rate, steps, window)

    if terms.is_by_cost.all():
        in_cycle = expected_demand - mean_by(expected, cycle.arrives)
        cycle_rate = ratio(in_cycle, (cycle.ends - cycle.arrives).mean(1), 0)
        shares = holding_shares(steps, window, ratio(later_rate, cycle_rate, 1))
        needed = cheapest(
            need, usable, holding_of(lost, flows.closing, lost_before, shares, terms), terms
        )
        nothing = np.zeros((len(demand), len(total), 1), np.float32)
        all_usable = _usable(asked, nothing, later_rate, steps, window) + steps.total_by(
            asked, cycle.arrives
        )
        all_held = holding_of(asked, nothing, nothing[0], shares, terms)
        order_up_to = _whole(cheapest(total, all_usable, all_held, terms), is_whole)
        service_level = (total <= order_up_to[:, None]).mean(1)
        aim = (service_level + (total < order_up_to[:, None]).mean(1)) / 2
    else:
        service_level = terms.service_level
        aim = aim_for(service_level, total, total > steps.total_by(asked, cycle.arrives))
        needed, order_up_to = (quantile(each, aim) for each in (need, np.sort(total)))

    clock, (arrives, ends) = steps.clock, (window.usual.arrives, window.usual.ends)
    return Proposal(
        expected_demand=expected_demand,
        order_up_to=order_up_to,
        service_level=service_level,
        aim=aim,
        # Some of the need comes from stock that is not whole, such as a share of an undated order.
        needed_units=_whole(needed, is_whole),
        on_order=mean_by(running(stock.arriving), cycle.ends),
        lost_before_arrival=lost_before.mean(1, dtype=float),
        expiring=_expiring(flows.expired, steps, cycle.ends) if stock.expiring.any() else 0 * rate,
        spare=_closing_on(ends, flows.closing, steps).mean(1) - need.mean(1),
        cycle_target=order_up_to - mean_by(expected, cycle.arrives),
        cycle_periods=(clock.in_periods(ends) - clock.in_periods(arrives))[:, 0],
        rate=rate,
        fullest=_fullest(stock, flows.closing, steps, cycle)
        if np.isfinite(terms.max_stock).any()
        else 0 * rate,
        is_ending=(window.off_sale < window.usual.expires)[:, 0],
        need=_outcomes(need),
        usable=_outcomes(np.sort(usable)),
    )


def aim_for(service_level: Floats, totals: Floats, has_demand: Bools) -> Floats:
    """[rows] the quantile of `totals` that gives that service. It and `has_demand` are [rows, PATHS].

    A cycle with no demand cannot run out, and does not count, so a rare seller aims far into its tail. The
    forecast knows little there, so the aim stops at the one sale that the rarest seller would make.
    """
    chance_of_demand = has_demand.mean(1).clip(LEAST_CHANCE_OF_DEMAND)
    aim = 1 - (1 - service_level) * chance_of_demand
    rarest_sale = totals.mean(1, keepdims=True) / LEAST_CHANCE_OF_DEMAND + FEW_UNITS
    highest_aim = ((totals <= rarest_sale).sum(1) - 0.5) / PATHS
    return np.asarray(np.maximum(np.minimum(aim, highest_aim), service_level))


def quantile(ordered: Floats, levels: Floats) -> Floats:
    """[rows] from [rows, PATHS] in ascending order."""
    places = np.minimum((levels * PATHS).astype(int), PATHS - 1)
    return np.asarray(ordered[np.arange(len(ordered)), places], float)


def _usable(unmet: Floats, closing: Floats, rate: Floats, steps: Steps, window: Window) -> Floats:
    """[rows, paths] infinite if it neither expires nor ends. Past the window, it sells at `rate`."""
    last_day = np.minimum(window.cycle.expires, window.off_sale)
    if np.isinf(last_day).all():
        return np.asarray(last_day[:, :1], np.float32)
    seen = steps.total_by(unmet, np.minimum(window.cycle.expires, window.until))
    seen = seen - steps.total_by(unmet, window.cycle.arrives)
    later_days = np.nan_to_num(last_day - window.until, posinf=0).clip(0)
    older_stock = _closing_on(window.until, closing, steps)
    later = np.maximum(later_days * rate[:, None] - older_stock, 0)
    return np.where(np.isinf(last_day), np.inf, seen + later).astype(np.float32)


def _closing_on(days: Ints, closing: Floats, steps: Steps) -> Floats:
    """[rows, paths] the stock as those days begin."""
    return np.asarray(closing[steps.before(days[:, 0]) - 1, np.arange(len(days))])


def _fullest(stock: Stock, closing: Floats, steps: Steps, cycle: Cycle) -> Floats:
    """[rows] just after any delivery of the cycle, if the lorry is early and sales are slow."""
    opening = np.concatenate(
        [np.broadcast_to(stock.on_hand, closing.shape[1:])[None], closing[:-1]]
    )
    days, earliest = steps.days[:-1, None], cycle.arrives.min(1)
    is_in_cycle = (days >= earliest) & (days < np.maximum(cycle.ends.max(1), earliest + 1))
    most = ((opening + stock.arriving) * is_in_cycle[..., None]).max(0)
    return np.asarray(np.quantile(most, FULLEST_LEVEL, axis=1))


def _expiring(expired: Floats, steps: Steps, ends: Ints) -> Floats:
    """[rows] what goes out of date while the cycle could still have used it."""
    is_in_time = steps.days[1:, None] < np.median(ends, axis=1)
    return np.asarray((expired.mean(2, dtype=float) * is_in_time).sum(0))


def _whole(units: Floats, is_whole: Bools) -> Floats:
    return np.where(is_whole, units.round(), units)


def _outcomes(ordered: Floats) -> Floats:
    return ordered[:, ((np.arange(OUTCOMES) + 0.5) / OUTCOMES * ordered.shape[1]).astype(int)]
