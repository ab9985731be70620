"""The stock simulator. Every order, projection, schedule and replay goes through `play`.

The oldest stock sells first, and unmet demand is lost. So what is on the shelf is always the newest
of what has arrived, and it can be no more than the arrivals that are still in date. That cap is all
that expiry needs: no lot has to be followed.
"""

from typing import NamedTuple, Self

import numpy as np

from shelfcast.core.arrays import Floats, Ints


class Stock(NamedTuple):
    """A row is one thing in one place. Each array may have a last axis of paths."""

    #: [rows]
    on_hand: Floats
    #: [rows] the units that have arrived and are still in date, whether or not they have sold.
    in_date: Floats
    #: [steps, rows] the units that come as each step starts, and whose date passes as it ends.
    arriving: Floats
    expiring: Floats

    @classmethod
    def of(cls, on_hand: Floats, steps: int) -> Self:
        """With nothing on its way, and nothing that expires."""
        on_hand = on_hand.astype(float)
        return cls(on_hand, on_hand.copy(), *np.zeros((2, steps, len(on_hand))))

    def expect(self, units: Floats, arrival: Ints, expiry: Floats) -> None:
        """Adds a lot to each row. It is on sale from the step `arrival`, and before `expiry`, which may be infinite."""
        for events, steps in ((self.arriving, arrival), (self.expiring, expiry - 1)):
            rows = np.flatnonzero(steps < len(events))
            events[steps[rows].astype(int), rows] += units[rows]

    @property
    def available(self) -> Floats:
        """[rows] once the first step's deliveries are in."""
        return np.asarray(self.on_hand + self.arriving[0])

    def life_left(self, rows: Ints, older_units: Floats) -> Floats:
        """[rows] the steps for which the unit behind that many older ones can be sold."""
        newer_units = self.available[rows] - older_units
        in_date = (self.in_date + self.arriving[0])[rows] - self.expiring[:, rows].cumsum(0)
        has_expired = (in_date < newer_units - 1e-6) & (newer_units > 0)
        return np.where(has_expired.any(0), has_expired.argmax(0) + 1, np.inf)


class Flows(NamedTuple):
    """[steps, rows] each, and by path if the stock or the demand is."""

    closing: Floats
    lost: Floats
    expired: Floats


def play(stock: Stock, demand: Floats) -> tuple[Flows, Stock]:
    """Each step goes: receive, sell, throw away. The stock that is left shares its deliveries with `stock`."""
    on_hand, in_date, arriving, expiring = stock
    shape = np.broadcast_shapes(demand.shape, (1, *on_hand.shape), (1, *arriving.shape[1:]))
    flows = Flows(*np.zeros((len(Flows._fields), *shape), demand.dtype))
    for step, wanted in enumerate(demand):
        balance = on_hand + arriving[step] - wanted
        on_hand = np.maximum(balance, 0, out=flows.closing[step])
        np.subtract(on_hand, balance, out=flows.lost[step])
        in_date = in_date + arriving[step]
        if expiring[step].any():
            in_date = np.maximum(in_date - expiring[step], 0)
            on_hand -= np.maximum(on_hand - in_date, 0, out=flows.expired[step])
    return flows, Stock(on_hand, in_date, arriving[len(demand) :], expiring[len(demand) :])
