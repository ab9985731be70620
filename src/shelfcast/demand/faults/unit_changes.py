"""Finds sales that have come in another unit, such as grams for kilos or pieces for cases.

That multiplies every sale alike, and changes nothing else. Real demand moves by less, or unevenly,
or makes slow series sell more often, or has been there before.
"""

from collections.abc import Iterator
from typing import NamedTuple, Self

import numpy as np

from shelfcast.core import Calendar
from shelfcast.core.arrays import Bools, Floats, Ints, median_of_known, ratio, sum_by
from shelfcast.demand.outliers import PLAN_MARGIN

#: All are logs. The multiple is a little under five, so that noise does not hide a pack of five.
LEAST_MULTIPLE = np.log(4.5)
#: How far it must lie beyond the record. The margin is added again for each doubt: a run of under
#: LASTING weeks or months, as promotions make; a time of year not seen before; and a lone series.
RECORD_MARGIN, LASTING = np.log(2), 3
#: With fewer sales than this it is an outlier, which is capped.
FEWEST_SALES = 3
#: It may vary this many times as much as before, and a little more, and still be steady.
TIMES_AS_UNSTEADY, LEAST_UNSTEADINESS = 1.5, 0.1
#: How much more or less often the series may sell.
TIMES_AS_OFTEN = 1.4


class SaleSizes(NamedTuple):
    """[rows, periods] sums over the series that sold, so that series add up to groups.

    A size is the log of a period's sales over its series' median. Periods with no sale have none.
    """

    sold: Floats
    sizes: Floats
    squares: Floats
    planned: Floats

    @classmethod
    def of(cls, demand: Floats, is_planned: Bools) -> Self:
        has_sold = demand > 0
        logs = np.log(np.where(has_sold, demand, np.nan))
        sizes = np.nan_to_num(logs - median_of_known(logs)[:, None])
        return cls(
            has_sold.astype(sizes.dtype),
            sizes,
            sizes**2,
            (has_sold & is_planned).astype(sizes.dtype),
        )

    def summed(self, groups: Ints, count: int) -> Self:
        return type(self)(*(sum_by(each, groups, count) for each in self))

    def plus(self, other: Self) -> Self:
        return type(self)(*map(np.add, self, other))


class UnitChange(NamedTuple):
    row: int
    first_period: int
    multiple: float


def find_unit_changes(sums: SaleSizes, calendar: Calendar) -> Iterator[UnitChange]:
    means = ratio(sums.sizes, sums.sold)
    newest = median_of_known(means[:, -calendar.cycle :]) - median_of_known(means)
    for row in np.flatnonzero(np.abs(newest) > LEAST_MULTIPLE - RECORD_MARGIN):
        # A fall is turned upside down, and judged as a rise.
        sign, own = np.sign(newest[row]), SaleSizes._make(each[row] for each in sums)
        run = _raised_run(sign * means[row], abs(newest[row]) / 2)
        if step := _unexplained_step(sign * means[row], own, run, calendar):
            yield UnitChange(int(row), int(run[0]), float(np.exp(sign * step)))


def _raised_run(means: Floats, rise: float) -> Ints:
    """The periods with a sale since the last one that was at the old level."""
    sold = np.flatnonzero(np.isfinite(means))
    is_old = means[sold] < np.median(means[sold]) + rise
    return sold[np.flatnonzero(is_old)[-1] + 1 :]


def _unexplained_step(
    means: Floats, sums: SaleSizes, run: Ints, calendar: Calendar
) -> float | None:
    quarter = calendar.window("quarter")
    if sums.sold[run].sum() < FEWEST_SALES or len(means) - run[0] > quarter:
        return None
    # The change may have come part of the way through a period, on either side of the edge.
    before, after = np.flatnonzero(np.isfinite(means[: run[0] - 1])), run[-max(len(run) - 1, 1) :]
    if len(before) < quarter:
        return None
    level, recent = np.median(means[after]), before[-calendar.year :]
    step = float(level - np.median(means[before[-quarter:]]))

    is_last_year = np.abs(before + calendar.year - run[:, None]).min(0) <= calendar.month
    # One earlier outlier is no excuse, unless it came at this time of year.
    record = max(np.sort(means[before])[-2], means[before[is_last_year]].max(initial=-np.inf))
    doubts = (
        len(run) < LASTING * calendar.cycle,
        run[0] < before[0] + calendar.year,
        sums.sold[run].max() == 1,
    )
    is_planned = sums.planned[run].sum() > sums.sold[run].sum() / 2
    is_beyond = level - record > (1 + sum(doubts)) * RECORD_MARGIN + is_planned * PLAN_MARGIN

    is_steady = (
        _spread(sums, after) < TIMES_AS_UNSTEADY * _spread(sums, recent) + LEAST_UNSTEADINESS
    )
    often = sums.sold[after].mean() / sums.sold[before[-quarter:]].mean()
    sells_as_often = 1 / TIMES_AS_OFTEN < often < TIMES_AS_OFTEN
    return step if step > LEAST_MULTIPLE and is_beyond and is_steady and sells_as_often else None


def _spread(sums: SaleSizes, periods: Ints) -> float:
    """The standard deviation of the sizes, over series and periods alike."""
    count, sizes, squares, _ = (each[periods].sum(dtype=float) for each in sums)
    return float(np.sqrt(max(squares / count - (sizes / count) ** 2, 0)))
