"""Plays an ordering rule through what really happened, review by review. Every replay goes through it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from shelfcast.arrays import Floats
from shelfcast.planning.stock import Supply, play

#: From the period of a review and the stock then, to [series] units to order.
Rule = Callable[[int, Supply], Floats]


class Ledger(NamedTuple):
    """[series, periods] each."""

    received: Floats
    ordered: Floats
    demand: Floats
    sold: Floats
    closing: Floats

    @property
    def lost(self) -> Floats:
        return self.demand - self.sold


def play_reviews(
    rule: Rule, demand: Floats, opening: Supply, review_period: int, lead_time: int
) -> Ledger:
    """`demand` is [series, periods]. Each period goes: receive, review, sell."""
    periods = demand.shape[1]
    on_hand, arriving, wait = opening.over(periods + lead_time)
    ordered, lost, closing = np.zeros((3, *demand.shape))
    for start in range(0, periods, review_period):
        supply = Supply(on_hand, arriving[:, start:], wait[:, start:])
        ordered[:, start] = rule(start, supply)
        supply.arriving[:, lead_time] += ordered[:, start]

        cycle = np.s_[:, start : start + review_period]
        played = play(supply, demand[cycle].T[..., None])
        closing[cycle], lost[cycle] = played.closing[..., 0].T, played.lost[..., 0].T
        on_hand = closing[cycle][:, -1]
    return Ledger(arriving[:, :periods], ordered, demand, np.maximum(demand - lost, 0), closing)
