"""Days within periods. Forecasts are made by period, but lorries and expiry dates go by the day."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from shelfcast.core.arrays import Floats, Ints

#: A time that is up to this far past the start of a day still counts as that day.
DAY_SLACK = 0.25


@dataclass(frozen=True)
class Clock:
    """Day 0 is the first day of period 0."""

    #: [periods + 1] the first day of each.
    starts: Ints
    #: The weekday of day 0, from 0 for Monday.
    first_weekday: int = 0
    #: What the chain sells on each weekday, in any unit.
    weekday_sales: Floats = field(default_factory=lambda: np.ones(7))
    #: The days of period 0 before this one are over.
    today: int = 0

    @property
    def mean_days(self) -> float:
        """In a period."""
        return float(np.diff(self.starts).mean())

    def period_of(self, days: Ints | int) -> Ints:
        return np.asarray(np.searchsorted(self.starts, days, "right") - 1)

    def weekday_of(self, days: Ints) -> Ints:
        return (days + self.first_weekday) % 7

    def in_periods(self, days: Ints | Floats | int) -> Floats:
        """The time since day 0."""
        return np.asarray(np.interp(days, self.starts, np.arange(len(self.starts))))

    def day_at(self, periods: Floats) -> Ints:
        days = np.interp(periods, np.arange(len(self.starts)), self.starts)
        return np.asarray(np.ceil(days - DAY_SLACK), int)

    def after(self, days: Ints | int, periods: Floats | Ints | float) -> Ints:
        return self.day_at(self.in_periods(days) + periods)

    @cached_property
    def share_by_end_of(self) -> Floats:
        """[days] the share of its period's demand that has come by then."""
        weights = self.weekday_sales[self.weekday_of(np.arange(self.starts[-1]))]
        so_far = [each.cumsum() for each in np.split(weights, self.starts[1:-1])]
        return np.concatenate([each / each[-1] for each in so_far])

    def by_day(self, amounts: Floats) -> Floats:
        """[days, rows] from [rows, periods], by the usual week. Whole amounts stay whole."""
        starts = self.starts[: amounts.shape[1] + 1]
        of_period = np.repeat(amounts.T.astype(float), np.diff(starts), axis=0)
        so_far = of_period * self.share_by_end_of[: starts[-1], None]
        so_far = np.where(of_period % 1 == 0, so_far.round(), so_far)
        before = np.roll(so_far, 1, axis=0)
        before[starts[:-1]] = 0
        return so_far - before

    def by_period(self, amounts: Floats) -> Floats:
        """[rows, periods] sums, from [days, rows]."""
        return np.add.reduceat(amounts, self.starts[self.starts < len(amounts)]).T
