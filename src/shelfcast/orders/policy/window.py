"""How far ahead an order is followed."""

from typing import NamedTuple, Self

import numpy as np

from shelfcast.core import Calendar
from shelfcast.core.arrays import Floats, Ints
from shelfcast.orders.policy.chain import Cycle
from shelfcast.orders.policy.clock import Clock
from shelfcast.orders.policy.terms import Terms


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
