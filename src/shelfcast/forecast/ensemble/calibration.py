"""The stage that gives a forecast its quantiles, from its own errors at the earlier origins."""

from dataclasses import replace

import numpy as np

from shelfcast.core import Forecast
from shelfcast.core.arrays import Bools, Floats
from shelfcast.core.forecast import Calibration
from shelfcast.core.outcomes import Outcomes
from shelfcast.core.training import Folds
from shelfcast.forecast.ensemble.intervals import USUAL_WORTH, Spread, spread_of, with_whole_units


def calibrate(
    forecasts: list[Forecast],
    outcomes: Outcomes,
    folds: Folds,
    is_whole: Bools,
    unsteadiness: Floats | None,
) -> list[Forecast]:
    """`is_whole` is [origins, series]. Warm-up folds get no quantiles: they only lend their errors.

    The steps within the horizon are calibrated on their own, so that how far the orders look moves
    nothing that is published.
    """
    horizon, reach = outcomes.horizon, forecasts[0].steps
    near = far = _spread(
        [each.first(horizon) for each in forecasts], outcomes, folds, is_whole, unsteadiness
    )
    if reach > horizon:
        far = _spread(forecasts, replace(outcomes, horizon=reach), folds, is_whole, unsteadiness)
        far.quantiles[:, :, :horizon] = near.quantiles
    calibrated = [replace(each, quantiles=None) for each in forecasts]
    for fold, quantiles, persistence in zip(
        folds.published, far.quantiles, far.persistence, strict=True
    ):
        calibrated[fold] = replace(
            forecasts[fold],
            quantiles=_with_own(quantiles, forecasts[fold], is_whole[fold]),
            calibration=Calibration(persistence, near.evidence),
        )
    return calibrated


def is_rough(calibration: Calibration) -> bool:
    """Whether the usual shape of errors outweighed the errors that were seen."""
    return calibration.evidence < USUAL_WORTH


def _spread(
    forecasts: list[Forecast],
    outcomes: Outcomes,
    folds: Folds,
    is_whole: Bools,
    unsteadiness: Floats | None,
) -> Spread:
    """A series with quantiles of its own neither needs these nor speaks for the others."""
    others = [replace(each, quantiles=None).only(~each.has_quantiles) for each in forecasts]
    mean, median = (
        np.array([each.mean for each in others]),
        np.array([each.median for each in others]),
    )
    return spread_of(median, mean, outcomes, folds.published, is_whole, unsteadiness)


def _with_own(quantiles: Floats, forecast: Forecast, is_whole: Bools) -> Floats:
    if forecast.quantiles is not None:
        has_own = forecast.has_quantiles
        own, mean = forecast.quantiles[has_own], forecast.mean[has_own]
        quantiles[has_own] = np.where(
            is_whole[has_own, None, None], with_whole_units(own, mean), own
        )
    return quantiles
