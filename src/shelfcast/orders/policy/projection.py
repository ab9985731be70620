"""Where stock is heading if nothing more is bought. A warehouse goes on sending what it has."""

from collections.abc import Iterator
from typing import NamedTuple, Self

import numpy as np

from shelfcast.core.arrays import Bools, Floats, Ints
from shelfcast.orders.policy.chain import Chain, Review
from shelfcast.orders.policy.rules import in_draws, own_demand
from shelfcast.orders.policy.steps import Steps, running
from shelfcast.orders.policy.stock import Stock, play
from shelfcast.orders.policy.terms import NEGLIGIBLE_UNITS
from shelfcast.orders.policy.views import View
from shelfcast.orders.policy.warehouses import foresee


class Projection(NamedTuple):
    """[rows, periods] each. The amounts are means over the paths."""

    opening_stock: Floats
    arriving_units: Floats
    demand_units: Floats
    expected_lost_units: Floats
    expected_expired_units: Floats
    closing_stock: Floats
    #: The chance of losing a sale in that period, and of having lost one by its end.
    stockout_risk: Floats
    risk_so_far: Floats

    @classmethod
    def of(cls, stock: Stock, demand: Floats, steps: Steps, relief: Ints) -> tuple[Self, Floats]:
        """Also [rows] the chance of losing a sale before `relief`, which is [rows, 1] or by path."""
        flows = play(stock, demand)[0]

        def expected(paths: Floats | Bools) -> Floats:
            return np.asarray(paths.mean(2, dtype=float).T)

        edges = steps.before(steps.clock.starts[steps.periods.start : steps.periods.stop + 1])
        lost, closing = running(flows.lost), expected(flows.closing[edges[1:] - 1])
        amounts = (stock.arriving, demand, flows.lost, flows.expired)
        projection = cls._make([
            np.column_stack([stock.on_hand, closing[:, :-1]]),
            *(np.add.reduceat(expected(each), edges[:-1], axis=1) for each in amounts),
            closing,
            expected(np.diff(lost[edges], axis=0) > NEGLIGIBLE_UNITS),
            expected(lost[edges[1:]] > NEGLIGIBLE_UNITS),
        ])  # fmt: skip
        return projection, (steps.total_by(lost, relief) > NEGLIGIBLE_UNITS).mean(1)


class Prospect(NamedTuple):
    #: NaN past each row's own last period.
    projection: Projection
    #: [rows] the chance of losing a sale before what is bought now can be there.
    stockout_risk: Floats

    @property
    def runs_out_step(self) -> Floats:
        """[rows] the period, from 1, by which a lost sale is more likely than not; NaN if there is none."""
        has_run_out = self.projection.risk_so_far > 0.5
        return np.where(has_run_out.any(1), has_run_out.argmax(1) + 1, np.nan)


def project(chain: Chain, review: Review, view: View, rows: Ints, horizon: int) -> Prospect:
    """Over the horizon, or until each row's next order arrives if that is later."""
    relief = _relief(chain, review)
    last_day = np.maximum(review.cycle.usual().next_arrives[:, 0], relief[:, -1])
    periods = np.maximum(chain.clock.period_of(last_day - 1) + 1, horizon)
    whole = np.full((len(Projection._fields), len(chain), periods.max(initial=1)), np.nan)
    risk = np.full(len(chain), np.nan)
    cycle = review.cycle._replace(arrives=relief)
    for some, stock, demand, steps in _plays(chain, review, view, rows, periods, relief):
        part, risk[some] = Projection.of(stock, demand, steps, cycle.take(some).by_path().arrives)
        shown = min(len(steps.periods), whole.shape[2])
        whole[:, some, :shown] = np.array(part)[..., :shown]
    whole[:, np.arange(whole.shape[2]) >= periods[:, None]] = np.nan
    return Prospect(Projection(*whole), risk)


def _plays(
    chain: Chain, review: Review, view: View, rows: Ints, periods: Ints, relief: Ints
) -> Iterator[tuple[Ints, Stock, Floats, Steps]]:
    """Some rows at a time, with their stock and demand on the paths."""
    ends = chain.clock.starts[periods]
    is_direct = (chain.source[rows] < 0) & ~chain.is_warehouse[rows]
    for some in in_draws(chain, rows[is_direct], int(periods.min())):
        steps, demand, _ = own_demand(
            chain, review, view, some, int(ends[some].max()), relief[some]
        )
        yield some, steps.stock(review.stock, some), demand, steps
    for some in in_draws(chain, np.flatnonzero(chain.is_warehouse), int(periods.min())):
        everyone = np.concatenate([some, chain.stores_of(some)])
        never = np.full((len(some), 1), np.inf)
        seen = foresee(
            chain, review, view, some, int(ends[everyone].max()), never, relief[everyone]
        )
        yield some, seen.steps.stock(review.stock, some), seen.asked, seen.steps
        yield seen.stores, seen.stock, seen.demand, seen.steps


def _relief(chain: Chain, review: Review) -> Ints:
    """[rows, draws] when what is bought now arrives. A store waits for its warehouse, and then for a lorry."""
    stores, relief = chain.stores, review.cycle.arrives.copy()
    timetable, day = chain.timetable.take(stores), review.order_day[stores]
    restocked = review.cycle.usual().arrives[chain.source[stores], 0]
    while (day < restocked).any():
        day = np.where(day < restocked, timetable.next_order(chain.clock, day), day)
    relief[stores] = timetable.arrivals(chain.clock, day)
    return relief
