"""The spans of days in which nothing happens but selling. Paths are played a span at a time.

A plain weekly plan has one step a week, and only deliveries and dates within a week add more.
"""

from typing import NamedTuple, Self

import numpy as np

from shelfcast.core.arrays import Floats, Ints, ratio
from shelfcast.core.forecast import PROBABILITIES
from shelfcast.orders.policy.clock import Clock
from shelfcast.orders.policy.copula import NORMAL_SCORES, PATHS, ROUNDING, TILT, shuffled
from shelfcast.orders.policy.paths import DITHER, Outlook
from shelfcast.orders.policy.stock import Stock


class Steps(NamedTuple):
    clock: Clock
    #: [steps + 1] the first day of each, and the day after the last.
    days: Ints

    @classmethod
    def between(cls, clock: Clock, first: int, last: int, *events: Ints | Floats) -> Self:
        """A step starts with each period, and on each day in `events`."""
        days = np.unique(np.concatenate([np.ravel(each) for each in (clock.starts, *events)]))
        return cls(clock, np.array([first, *days[(days > first) & (days < last)], last], int))

    @property
    def periods(self) -> range:
        """Those that the steps touch."""
        first, last = (int(self.clock.period_of(day)) for day in (self.days[0], self.days[-1] - 1))
        return range(first, last + 1)

    def before(self, days: Ints | Floats | int) -> Ints:
        """The number of steps before each day."""
        return np.asarray(np.searchsorted(self.days[:-1], days))

    def stock(self, by_day: Stock, rows: Ints) -> Stock:
        """For some rows, with an axis for paths. `by_day` starts on the first step's day."""
        offsets = self.days - self.days[0]
        events = (np.add.reduceat(each[: offsets[-1], rows], offsets[:-1]) for each in by_day[2:])
        levels = (each[rows] for each in by_day[:2])
        return Stock._make(each[..., None].astype(np.float32) for each in (*levels, *events))

    def expected(self, outlook: Outlook) -> Floats:
        """[steps, rows, 1] from an outlook for `periods`."""
        shares = np.array([after - before for _, before, after in self._shares()])
        of_periods = outlook.mean.T[self.clock.period_of(self.days[:-1]) - self.periods.start]
        return np.asarray(of_periods * shares[:, None])[..., None]

    def demand(self, paths: Floats, outlook: Outlook) -> Floats:
        """[steps, rows, PATHS] from [periods, rows, PATHS]."""
        shares = self._shares()
        if all(after - before == 1 for _, before, after in shares):
            return paths
        by_step, so_far = np.empty((len(shares), *paths.shape[1:]), np.float32), None
        for step, (period, before, after) in enumerate(shares):
            if so_far is None or before == 0:
                so_far = _part_of(paths, outlook, period, before)
            by_then = _part_of(paths, outlook, period, after)
            by_step[step], so_far = by_then - so_far, by_then
        return by_step

    def total_by(self, totals: Floats, days: Ints | Floats) -> Floats:
        """[rows, paths] from `running` totals, on days that are [rows, 1] or [rows, paths]."""
        steps, rows = self.before(days), np.arange(len(days))
        if steps.shape[1] == 1:
            return np.asarray(totals[steps[:, 0], rows])
        return np.asarray(np.take_along_axis(totals, steps[None], axis=0)[0])

    def _shares(self) -> list[tuple[int, float, float]]:
        """For each step: its place in `periods`, and the share of that gone at its start and end."""
        firsts, gone = self.days[:-1], self.clock.share_by_end_of
        before = np.where(np.isin(firsts, self.clock.starts), 0, gone[firsts - 1])
        places = self.clock.period_of(firsts) - self.periods.start
        return list(zip(places, before.tolist(), gone[self.days[1:] - 1].tolist(), strict=True))


def event_days(stock: Stock, rows: Ints, day: int, until: int) -> Ints:
    """Those on which something arrives, or is no longer on sale. `stock` starts on `day`."""
    arriving, expiring = (np.flatnonzero(each[: until - day, rows].any(1)) for each in stock[2:])
    return day + np.concatenate([arriving, expiring + 1])


def running(amounts: Floats) -> Floats:
    """[steps + 1, ...] the sum before each step. NumPy's cumsum is ten times as slow on this axis."""
    totals = np.zeros((len(amounts) + 1, *amounts.shape[1:]), amounts.dtype)
    for step, amount in enumerate(amounts):
        np.add(totals[step], amount, out=totals[step + 1])
    return totals


def _part_of(paths: Floats, outlook: Outlook, period: int, share: float) -> Floats:
    """[rows, PATHS] the demand in the first `share` of a period.

    Part of a period is less steady than the whole. So each path sells early or late, by as much as
    the series' own noise allows, and whole units fall on one day or another.
    """
    if share in (0, 1):
        return np.asarray(paths[period] * share)
    low, high = (outlook.quantiles[:, period, np.isclose(PROBABILITIES, p)] for p in (0.1, 0.9))
    deviation = (high - low) / np.ptp(np.quantile(NORMAL_SCORES, [0.1, 0.9]))
    passing = np.sqrt(max(1 - outlook.persistence.correlations(2)[0, 1], 0))
    noise = ratio(passing * deviation, outlook.mean[:, [period]], 0).astype(np.float32)
    # Halfway through, this has the spread of a Brownian bridge. Past 1, demand would run backward.
    tilt = (2 * noise * NORMAL_SCORES[shuffled(TILT, period)]).clip(-1, 1)
    part = paths[period] * (share + tilt * (share * (1 - share)))
    whole = np.floor(part + DITHER[shuffled(ROUNDING, period)] + 0.5 / PATHS)
    return np.asarray(np.where(outlook.is_whole[:, None], np.minimum(whole, paths[period]), part))
