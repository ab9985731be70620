"""What repeats from year to year, in sales or in their noise."""

import numpy as np

from shelfcast.core import Calendar
from shelfcast.core.arrays import Floats, mean_of_known, ratio, window_sums

MOST_YEARS = 5


def broad_pattern(values: Floats, periods_in: Calendar, reach: int, steps: int) -> Floats:
    """[nodes, steps ahead] `values` over their mean at that time of year, as far as the years agree.

    They are first smoothed over `reach` weeks or months on either side.
    """
    cycle, points = periods_in.cycle, periods_in.year // periods_in.cycle
    weeks = in_cycles(values, cycle)[:, -MOST_YEARS * points :]
    swings = by_year(ratio(weeks, mean_of_known(weeks)[:, None]) - 1, points)
    pattern, _ = agreed(smoothed(swings, reach), points / (2 * reach + 1))
    return 1 + pattern[:, np.arange(steps) // cycle % points]


def in_cycles(demand: Floats, cycle: int) -> Floats:
    whole = demand[:, demand.shape[1] % cycle :]
    return mean_of_known(whole.reshape(len(demand), -1, cycle), 2)


def by_year(values: Floats, points: int) -> Floats:
    """[nodes, years, points], the last year ending at the origin."""
    padded = np.pad(values, ((0, 0), (-values.shape[1] % points, 0)), constant_values=np.nan)
    return padded.reshape(len(values), -1, points).astype(np.float32)


def agreed(swings: Floats, freedom: float) -> tuple[Floats, Floats]:
    """The mean of the years, shrunk by how little they agree, and that agreement from 0 to 1.

    `freedom` is the number of independent values in one year, which says how far chance agrees.
    """
    years, total = np.isfinite(swings).sum(1), np.nansum(swings, 1)
    squares = np.nansum(swings**2, 1)
    pairs = (years * (years - 1.0)).sum(1)
    covariance = ratio((total**2 - squares).sum(1), pairs, 0)
    variance = ratio((squares * (years - 1)).sum(1), pairs, 0)
    agreement = ratio(covariance, variance, 0)
    compared = freedom * pairs / (2 * swings.shape[2])
    # Less one standard error of a correlation.
    agreement -= ratio(1 - agreement**2, np.sqrt(compared), 1)
    agreement = agreement.clip(0, 1)[:, None]
    # The Spearman-Brown formula: the reliability of a mean of several years.
    trust = ratio(years * agreement, years * agreement + 1 - agreement, 0)
    return trust * ratio(total, years * 1.0, 0), agreement[:, 0]


def smoothed(swings: Floats, reach: int) -> Floats:
    means = moving_mean(swings.reshape(len(swings), -1), reach, reach).reshape(swings.shape)
    return np.where(np.isnan(swings), np.nan, means)


def moving_mean(values: Floats, before: int, after: int) -> Floats:
    totals = window_sums(np.nan_to_num(values), before, after)
    return ratio(totals, window_sums(np.isfinite(values) * 1.0, before, after))
