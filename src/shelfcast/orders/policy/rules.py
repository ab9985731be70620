"""The rule that is recommended: order for what the forecast's paths will need."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import ClassVar, Protocol

import numpy as np

from shelfcast.core import Calendar
from shelfcast.core.arrays import Bools, Floats, Ints, ratio
from shelfcast.core.forecast import MEDIAN
from shelfcast.orders.policy.chain import Chain, Review
from shelfcast.orders.policy.needs import FEW_UNITS, assess, quantile
from shelfcast.orders.policy.paths import draw
from shelfcast.orders.policy.proposal import OUTCOMES, Proposal
from shelfcast.orders.policy.steps import Steps, event_days, running
from shelfcast.orders.policy.views import View
from shelfcast.orders.policy.warehouses import foresee
from shelfcast.orders.policy.window import Window

#: A correction raises no target past this many times its expected demand.
MOST_TIMES_EXPECTED = 4


class Rule(Protocol):
    #: How many outcomes its proposals have.
    outcomes: ClassVar[int]

    def __call__(self, review: Review, rows: Ints) -> Iterator[tuple[Ints, Proposal]]:
        """Proposes orders for some rows, a few at a time. They are all warehouses, or none is."""


@dataclass(frozen=True)
class ByForecast:
    chain: Chain
    #: What is known at the start of a period.
    view_at: Callable[[int], View]
    outcomes: ClassVar[int] = OUTCOMES

    def __call__(self, review: Review, rows: Ints) -> Iterator[tuple[Ints, Proposal]]:
        chain, view = self.chain, self.view_at(int(self.chain.clock.period_of(review.day)))
        for some in in_draws(chain, rows):
            terms = chain.terms.take(some)
            window = Window.of(
                review.cycle.take(some), terms, chain.clock, Calendar(view.outlook.year)
            )
            steps, demand, mean = self._demand(review, view, some, window)
            stock, is_whole = steps.stock(review.stock, some), view.outlook.is_whole[some]
            later_rate = self._later_rate(view, some, window)
            yield some, assess(stock, demand, mean, later_rate, steps, window, terms, is_whole)

    def _demand(
        self, review: Review, view: View, rows: Ints, window: Window
    ) -> tuple[Steps, Floats, Floats]:
        """The steps, and the demand in each by path and on average. A warehouse's is its stores' orders."""
        chain, until = self.chain, int(window.until.max())
        if chain.is_warehouse[rows[0]]:
            seen = foresee(chain, review, view, rows, until, window.cycle.arrives, window.events)
            return seen.steps, seen.asked, seen.asked.mean(2, dtype=float, keepdims=True)
        steps, demand, mean = own_demand(chain, review, view, rows, until, window.events)
        terms = chain.terms.take(rows)
        if view.stretch is None or terms.is_by_cost.all():
            return steps, demand, mean
        # Widening the paths would do little for lumpy demand, which stops at zero. So they are raised as a whole.
        totals = np.sort(steps.total_by(running(demand), window.usual.ends))
        target, expected = quantile(totals, terms.service_level), totals.mean(1)
        stretch = np.where(view.stretch[rows] > 0, view.stretch[rows], 1)
        stretched = target + (stretch - 1) * (target - expected).clip(0)
        most = np.maximum(target, MOST_TIMES_EXPECTED * expected + FEW_UNITS)
        raised_by = ratio(np.minimum(stretched, most), target, 1) * ~self._has_faded(view, rows)
        return steps, demand * raised_by[:, None].astype(np.float32), mean

    def _has_faded(self, view: View, rows: Ints) -> Bools:
        """[rows] It has gone quiet, and no season, override or bundle is likely to bring it back. It is not stocked."""
        assert view.stretch is not None
        is_expected = (view.outlook.quantiles[rows, :, MEDIAN] > 0).any(1)
        is_part = np.isin(rows, [part for layer in self.chain.recipes for part in layer.part])
        return np.asarray((view.stretch[rows] == 0) & ~is_expected & ~is_part)

    def _later_rate(self, view: View, rows: Ints, window: Window) -> Floats:
        """[rows] the mean daily forecast for the month after the cycle."""
        chain, month = self.chain, Calendar(view.outlook.year).month
        first = int(chain.clock.period_of(window.usual.ends.max()))
        days = chain.clock.starts[first + month] - chain.clock.starts[first]
        if not chain.is_warehouse[rows[0]]:
            return np.asarray(view.over(range(first, first + month), rows).mean.sum(1) / days)
        stores = chain.stores_of(rows)
        rates = view.over(range(first, first + month), stores).mean.sum(1) / days
        return np.asarray(np.bincount(np.searchsorted(rows, chain.source[stores]), rates))


def own_demand(
    chain: Chain, review: Review, view: View, rows: Ints, until: int, events: Floats | Ints
) -> tuple[Steps, Floats, Floats]:
    """The steps, and these rows' own demand in each, by path and on average."""
    of_stock = event_days(review.stock, rows, review.day, until)
    steps = Steps.between(chain.clock, review.day, until, of_stock, events)
    outlook = view.over(steps.periods, rows, chain.terms)
    published = view.as_published.over(steps.periods, rows, chain.terms)
    return steps, steps.demand(draw(outlook), outlook), steps.expected(published)


def in_draws(chain: Chain, rows: Ints, least_periods: int = 0) -> Iterator[Ints]:
    """A few rows with like terms at a time, so that their paths stay within the processor's cache."""
    every = chain.timetable.review_period[rows]
    for review_period in np.unique(every).tolist():
        own = rows[every == review_period]
        stores_each = max(len(chain.stores_of(own)) // len(own), 1)
        periods = max(review_period, least_periods) * stores_each
        yield from (own[some] for _, some in chain.terms.take(own).alike(periods))
