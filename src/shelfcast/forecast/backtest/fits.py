"""One fit, guarded so that no failure stops the build and no wild number leaves it."""

import time
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from shelfcast.core import EFFECTS, Forecast, Panel
from shelfcast.core.arrays import Bools
from shelfcast.forecasters.baselines import recent_mean
from shelfcast.forecasters.own import OwnForecasterError
from shelfcast.forecasters.protocol import Fitted
from shelfcast.forecasters.shared.plans import Taming, tame_plans

#: A forecast this many times the best period so far is taken for a failed fit.
WILD_MULTIPLE = 20


class Fit(NamedTuple):
    #: Of demand: what would sell if open and in stock throughout.
    forecast: Forecast
    #: [nodes]
    fell_back: Bools
    #: [what-ifs, horizon] where a plan was beyond what the past can speak for.
    far_what_ifs: Bools
    error: str | None
    seconds: float

    def unexplained(self) -> Self:
        plain = replace(self.forecast, effects=None, statistics=[], what_ifs=None)
        return self._replace(forecast=plain, far_what_ifs=self.far_what_ifs[:0])


def guarded_fit(fitted: Fitted, history: Panel, explain: bool) -> Fit:
    started, error = time.perf_counter(), None
    taming = tame_plans(history)
    try:
        with np.errstate(all="ignore"):
            forecast = fitted(taming.history, explain)
    except Exception as failure:  # any library may fail in any way; the log says how
        forecast, error = Forecast.unknown(len(history), history.horizon), _described(failure)
    forecast = _with_held_back_prices(_never_negative(forecast), taming)
    fell_back = ~_is_believable(forecast, history)
    forecast = _with_fallback(forecast, fell_back, history)
    fit = Fit(forecast, fell_back, taming.far_what_ifs, error, time.perf_counter() - started)
    return fit if explain else fit.unexplained()


def _described(failure: Exception) -> str:
    if isinstance(failure, OwnForecasterError):
        return str(failure)
    return f"{type(failure).__name__}: {failure}"


def _never_negative(forecast: Forecast) -> Forecast:
    """Also in single precision, and with its quantiles in order."""
    mean, median = (
        np.maximum(each, 0).astype(np.float32) for each in (forecast.mean, forecast.median)
    )
    quantiles = None if forecast.quantiles is None else np.sort(forecast.quantiles).clip(0)
    return replace(forecast, mean=mean, median=median, quantiles=quantiles)


def _with_held_back_prices(forecast: Forecast, taming: Taming) -> Forecast:
    """The forecaster was not shown the part of a price change that is beyond its past."""
    factors = taming.price_factors
    effects = np.zeros((*forecast.mean.shape, len(EFFECTS)), np.float32)
    if forecast.effects is not None:
        effects[:] = forecast.effects
    effects[..., EFFECTS.index("plans")] += forecast.mean * (factors - 1)
    what_ifs = taming.what_if_factors * (np.nan if forecast.what_ifs is None else forecast.what_ifs)
    return replace(forecast.times(factors), effects=effects, what_ifs=what_ifs)


def _is_believable(forecast: Forecast, history: Panel) -> Bools:
    ceiling = WILD_MULTIPLE * np.fmax.reduce(history.demand, axis=1)
    is_believable = forecast.mean.max(1) <= ceiling
    for amounts in forecast.amounts().values():
        is_believable &= np.isfinite(amounts).reshape(len(history), -1).all(1)
    return np.asarray(is_believable)


def _with_fallback(forecast: Forecast, fell_back: Bools, history: Panel) -> Forecast:
    """Those nodes get their recent mean, with no effects, what-ifs or quantiles of their own."""
    if not fell_back.any():
        return forecast
    level = np.repeat(recent_mean(history)[fell_back, None], history.horizon, axis=1)
    no_effects = np.zeros((*level.shape, len(EFFECTS)), np.float32)
    forecast = forecast.only(~fell_back).updated(fell_back, Forecast(level, level, no_effects))
    if history.what_ifs is None or forecast.what_ifs is None:
        return forecast
    has_failed = fell_back[history.what_ifs.node, None]
    return replace(forecast, what_ifs=np.where(has_failed, np.nan, forecast.what_ifs))
