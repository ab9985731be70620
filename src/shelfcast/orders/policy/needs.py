"""What each row needs from an order: its stock is played through the paths without one.

The oldest stock sells first, so an order changes nothing for what is already there. It only meets
demand that would otherwise be lost, from its arrival until it expires.
"""

from typing import NamedTuple, Self

import numpy as np

from shelfcast.core import Calendar
from shelfcast.core.arrays import Bools, Floats, Ints, ratio
from shelfcast.orders.policy.chain import Cycle, rows_of
from shelfcast.orders.policy.clock import Clock
from shelfcast.orders.policy.copula import PATHS
from shelfcast.orders.policy.steps import Steps, running
from shelfcast.orders.policy.stock import Stock, play
from shelfcast.orders.policy.terms import Terms

#: Halving the range this often finds a quantity to a hundred-thousandth of the worst path's need.
SEARCH_STEPS = 17
#: After its cycle, a leftover soon stands for stock that a later order would have bought and held anyway.
#: While demand keeps up, the share of its holding that is extra falls by this much in each period.
FADING = 0.35
#: Holding is no longer counted once that share is under this.
LEAST_SHARE = 0.02
#: A proposal keeps this many evenly spaced quantiles of the paths, to rank packs by.
OUTCOMES = 64
#: A series that is less likely than this to sell in a cycle is not stocked for ever rarer sales.
LEAST_CHANCE_OF_DEMAND = 0.1
#: No bound on a target is worth applying to so few units.
FEW_UNITS = 12
#: An order has to fit on its shelf on this share of the paths.
FULLEST_LEVEL = 0.99


class Proposal(NamedTuple):
    """[rows] each. Amounts are counted from now until the order's cycle ends."""

    expected_demand: Floats
    order_up_to: Floats
    #: The one asked for, or else the one that costs least.
    service_level: Floats
    #: The same, as a level whose quantile is `order_up_to`, which differs where demand is in few units.
    aim: Floats
    #: Before packs and minimums.
    needed_units: Floats
    on_order: Floats
    #: These are expected without the order.
    lost_before_arrival: Floats
    expiring: Floats
    #: The stock at the cycle's end, less the demand that it could not meet.
    spare: Floats
    #: What it should have when the order arrives, that included.
    cycle_target: Floats
    cycle_periods: Floats
    #: The units that it will sell in a day after the cycle.
    rate: Floats
    #: The most that it is likely to hold from the order's arrival on, without it.
    fullest: Floats
    #: Whether the series ends before the order would expire.
    is_ending: Bools
    #: [rows, OUTCOMES] how much of an order would sell within its cycle, and how much ever would.
    need: Floats
    usable: Floats

    @classmethod
    def empty(cls, count: int, outcomes: int = OUTCOMES) -> Self:
        flat = {name: np.zeros(count) for name in cls._fields[:-3]}
        need, usable = np.zeros((2, count, outcomes), np.float32)
        return cls(**flat, is_ending=np.zeros(count, bool), need=need, usable=usable)

    @classmethod
    def up_to(cls, target: Floats, stock: Stock, rows: Ints) -> Self:
        """What raises the inventory position to a target. It has one outcome, in which all of that sells."""
        position = stock.on_hand[rows] + stock.arriving.sum(0)[rows]
        needed = np.maximum(target - position, 0)
        return cls.empty(len(rows), outcomes=1)._replace(
            order_up_to=target,
            cycle_target=target,
            needed_units=needed,
            on_order=position - stock.on_hand[rows],
            fullest=position,
            need=needed[:, None],
            usable=np.full((len(rows), 1), np.inf),
        )

    def take(self, rows: Ints) -> Self:
        return rows_of(self, rows)

    def runs_out(self, on_hand: Floats, forgone: Floats) -> Bools:
        """Whether an order would probably save sales, by more than the buyer chose to go without."""
        short = self.expected_demand - on_hand - self.on_order
        return np.asarray((np.median(self.need, 1) >= 1) & (short >= forgone + 1))

    def sales_from(self, units: Floats) -> Floats:
        """The sales that orders of these sizes can be expected to save."""
        return np.asarray(np.minimum(self.need, units[:, None]).mean(1))

    def waste_from(self, units: Floats) -> Floats:
        return np.asarray(np.maximum(units[:, None] - self.usable, 0).mean(1))

    def worth(self, units: Floats, terms: Terms) -> Floats:
        """What orders of these sizes save, less what they cost.

        The rest of a lot takes the place of later orders. So it is charged for one cycle, at the
        half of it that is in stock on average while it sells.
        """
        rest = np.maximum((units - terms.capacity)[:, None] - self.need, 0).mean(1)
        holding = terms.holding_cost * rest * self.cycle_periods / 2
        waste = terms.write_off * self.waste_from(units)
        return np.asarray(terms.shortage_cost * self.sales_from(units) - holding - waste)


class Window(NamedTuple):
    """The days on which some rows' orders are judged. Those of the cycle are [rows, 1] or by path."""

    cycle: Cycle
    usual: Cycle
    #: [rows, 1] the first day on which it is no longer on sale, and on which it is no longer followed.
    off_sale: Floats
    until: Ints

    @classmethod
    def of(cls, cycle: Cycle, terms: Terms, clock: Clock, calendar: Calendar) -> Self:
        """What is left of an order is followed for a quarter, if its cost or its expiry matters."""
        usual = cycle.usual()
        last_period = terms.periods_left[:, None]
        beyond = (last_period - (len(clock.starts) - 1)).clip(0) * 365 / calendar.year
        off_sale = clock.day_at(last_period) + beyond
        ends = cycle.ends.max(1, keepdims=True)
        matters = (terms.is_by_cost | np.isfinite(cycle.life))[:, None]
        followed = np.minimum(clock.after(ends, calendar.quarter), cycle.expires[:, -1:])
        until = np.where(matters, np.maximum(followed, ends), ends).astype(int)
        return cls(cycle.by_path(), usual, off_sale, until)

    @property
    def events(self) -> Floats:
        cycle = self.cycle
        days = (cycle.arrives, cycle.ends, cycle.expires, self.usual.ends, self.until)
        return np.concatenate([np.unique(each) for each in days])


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
        shares = _holding_shares(steps, window, ratio(later_rate, cycle_rate, 1))
        needed = cheapest(
            need, usable, _holding(lost, flows.closing, lost_before, shares, terms), terms
        )
        nothing = np.zeros((len(demand), len(total), 1), np.float32)
        all_usable = _usable(asked, nothing, later_rate, steps, window) + steps.total_by(
            asked, cycle.arrives
        )
        all_held = _holding(asked, nothing, nothing[0], shares, terms)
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


class Holding(NamedTuple):
    """At the end of each period after an order's arrival."""

    #: [periods, rows, PATHS] the size of order past which a further unit is there, and above capacity.
    charged_from: Floats
    #: [periods, rows] the share of the holding cost that it then adds.
    share: Floats


def cheapest(need: Floats, usable: Floats, holding: Holding, terms: Terms) -> Floats:
    """[rows] the order at which one more unit would cost more than it saves.

    The unit saves a lost sale on the paths that need it within the cycle. On the others it is
    charged in every period until it is sold, and written off if it never is.
    """
    low, high = np.zeros(len(need), np.float32), need.max(1)
    for _ in range(SEARCH_STEPS):
        middle = (low + high) / 2
        saved = terms.shortage_cost * (need > middle[:, None]).mean(1)
        is_held = np.count_nonzero(holding.charged_from < middle[:, None], axis=2) / need.shape[1]
        held = terms.holding_cost * (holding.share * is_held).sum(0)
        written_off = terms.write_off * (usable < middle[:, None]).mean(1)
        pays = saved > held + written_off
        low, high = np.where(pays, middle, low), np.where(pays, high, middle)
    return low


def _holding_shares(steps: Steps, window: Window, carries_on: Floats) -> Floats:
    """[steps, rows] of the holding cost, as each step ends. `carries_on` is later demand over the cycle's."""
    ends, usual = steps.days[1:, None], window.usual
    is_kept = (ends > usual.arrives.T) & (ends <= window.until.T) & (ends < usual.expires.T)
    is_charged = is_kept & np.isin(ends, steps.clock.starts)
    periods_after = (is_charged & (ends > usual.ends.T)).cumsum(0)
    shares = is_charged * (1 - FADING * carries_on.clip(0, 1)) ** periods_after
    return np.where(shares < LEAST_SHARE, 0, shares)


def _holding(
    unmet: Floats, closing: Floats, before: Floats, shares: Floats, terms: Terms
) -> Holding:
    at = np.flatnonzero(shares.any(1))
    room = np.maximum(terms.capacity[:, None].astype(np.float32) - closing[at], 0)
    return Holding(unmet[at + 1] - before + room, shares[at])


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
