"""The stage that forecasts the slow movers, which the learners leave out."""

from collections.abc import Sequence
from dataclasses import replace

from shelfcast.core import Forecast
from shelfcast.core.training import Group, TrainingSet
from shelfcast.forecast.backtest.backtester import Backtester, FitRecord, Fitter
from shelfcast.forecast.backtest.folds import Fold, every_fold
from shelfcast.forecasters.slow_movers import SLOW_MOVERS


def with_slow_movers(
    forecasts: list[Forecast],
    data: TrainingSet,
    steps: Sequence[int],
    log: list[FitRecord],
    fitter: Fitter,
) -> list[Forecast]:
    """`steps` is how far to forecast at each origin. Any fit that fails is added to `log`."""
    folds = every_fold(data)
    origins = [fold.origin for fold in folds if (fold.is_slow_mover & fold.in_scope).any()]
    # Its rates allow for a range that comes and goes, so its sub-series are not looked at.
    backtester = Backtester(
        "slow movers", SLOW_MOVERS, replace(data, subseries=None), fitter=fitter
    )
    results = {
        each.origin: each for each in backtester.run([Group.of_all({})], origins, data.folds.final)
    }

    def filled(forecast: Forecast, fold: Fold, reach: int) -> Forecast:
        if fold.origin not in results:
            return forecast
        is_slow, result = fold.is_slow_mover & fold.in_scope, results[fold.origin]
        failures = (each for each in result.log if each.status == "fallback")
        log.extend(
            each for each in failures if each.series_index is None or is_slow[each.series_index]
        )
        rates = result.forecast.take(is_slow).first(reach)
        return forecast.updated(is_slow, rates)

    return list(map(filled, forecasts, folds, steps))
