"""Tests of whether one forecaster is really better than another.

Series share shocks, so no verdict counts them as independent: the evidence is the number of
periods, or of folds.
"""

from typing import NamedTuple

import numpy as np
from scipy import stats

from shelfcast.core.arrays import Floats, Ints, mean_of_known, ratio

LEVEL = 0.05
FEWEST_PERIODS = 8
FEWEST_FOLDS = 3
TOO_FEW = "too few points to tell"


class Result(NamedTuple):
    """`estimate` is a mean difference or excess. The p-value is NaN with too few points."""

    points: int
    estimate: float
    statistic: float = np.nan
    p_value: float = np.nan
    #: The textbook figure, which takes every series as independent evidence.
    statistic_if_independent: float = np.nan


def diebold_mariano(differences: Floats, horizon: int) -> Result:
    """With the Harvey-Leybourne-Newbold correction, on one loss difference for each period."""
    count, mean = len(differences), float(mean_of_known(differences, 0))
    if count < max(FEWEST_PERIODS, 2 * horizon + 1):
        return Result(count, mean)
    centred = differences - mean
    covariances = (
        np.array([centred[lag:] @ centred[: count - lag] for lag in range(horizon)]) / count
    )
    correction = (count + 1 - 2 * horizon + horizon * (horizon - 1) / count) / count
    # Noisy autocovariances can make the variance tiny or negative. It is kept to at least that of
    # independent periods.
    variance = max(
        (2 * covariances.sum() - covariances[0]) / correction, covariances[0] * count / (count - 1)
    )
    # Each autocovariance that is estimated uses up degrees of freedom.
    freedom = max(count / horizon - 1, 1)
    return _two_sided(count, mean, variance / count, freedom)


def paired_t(differences: Floats) -> Result:
    """On [folds, series] differences, with errors clustered by fold."""
    by_fold, by_series = (_known(mean_of_known(differences, axis)) for axis in (1, 0))
    plain = _t_test(by_series).statistic
    return _t_test(by_fold)._replace(statistic_if_independent=plain)


def pesaran_timmermann(predicted: Floats, actual: Floats) -> Result:
    """Whether rises are called more often than by chance, on [folds, cells] changes. One-sided."""
    known = np.isfinite(predicted) & np.isfinite(actual)
    calls, rises = (np.where(known, change > 0, np.nan) for change in (predicted, actual))
    count = int(known.sum())
    called, rose = (float(mean_of_known(each.ravel(), 0)) for each in (calls, rises))
    # The hit rate's excess over chance is twice the covariance of calls and rises.
    products = 2 * (calls - called) * (rises - rose)
    excess = float(mean_of_known(products.ravel(), 0))
    textbook = ratio(
        np.array(excess),
        np.sqrt(4 * called * (1 - called) * rose * (1 - rose) * (count - 1)) / max(count, 1),
    )
    result = _t_test(_known(mean_of_known(products)))
    one_sided = result.p_value / 2 if result.statistic > 0 else 1 - result.p_value / 2
    return result._replace(
        estimate=excess, p_value=one_sided, statistic_if_independent=float(textbook)
    )


def holm(p_values: Floats) -> Floats:
    """Adjusted so that the chance of any false verdict among them stays at the level."""
    order = np.argsort(p_values, kind="stable")[: np.isfinite(p_values).sum()]
    adjusted = np.full(len(p_values), np.nan)
    adjusted[order] = np.minimum(
        np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1)), 1
    )
    return adjusted


def verdict(estimate: float, p_value: float, if_below: str, if_above: str) -> str:
    if np.isnan(p_value):
        return TOO_FEW
    if p_value >= LEVEL:
        return "no clear difference"
    return if_below if estimate < 0 else if_above


def by_period(differences: Floats, periods: Ints) -> Floats:
    """[folds, series, horizon] to one mean for each period, in time order."""
    means = mean_of_known(differences.astype(float))
    return _known(
        np.array([mean_of_known(means[periods == period], 0) for period in np.unique(periods)])
    )


def _known(values: Floats) -> Floats:
    return values[np.isfinite(values)]


def _t_test(values: Floats) -> Result:
    count, mean = len(values), float(mean_of_known(values, 0))
    if count < FEWEST_FOLDS:
        return Result(count, mean)
    return _two_sided(count, mean, float(values.var(ddof=1)) / count, count - 1)


def _two_sided(count: int, mean: float, variance: float, freedom: float) -> Result:
    statistic = mean / np.sqrt(max(variance, 1e-12))
    return Result(count, mean, float(statistic), float(2 * stats.t.sf(abs(statistic), freedom)))
