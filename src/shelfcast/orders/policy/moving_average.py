"""The rule that a buyer would otherwise use: order up to so much cover of a moving average."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Self, get_args

import numpy as np

from shelfcast.core import Calendar
from shelfcast.core.arrays import Floats, Ints, mean_of_known
from shelfcast.core.calendar import Window
from shelfcast.orders.policy.base_stock import costs_of_multiples
from shelfcast.orders.policy.chain import Chain, Review
from shelfcast.orders.policy.ledger import Costs
from shelfcast.orders.policy.proposal import Proposal
from shelfcast.settings import Scenario

COVERS = np.round(np.arange(0.5, 3.01, 0.1), 1)


class Tuning(NamedTuple):
    #: The periods that are averaged.
    window: int
    #: Stock is raised to this many times the average's demand until the next order arrives.
    cover: float

    @classmethod
    def cheapest(
        cls,
        sales: Floats,
        periods: range,
        review_period: int,
        lead_time: int,
        costs: Costs,
        calendar: Calendar,
    ) -> Self:
        """On those periods of `sales`, which is [series, periods] with NaN before a series began."""
        usual = cls(calendar.window("quarter"), 1.0)
        if len(periods) <= lead_time:
            return usual
        demand, found = np.nan_to_num(sales[:, periods]), dict[Self, float]()
        scenario = Scenario(review_period=review_period, lead_time=lead_time)
        windows = {calendar.window(span) for span in get_args(Window)} | {
            2 * calendar.window("month")
        }
        for window in sorted(windows):
            averages = [average_before(sales, each, window) for each in periods[::review_period]]
            at_risk = np.column_stack(averages) * (review_period + lead_time)
            of_covers = costs_of_multiples(COVERS, demand, at_risk, scenario, costs)
            found |= {
                cls(window, cover): cost
                for cover, cost in zip(COVERS.tolist(), of_covers, strict=True)
            }
        return min(found, key=lambda each: (found[each], abs(each.cover - 1)))


def average_before(sales: Floats, period: int, window: int) -> Floats:
    return np.nan_to_num(mean_of_known(sales[:, max(period - window, 0) : period]))


@dataclass(frozen=True)
class ByMovingAverage:
    """A warehouse averages its stores' sales."""

    chain: Chain
    #: [rows, periods], where the chain's period 0 is `first_period`.
    sales: Floats
    first_period: int
    tuning: Tuning
    outcomes: ClassVar[int] = 1

    def __call__(self, review: Review, rows: Ints) -> Iterator[tuple[Ints, Proposal]]:
        clock, cycle, stock = self.chain.clock, review.cycle.take(rows).usual(), review.stock
        period = self.first_period + int(clock.period_of(review.day))
        own = average_before(self.sales, period, self.tuning.window)
        average = self.chain.with_stores(self.chain.with_bundles(own[:, None])[:, 0])[rows]
        arrives, ends = (clock.in_periods(each[:, 0]) for each in (cycle.arrives, cycle.ends))
        expected = average * (ends - clock.in_periods(review.day))
        proposal = Proposal.up_to(self.tuning.cover * expected, stock, rows)
        needed, is_whole = proposal.needed_units, self.chain.terms.pack_size[rows] % 1 == 0
        proposal = proposal._replace(
            expected_demand=expected,
            needed_units=np.where(is_whole, needed.round(), needed),
            fullest=(proposal.fullest - average * (arrives - clock.in_periods(review.day))).clip(0),
            cycle_periods=ends - arrives,
            rate=average / clock.mean_days,
        )
        yield rows, proposal
