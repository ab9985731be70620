"""The stage that forecasts series which have gone quiet, by what followed such silences in the chain's past.

Most never sell again and a few come back in force, which no spread around a mean describes. So the mean and
the quantiles are those of what others sold after as long a silence, each as a multiple of its own usual sale.
"""

from typing import NamedTuple, Self

import numpy as np
from scipy.signal import lfilter

from shelfcast.core import LEVELS, Calendar, Forecast, Panel
from shelfcast.core.arrays import SEED, Bools, Floats, Ints, ratio
from shelfcast.core.forecast import MEDIAN, PROBABILITIES
from shelfcast.core.outcomes import Outcomes
from shelfcast.core.training import TrainingSet
from shelfcast.forecast.ensemble.states import State
from shelfcast.forecasters.slow_movers import promotion_uplifts

#: Silences are classed by their weeks, and by the share of periods that sold before them.
WEEKS, SHARES_SELLING = (2, 3, 5, 8, 13, 26, 52), (0.15, 0.4, 0.7)
PACES = len(SHARES_SELLING) + 1
#: A short silence counts only if it had under this chance, at the series' own pace.
LONG_WEEKS, MOST_CHANCE = 8, 0.2
#: A class needs the silences of this many series, and is learned from at most this many periods.
FEWEST_SERIES, MOST_CASES = 40, 5_000
#: No case counts as having sold more than this many usual sales.
MOST_MULTIPLE = 20


class Silences(NamedTuple):
    """[series, periods], as known at the end of each period."""

    #: -1 where it is selling as it does.
    kind: Ints
    usual_sale: Floats

    @classmethod
    def of(cls, sales: Floats, calendar: Calendar) -> Self:
        has_sold, is_known = sales > 0, np.isfinite(sales)
        last = np.maximum.accumulate(np.where(has_sold, np.arange(sales.shape[1]), -1), axis=1)

        def at_last_sale(values: Floats) -> Floats:
            return np.take_along_axis(values, last.clip(0), 1)

        def faded(values: Floats | Bools, half_life: int) -> Floats:
            return at_last_sale(
                lfilter([1], [1, -(0.5 ** (1 / half_life))], values).astype(np.float32)
            )

        on_sale = is_known.cumsum(1, dtype=np.float32)
        periods = (on_sale - at_last_sale(on_sale)) * (last >= 0)
        share = faded(has_sold, calendar.quarter) / (
            faded(is_known & (last >= 0), calendar.quarter) + 1
        )
        sold = np.where(has_sold, sales, 0)
        usual_sale = ratio(faded(sold, calendar.half_year), faded(has_sold, calendar.half_year), 0)
        # A month counts as two weeks, as one without a sale says little.
        weeks = periods / max(calendar.week, 0.5)
        is_quiet = (weeks >= LONG_WEEKS) | (
            (weeks >= WEEKS[0]) & ((1 - share) ** periods < MOST_CHANCE)
        )
        kind = np.digitize(weeks, WEEKS) * PACES + np.digitize(share, SHARES_SELLING)
        return cls(np.where(is_quiet, kind, -1).astype(np.int8), usual_sale)


def after_silences(
    forecasts: list[Forecast], data: TrainingSet, states: Ints, outcomes: Outcomes
) -> list[Forecast]:
    calendar, trading = Calendar(outcomes.year), data.series
    silences = Silences.of(outcomes.sales, calendar)

    def replaced(forecast: Forecast, origin: int, state: Ints) -> Forecast:
        # A stop, a season and a new listing each explain a silence, and say how it ends.
        is_listed = trading.is_listed_open[:, origin : origin + 1 + forecast.steps]
        is_seasonal = np.isin(state, (State.seasonal, State.turning)) & (origin >= calendar.year)
        is_explained = trading.is_stopped[:, origin] | is_seasonal
        is_explained |= is_listed.any(1) & ~is_listed[:, 0]
        kinds = np.where(is_explained | np.isnan(forecast.mean[:, 0]), -1, silences.kind[:, origin])
        series = np.flatnonzero(kinds >= 0)
        shapes = _shapes(
            kinds[series], silences, outcomes.sales[:, : origin + 1], forecast.steps, calendar
        )
        is_learned = np.isfinite(shapes[:, 0, 0])
        series, before = series[is_learned], forecast.take(series[is_learned])
        if not len(series):
            return forecast
        opening = trading.opening(origin, forecast.steps)[series]
        uplifts = _uplifts(data.history(origin))[series]
        pattern = _pattern(before.mean / uplifts, opening, outcomes.horizon)
        scale = silences.usual_sale[series, origin, None] * pattern * uplifts
        amounts = shapes[is_learned] * scale[..., None]
        mean, quantiles = amounts[..., 0], amounts[..., 1:]
        effects = None
        if before.effects is not None:
            effects = before.effects * ratio(mean, before.mean, 0)[:, : outcomes.horizon, None]
        return forecast.updated(
            series, Forecast(mean, quantiles[..., MEDIAN], effects, quantiles=quantiles)
        )

    return list(map(replaced, forecasts, outcomes.origins, states))


def _uplifts(history: Panel) -> Floats:
    """[series, steps] what promotions add, beyond those of the last year, which the cases already hold."""
    past, ahead = np.split(promotion_uplifts(history), [history.periods], axis=1)
    usual = past[:, -history.year :].mean(1, keepdims=True)
    return np.asarray(ahead / usual)


def _pattern(mean: Floats, opening: Floats, horizon: int) -> Floats:
    """[series, steps] which periods the members take for the better ones, as factors of about 1."""
    near = mean[:, :horizon].mean(1, keepdims=True)
    pattern = np.where((near > 0) | np.isnan(mean), ratio(mean, near), opening)
    # Past the horizon another forecaster takes over, whose level may be many times a faded one.
    return pattern.clip(max=pattern[:, :horizon].max(1, keepdims=True))


def _shapes(
    kinds: Ints, silences: Silences, sales: Floats, steps: int, calendar: Calendar
) -> Floats:
    """[kinds, steps, the mean and LEVELS] in usual sales, from the last year's cases. NaN with too few."""
    shapes = np.full((len(kinds), steps, 1 + len(LEVELS)), np.nan, np.float32)
    origin = sales.shape[1] - 1
    first = max(origin - calendar.year, 0)
    past = silences.kind[:, first:origin]
    for kind in np.unique(kinds):
        series, start = _cases(kind, past)
        if not len(series):
            continue
        # Less half a standard error, so that a sale is expected only where the cases clearly show one.
        levels = (
            PROBABILITIES
            - np.sqrt(PROBABILITIES * (1 - PROBABILITIES) / len(np.unique(series))) / 2
        )
        some = np.random.default_rng(SEED).permutation(len(series))[:MOST_CASES]
        series, start = series[some], first + start[some]
        usual_sale = silences.usual_sale[series, start]
        # Large series count for more, up to a point, and so do recent cases.
        weights = usual_sale.clip(max=np.quantile(usual_sale, 0.95)) * 0.5 ** (
            (origin - start) / calendar.half_year
        )
        # The first month, the rest of the quarter, and the quarter after for all that lies further.
        for near, far in (
            (0, calendar.month),
            (calendar.month, calendar.quarter),
            (calendar.quarter, calendar.half_year),
        ):
            periods = start[:, None] + 1 + np.arange(near, far)
            sold = np.where(
                periods <= origin, sales[series[:, None], periods.clip(max=origin)], np.nan
            )
            if near < steps and (is_known := np.isfinite(sold)).any():
                multiples = (sold / usual_sale[:, None])[is_known].clip(0, MOST_MULTIPLE)
                own = np.broadcast_to(weights[:, None], sold.shape)[is_known]
                quantiles = np.quantile(multiples, levels, weights=own, method="inverted_cdf")
                shapes[kinds == kind, near:] = [np.average(multiples, weights=own), *quantiles]
    return shapes


def _cases(kind: int, past: Ints) -> tuple[Ints, Ints]:
    """The series and periods of the narrowest class that has enough: its own, any as long, or any long one."""
    lengths, length, long = past // PACES, kind // PACES, np.digitize(LONG_WEEKS, WEEKS)
    for is_alike in (past == kind, lengths == length, (lengths >= long) & (length >= long)):
        if is_alike.any(1).sum() >= FEWEST_SERIES:
            series, start = np.nonzero(is_alike)
            return series, start
    return np.zeros(0, int), np.zeros(0, int)
