"""Plays stock and deliveries through demand. Unmet demand is lost."""

from typing import NamedTuple, Self

import numpy as np

from shelfcast.arrays import Floats, Ints


class Supply(NamedTuple):
    #: [series]
    on_hand: Floats
    #: [series, periods] units on their way, and the share of the period that passes before they come.
    arriving: Floats
    wait: Floats

    @classmethod
    def at_period_starts(cls, on_hand: Floats, arriving: Floats) -> Self:
        return cls(on_hand, arriving, np.zeros_like(arriving))

    def take(self, series: Ints) -> Self:
        return type(self)(*(each[series] for each in self))

    def over(self, periods: int) -> Self:
        """Cut or filled out to that many periods."""
        arriving, wait = np.zeros((2, len(self.on_hand), periods))
        known = min(periods, self.arriving.shape[1])
        arriving[:, :known], wait[:, :known] = self.arriving[:, :known], self.wait[:, :known]
        return self._replace(arriving=arriving, wait=wait)


class Played(NamedTuple):
    """[periods, series, paths] each."""

    closing: Floats
    lost: Floats


def play(supply: Supply, demand: Floats) -> Played:
    """`demand` is [periods, series, paths]."""
    on_hand, arriving, wait = (each.astype(demand.dtype) for each in supply.over(len(demand)))
    stock, closing, lost = on_hand[:, None], np.empty_like(demand), np.empty_like(demand)
    for period, wanted in enumerate(demand):
        balance = stock + arriving[:, [period]] - wanted
        if wait[:, period].any():
            # Sales that are lost before the delivery comes take nothing from it.
            too_early = np.maximum(wait[:, [period]] * wanted - stock, 0)
            closing[period] = np.maximum(balance + too_early, 0)
        else:
            closing[period] = np.maximum(balance, 0)
        stock, lost[period] = closing[period], closing[period] - balance
    return Played(closing, lost)
