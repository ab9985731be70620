"""What the days of the week do to a day, and what its days do to a month."""

import numpy as np

from shelfcast.core import Panel
from shelfcast.core.arrays import Floats, mean_of_known, median_of_known, ratio

WEEKS_STUDIED = 26
DAYS_IN_MEAN_MONTH = 365.25 / 12
#: A weekday is expected to sell within about this multiple of a mean day, more or less.
WEEKDAY_SPREAD = 1.0
#: Six of the seven weekdays' effects are free, so a month's regression needs about twice as many.
FEWEST_MONTH_PAIRS = 10
LEAST_NOISE = 0.01


def weekday_factors(history: Panel) -> Floats:
    ones = np.ones((len(history), len(history.dates)), np.float32)
    if history.grain == "day" and history.periods >= 14:
        return _by_day(history)
    # A fiscal period is whole weeks, and its demand has been brought to one length.
    if history.grain == "month" and not history.fiscal:
        return ones * _by_month(history)
    return ones


def _by_day(history: Panel) -> Floats:
    weeks = min(history.periods // 7, WEEKS_STUDIED)
    recent = history.demand[:, -weeks * 7 :].reshape(len(history), weeks, 7)
    # Weighted by each week's sales, or a slow mover's single unit would be a sevenfold day.
    usual = np.where(np.isfinite(recent), mean_of_known(recent, 2)[..., None], np.nan)
    factors = ratio(np.nansum(recent, 1), np.nansum(usual, 1))
    misses = recent - usual * factors[:, None]
    noise = mean_of_known(ratio(np.nansum(misses**2, 1), np.nansum(usual, 1) ** 2))
    # Shrunk by as much of the pattern's variance as noise alone would explain.
    trust = np.clip(1 - ratio(noise, mean_of_known((factors - 1) ** 2), 1), 0, 1)
    factors = np.nan_to_num(1 + (factors - 1) * trust[:, None], nan=1)
    weekday = (np.arange(len(history.dates)) - history.periods) % 7
    return factors[:, weekday].astype(np.float32)


def _by_month(history: Panel) -> Floats:
    """A month sells by its number of days, and by how many of each weekday are among them."""
    length = history.calendar.column("calendar__days_in_month") / np.float32(DAYS_IN_MEAN_MONTH)
    if history.recurring_days is None or history.periods < history.year + FEWEST_MONTH_PAIRS:
        return length
    excess = history.recurring_days.of("weekday").values - 1 / 7
    daily = history.demand / length[: history.periods]
    logged = np.log(np.where(daily > 0, daily, np.nan))
    # Each month is compared with the same month a year earlier, which cancels the season.
    change = logged[:, history.year :] - logged[:, : -history.year]
    past = excess[: history.periods]
    design = past[history.year :] - past[: -history.year]
    is_known = np.isfinite(change)
    change -= median_of_known(change)[:, None]
    # A holiday that has moved between months is no work of the weekdays.
    limit = 3 * median_of_known(np.abs(change))[:, None]
    change = np.nan_to_num(change.clip(-limit, limit))
    gram, moments = np.einsum("np,pa,pb->nab", is_known * 1.0, design, design), change @ design

    def solve(noise: Floats) -> Floats:
        prior = noise[:, None, None] / WEEKDAY_SPREAD**2 * np.eye(7)
        return np.asarray(np.linalg.solve(gram + prior, moments[..., None])[..., 0])

    left = (change - solve(np.full(len(history), LEAST_NOISE**2)) @ design.T) * is_known
    pairs = is_known.sum(1)
    effects = solve(ratio((left**2).sum(1), pairs - 7.0, 1) + LEAST_NOISE**2)
    effects[pairs < FEWEST_MONTH_PAIRS] = 0
    return np.asarray(length * np.exp(effects @ excess.T), np.float32)
