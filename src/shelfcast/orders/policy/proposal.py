"""What a rule proposes for each row, and what an order of any size would then be worth."""

from typing import NamedTuple, Self

import numpy as np

from shelfcast.core.arrays import Bools, Floats, Ints
from shelfcast.orders.policy.chain import rows_of
from shelfcast.orders.policy.stock import Stock
from shelfcast.orders.policy.terms import Terms

#: A proposal keeps this many evenly spaced quantiles of the paths, to rank packs by.
OUTCOMES = 64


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
