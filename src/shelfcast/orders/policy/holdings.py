"""What becomes of the stock if sales go exactly as forecast."""

from typing import NamedTuple, Self

import numpy as np

from shelfcast.core.arrays import Floats, ratio
from shelfcast.orders.policy.chain import Chain
from shelfcast.orders.policy.reviews import Decision
from shelfcast.orders.policy.stock import Flows, play
from shelfcast.orders.policy.views import View


class Holdings(NamedTuple):
    """[rows] each, if nothing more is bought."""

    #: Over the horizon, while it is on sale. A warehouse has its stores'.
    daily_demand: Floats
    #: What expires or is left when the series ends, and the days until the last of that.
    leftover_units: Floats
    days_to_clear: Floats

    @classmethod
    def of(cls, chain: Chain, decision: Decision, view: View, horizon: int) -> Self:
        clock, terms, stock = chain.clock, chain.terms, decision.review.stock
        periods = len(clock.starts) - 1
        mean = view.over(range(periods), np.arange(len(chain)), terms).mean
        days_on_sale = clock.day_at(terms.periods_left.clip(0, horizon))
        daily = chain.with_stores(ratio(mean[:, :horizon].sum(1), days_on_sale.astype(float), 0))
        has_end = np.isfinite(terms.periods_left)
        if not (has_end.any() or stock.expiring.any()):
            return cls(daily, np.zeros(len(chain)), np.full(len(chain), np.nan))

        demand = clock.by_day(mean)[clock.today :]
        flows, left = play(stock, demand)
        if len(chain.stores):
            # What the stores cannot meet falls to their warehouse.
            unmet = chain.with_stores(flows.lost.T).T - flows.lost
            flows, left = play(stock, demand + unmet)
        periods_beyond = np.where(has_end, terms.periods_left - periods, 0).clip(0)
        at_end = (left.on_hand - chain.with_stores(mean.mean(1)) * periods_beyond).clip(0) * has_end
        days = np.arange(1, len(demand) + 1)[:, None]
        last_expiry = (days * (flows.expired > 0)).max(0)
        until_end = np.where(has_end, terms.periods_left, 0) * clock.mean_days - clock.today
        return cls(
            daily,
            flows.expired.sum(0) + at_end,
            np.where(at_end > 0, until_end, last_expiry).clip(0),
        )


class Course(NamedTuple):
    """[rows, periods] each, with the orders of the schedule."""

    closing_stock: Floats
    bought_units: Floats
    expired_units: Floats

    @classmethod
    def of(cls, chain: Chain, flows: Flows, arriving: Floats, moved_in: Floats) -> Self:
        """`flows` start on day 0, and the arrivals today."""
        clock, days = chain.clock, len(flows.closing)
        bought = np.pad(arriving - moved_in, ((clock.today, 0), (0, 0)))[:days] * (chain.source < 0)
        ends = clock.starts[1:][clock.starts[1:] <= days]
        return cls(flows.closing[ends - 1].T, *map(clock.by_period, (bought, flows.expired)))
