"""What the replayed outcomes teach the orders. Each review learns only from what had happened by then.

Quantiles are calibrated a period at a time, but an order rests on the total of several. So the
totals that were expected are compared with those that came, and the paths are moved to fit.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shelfcast.core import Calendar
from shelfcast.core.arrays import Floats, mean_of_known, ratio, window_sums
from shelfcast.core.outcomes import Outcomes
from shelfcast.core.shrinkage import credibility, shrunk
from shelfcast.forecast.ensemble.dispersion import effective_count
from shelfcast.forecast.ensemble.intervals import USUAL_WORTH
from shelfcast.orders.policy.needs import aim_for, quantile
from shelfcast.orders.policy.paths import Outlook, draw

#: A forecast's lasting bias is usually about this large, so one that is seen must stand out from its noise by as much.
USUAL_BIAS = 0.03
#: The spread is fitted at this quantile, which is near most service levels and still has errors beyond it.
FITTED_LEVEL = 0.9
#: It is fitted on this many series at most, and moved by at most this factor.
MOST_FITTED, MOST_WIDENING = 1_000, 2
#: The series are cut by speed into at most this many classes, each with at least this many errors.
MOST_CLASSES, FEWEST_IN_CLASS = 4, 200
#: A class's safety stock is moved by at most this factor.
MOST_STRETCH = 3
#: A series' own steadiness is read from this many years, and outweighs the usual from this many periods.
STEADINESS_YEARS, STEADINESS_WORTH = 2, 5
#: The shares of each new error that may be carried into the level of a forecast that is growing old.
GAINS = np.array([0, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.5])


class Correction(NamedTuple):
    """For all of one forecaster's series, at one review."""

    #: What the mean, and the spread about it, are multiplied by.
    bias: float = 1.0
    spread: float = 1.0
    gain: float = 0.0
    #: For each class of series from the slowest, its usual `speed_of`, and what its safety stock is multiplied by.
    speeds: tuple[float, ...] = (0.0,)
    stretches: tuple[float, ...] = (1.0,)

    def stretch_for(self, outlook: Outlook) -> Floats:
        """[rows]"""
        return np.asarray(np.interp(speed_of(outlook), self.speeds, self.stretches))


class _Tried(NamedTuple):
    """[some rows] each: how far the total at risk came above its mean at one review."""

    speed: Floats
    #: Where 1 is the fitted quantile, before the spread is corrected.
    miss: Floats
    #: Where 1 is the safety stock, after that. NaN if the cycle had no demand.
    shortfall: Floats


def speed_of(outlook: Outlook) -> Floats:
    """[rows] how fast each is expected to sell, on the log scale."""
    return np.asarray(np.log1p(outlook.mean.mean(1)))


def corrected(outlook: Outlook, bias: Floats, spread: Floats) -> Outlook:
    """`bias` and `spread` are [rows]."""
    bias, spread = (each.astype(np.float32)[:, None] for each in (bias, spread))
    mean = outlook.mean[..., None]
    quantiles = (mean + (outlook.quantiles - mean) * spread[..., None]).clip(0)
    return outlook._replace(mean=outlook.mean * bias, quantiles=quantiles * bias[..., None])


@dataclass(frozen=True)
class TrackRecord:
    """One forecaster's forecasts for some rows, beside what came of them."""

    unconstrained: Outcomes
    #: [origins, rows, horizon]
    means: Floats
    #: From an origin to its forecast, with quantiles. The warm-up folds have none.
    made_at: Callable[[int], Outlook]
    #: The periods that an order usually has to cover.
    at_risk: int
    #: The last of those, which are its own cycle, and the service level that is usually asked for in it.
    review_period: int = 1
    service_level: float = 0.95

    def origin_before(self, period: int) -> int:
        return max(origin for origin in self.unconstrained.origins if origin < period)

    def outlook_at(self, period: int, correction: Correction) -> Outlook:
        """The newest forecast, from its origin. It follows the sales since, as a new build would have."""
        origin = self.origin_before(period)
        spread = correction.spread * self.steadiness(origin)
        outlook = corrected(self.made_at(origin), np.full(len(spread), correction.bias), spread)
        since = self.unconstrained.sales[:, origin + 1 : period][:, : outlook.mean.shape[1]]
        if not (correction.gain and since.size):
            return outlook
        level = _smoothed(since - outlook.mean[:, : since.shape[1]], correction.gain)[:, -1:]
        return outlook.moved_to(np.maximum(outlook.mean + level, 0))

    def stretch_at(self, period: int, correction: Correction) -> Floats:
        """[rows] what the safety stock is multiplied by. It is 0 for what has gone quiet."""
        outlook = self.made_at(self.origin_before(period))
        sales = self.unconstrained.sales[:, :period][:, -self.unconstrained.year :]
        zeros = (sales == 0).cumsum(1)
        pauses = zeros - np.maximum.accumulate(np.where(sales > 0, zeros, 0), axis=1)
        has_sold = np.logical_or.accumulate(sales > 0, axis=1)
        longest_ended = (pauses[:, :-1] * has_sold[:, :-1] * (sales[:, 1:] > 0)).max(1, initial=0)
        month = Calendar(self.unconstrained.year).window("month")
        is_quiet = (pauses[:, -1] >= month) & (pauses[:, -1] > longest_ended)
        return np.where(is_quiet, 0, correction.stretch_for(outlook))

    def steadiness(self, origin: int) -> Floats:
        """[rows] under 1 where totals vary less than their periods suggest, as when a big week empties the next."""
        sales, lag = (
            self.unconstrained.rates[:, : origin + 1][
                :, -STEADINESS_YEARS * self.unconstrained.year :
            ],
            self.unconstrained.lag,
        )
        span = min(max(self.at_risk, 2), Calendar(self.unconstrained.year).quarter)
        apart = -(-span // lag) * lag
        if sales.shape[1] < span + apart:
            return np.ones(len(sales))
        totals = np.lib.stride_tricks.sliding_window_view(sales, span, axis=1).sum(2)
        of_totals = (totals[:, apart:] - totals[:, :-apart]) ** 2
        of_periods = mean_of_known((sales[:, lag:] - sales[:, :-lag]) ** 2)
        seen = np.nan_to_num(ratio(mean_of_known(of_totals), span * of_periods), nan=1).clip(max=1)
        return np.sqrt(shrunk(seen, 1, np.isfinite(of_totals).sum(1) / lag, STEADINESS_WORTH))

    def corrections(self, periods: range, every: int) -> dict[int, Correction]:
        """For a review in each of those periods. The spread is tried at `every` few of them."""
        gains = {origin: self._gain(origin) for origin in set(map(self.origin_before, periods))}
        found: dict[int, Correction] = {}
        tried: dict[int, _Tried] = {}
        for period in periods:
            known = [each for start, each in tried.items() if start + self.at_risk <= period]
            plain = Correction(self._bias(period), 1.0, gains[self.origin_before(period)])
            found[period] = self._learned(plain, known, every / self.at_risk) if known else plain
            if (period - periods.start) % every == 0 and period + self.at_risk < periods.stop:
                tried[period] = self._tried(period, plain, found[period])
        return found

    def _learned(self, plain: Correction, known: list[_Tried], share_new: float) -> Correction:
        """Slow sellers miss their service in another way than fast ones, so each class has its own stretch."""
        speed, misses, shortfalls = np.array(known).swapaxes(0, 1)
        correction = plain._replace(spread=_factor(misses, FITTED_LEVEL, MOST_WIDENING, share_new))
        if not len(seen := np.sort(speed[np.isfinite(shortfalls)])):
            return correction
        classes = np.array_split(seen, int(np.clip(len(seen) // FEWEST_IN_CLASS, 1, MOST_CLASSES)))
        own = (
            np.where((speed >= each[0]) & (speed <= each[-1]), shortfalls, np.nan)
            for each in classes
        )
        return correction._replace(
            speeds=tuple(float(np.median(each)) for each in classes),
            stretches=tuple(
                _factor(each, self.service_level, MOST_STRETCH, share_new) for each in own
            ),
        )

    def _errors_by(self, period: int) -> Floats:
        return np.where(
            self.unconstrained.known_by(period), self.unconstrained.actual - self.means, np.nan
        )

    def _bias(self, period: int) -> float:
        """It is believed only as far as both the folds and the series agree on it."""
        errors = self._errors_by(period - 1)
        periods_ago = period - np.minimum(self.unconstrained.periods[:, -1] + 1, period)
        recency = 0.5 ** (periods_ago / Calendar(self.unconstrained.year).quarter)[:, None]
        missed = recency * np.nansum(errors, axis=2)
        expected = recency * np.where(np.isnan(errors), 0, self.means).sum(2)
        if not (total := expected.sum()):
            return 1.0
        bias = missed.sum() / total
        rest = (missed - bias * expected) / total
        # A few folds can agree by luck, so each is also taken to be as far off as a bias usually is.
        by_luck = ((expected.sum(1) / total) ** 2).sum() ** 2 * USUAL_BIAS**2
        doubt = (rest.sum(0) ** 2).sum() + (rest.sum(1) ** 2).sum() + by_luck
        return float(1 + bias * credibility(USUAL_BIAS**2, doubt))

    def _gain(self, origin: int) -> float:
        """The one that would best have told each earlier forecast's later errors from its first."""
        errors = self._errors_by(origin)
        ahead, counts = (
            window_sums(each.reshape(-1, self.unconstrained.horizon), 0, self.at_risk - 1).reshape(
                errors.shape
            )
            for each in (np.nan_to_num(errors), np.isfinite(errors) * 1.0)
        )

        def loss(gain: float) -> float:
            left = ahead - counts * _smoothed(errors, gain)[..., :-1]
            return float(np.sqrt((left**2).sum((0, 2))).sum())

        return float(min(GAINS, key=loss))

    def _tried(self, period: int, plain: Correction, in_force: Correction) -> _Tried:
        count, origin = len(self.unconstrained.sales), self.origin_before(period)
        rows = np.arange(0, count, count // MOST_FITTED + 1)
        sales = self.unconstrained.sales[rows, period : period + self.at_risk]
        before, after = (
            self.outlook_at(period, each).take(rows).window(period - 1 - origin, self.at_risk)
            for each in (plain, in_force)
        )
        mean, paths = before.mean.sum(1), draw(after)
        above = sales.sum(1) - mean
        high = np.quantile(draw(before).sum(0), FITTED_LEVEL, axis=1)
        totals, in_cycle = paths.sum(0), paths[-self.review_period :].sum(0)
        aim = aim_for(np.full(len(rows), self.service_level), totals, in_cycle > 0)
        safety_stock = quantile(np.sort(totals), aim) - mean
        has_demand = sales[:, -self.review_period :].sum(1) > 0
        return _Tried(
            speed_of(self.made_at(origin).take(rows)),
            ratio(above, high - mean),
            np.where(has_demand & (safety_stock > 0), ratio(above, safety_stock), np.nan),
        )


def _factor(misses: Floats, level: float, most: float, share_new: float) -> float:
    """What would have covered that share of `misses`, which is [reviews, rows].

    `share_new` is how much of each review's total the review before had not seen.
    """
    is_known = np.isfinite(misses)
    if not is_known.any():
        return 1.0
    relevance = np.where(np.arange(len(misses)), min(share_new, 1), 1.0)
    evidence = effective_count(is_known[..., None], relevance, 1)
    seen = np.quantile(misses[is_known], level).clip(1 / most, most)
    return float(shrunk(seen, 1, evidence, USUAL_WORTH))


def _smoothed(errors: Floats, gain: float) -> Floats:
    """[..., steps + 1] the level of the errors before each step, by exponential smoothing from zero."""
    levels = np.zeros((*errors.shape[:-1], errors.shape[-1] + 1), np.float32)
    for step in range(errors.shape[-1]):
        level = levels[..., step]
        levels[..., step + 1] = level + gain * np.nan_to_num(errors[..., step] - level)
    return levels
