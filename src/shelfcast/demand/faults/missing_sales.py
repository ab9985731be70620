"""Finds the outlets whose newest sales have not all arrived, by their number of lines."""

from typing import NamedTuple

import numpy as np

from shelfcast.core import Calendar
from shelfcast.core.arrays import Bools, Floats, median_of_known, quantile_of_known, ratio

#: A period is short with less than this share of the lines of an ordinary poor period.
SHORT_SHARE = 0.75
#: One period in twenty is such a poor one.
POOR_QUANTILE = 0.05
#: It takes this many periods to know what is usual.
FEWEST_PERIODS = 4
#: With less of its usual opening than this, an outlet's lines say nothing.
LEAST_OPENING = 0.25
#: Where some outlets are short in most periods, it is a fault only when twice as many are.
TIMES_AS_MANY, BAD_PERIOD_QUANTILE = 2, 0.9


class MissingSales(NamedTuple):
    """[outlets, periods]"""

    is_missing: Bools
    usual_lines: Floats


def find_missing_sales(lines: Floats, open_share: Floats, calendar: Calendar) -> MissingSales:
    """Both are [outlets, periods], and `lines` is NaN before an outlet's first.

    An outlet that stays short has changed or stopped, and is no longer missing.
    """
    usual = _usual_lines(lines, open_share, calendar)
    is_missing = _short_runs(lines, usual, calendar)
    # Lines lost all over the chain may show in no single outlet.
    rest = np.isfinite(usual) & ~is_missing.any(1, keepdims=True)
    chain_lines, chain_usual = (
        np.where(rest, each, 0).sum(0, keepdims=True) for each in (lines, usual)
    )
    return MissingSales(is_missing | rest & _short_runs(chain_lines, chain_usual, calendar), usual)


def _usual_lines(lines: Floats, open_share: Floats, calendar: Calendar) -> Floats:
    """The median of the quarter before, on that weekday, less any share that is known to be shut."""
    usual_lines, usual_opening = np.full((2, *lines.shape), np.nan)
    quarter = calendar.window("quarter")
    # Periods before last year's have no bearing on the newest.
    for period in range(max(lines.shape[1] - calendar.year - quarter, 0), lines.shape[1]):
        before = np.arange(period - calendar.cycle, max(period - quarter, 0) - 1, -calendar.cycle)
        is_known = np.isfinite(lines[:, before]).sum(1) >= FEWEST_PERIODS
        usual_lines[is_known, period] = median_of_known(lines[is_known][:, before])
        usual_opening[:, period] = median_of_known(open_share[:, before])
    opening = np.minimum(ratio(open_share, usual_opening, otherwise=0), 1)
    return np.where((opening >= LEAST_OPENING) & (usual_lines > 0), usual_lines * opening, np.nan)


def _short_runs(lines: Floats, usual: Floats, calendar: Calendar) -> Bools:
    """The short periods that each row ends in."""
    share, stop = ratio(lines, usual), calendar.window("stop")
    past = slice(-calendar.year - stop, -stop)
    poor = quantile_of_known(share[:, past], np.array([[POOR_QUANTILE]]))[0]
    poor[np.isfinite(share[:, past]).sum(1) < FEWEST_PERIODS] = np.nan
    ordinary = np.fmin(_around_a_year_ago(share, calendar), 1)
    is_short = share < SHORT_SHARE * np.minimum(poor[:, None], ordinary)

    short_outlets = ratio(is_short.sum(0), np.isfinite(share).sum(0))
    in_a_bad_period = quantile_of_known(
        short_outlets[None, past], np.array([[BAD_PERIOD_QUANTILE]])
    )
    is_short &= short_outlets > TIMES_AS_MANY * in_a_bad_period[0]

    is_sound = np.isfinite(share) & ~is_short
    in_last_run = ~np.logical_or.accumulate(is_sound[:, ::-1], axis=1)[:, ::-1]
    is_short &= in_last_run
    return np.asarray(is_short & ~is_short[:, : 1 - stop].any(1, keepdims=True))


def _around_a_year_ago(share: Floats, calendar: Calendar) -> Floats:
    """The least of the periods that the same date may have fallen in."""
    least = np.full_like(share, np.nan)
    for lag in range(calendar.year - 1, calendar.year + calendar.window("short") // 2 + 1):
        least[:, lag:] = np.fmin(least[:, lag:], share[:, :-lag])
    return least
