"""Regression with seasonal ARIMA errors, on statsmodels.

The regression is fitted first and the ARIMA on what it leaves. A joint fit of twenty regressors
takes about a hundred times as long.
"""

import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from shelfcast.core import Features, Panel
from shelfcast.core.arrays import Floats, mean_of_known
from shelfcast.core.families import group_of
from shelfcast.forecasters.entry import DRIVERS, Entry
from shelfcast.forecasters.protocol import Forecast, Params, Statistic
from shelfcast.forecasters.shared.parameters import Parameter, count
from shelfcast.forecasters.shared.regressors import Series, only_series
from shelfcast.forecasters.shared.transform import from_log, share_out_by_group

WEEK = 7
STRONG_SEASON = 0.64
#: A holiday stays in the regression only if its t-statistic reaches this.
CLEAR_EFFECT = 2.5
MOST_ERRORS = 400

FORECASTERS = {
    "sarimax": Entry(
        "sarimax:forecast",
        {"harmonics": Parameter(3, (1, 5), (0, 5)), "max_order": count(2, 1, 3, most=5)},
        library="statsmodels",
        feature_groups=DRIVERS,
        per_series=True,
        parallelism="processes",
        prior_weight=0.1,
        prepare_path="sarimax:choose_order",
    ),
}


class Order(NamedTuple):
    p: int = 1
    d: int = 0
    q: int = 1
    seasonal_p: int = 0
    seasonal_d: int = 0
    seasonal_q: int = 0


def forecast(history: Panel, params: Params, explain: bool) -> Forecast:
    from statsmodels.stats.diagnostic import acorr_ljungbox

    series = only_series(history)
    order = Order(*params.get("order", ()))
    terms, intercept = _regression(series, params["harmonics"])
    explained, periods = terms.values.sum(1) + intercept, len(series.logged)
    with warnings.catch_warnings(action="ignore"):
        fitted = _arima(series.logged - explained[:periods], order)
        predicted = explained[periods:] + fitted.forecast(history.horizon)
        residuals = fitted.resid[fitted.loglikelihood_burn :]
        residuals = residuals[np.isfinite(residuals) & (np.abs(residuals) < 3)]
        mean = from_log(predicted + residuals.var() / 2, series.scale)[None]
        median = from_log(predicted, series.scale)[None]
        if not explain:
            return Forecast(mean, median)
        estimated = order.p + order.q + order.seasonal_p + order.seasonal_q
        lags = max(min(2 * WEEK, len(residuals) // 5), estimated + 1)
        figures = {**order._asdict(), "aicc": fitted.aicc}
        if len(residuals) > lags:
            test = acorr_ljungbox(residuals, [lags], model_df=estimated)
            figures["ljung_box_p_value"] = test["lb_pvalue"].iloc[0]
    effects = share_out_by_group(
        mean, np.array([series.scale]), Features(terms.names, terms.values[None, periods:])
    )
    statistics = [Statistic("diagnostic", "sarimax", name, float(v)) for name, v in figures.items()]
    return Forecast(mean, median, effects, statistics)


def choose_order(history: Panel, params: Params) -> Params:
    """Differencing by tests and orders by stepwise AICc, on the group's total."""
    # Loading statsmodels turns its warnings on, so it has to come before they are turned off.
    import statsmodels.tools.sm_exceptions  # noqa: F401

    is_known = np.isfinite(history.demand).any(0)
    total = replace(
        history.take(slice(1)),
        demand=np.where(is_known, np.nansum(history.demand, 0), np.nan)[None],
        target=Features(history.target.names, mean_of_known(history.target.values, 0)[None]),
    )
    try:
        with warnings.catch_warnings(action="ignore"):
            series = only_series(total)
            terms, intercept = _regression(series, params["harmonics"])
            errors = series.logged - terms.values[: len(series.logged)].sum(1) - intercept
            return {"order": tuple(_search(errors, history.grain == "day", params["max_order"]))}
    except (ValueError, IndexError, OverflowError, np.linalg.LinAlgError):
        # Too short or too flat to choose from. The diagnostics mart shows the order used.
        return {"order": tuple(Order())}


def _search(errors: Floats, is_daily: bool, most: int) -> Order:
    import pandas as pd
    from statsmodels.tsa.seasonal import STL
    from statsmodels.tsa.stattools import kpss

    filled = pd.Series(errors[-MOST_ERRORS:]).interpolate(limit_direction="both").to_numpy()
    seasonal_d = 0
    if is_daily and len(filled) >= 4 * WEEK:
        parts = STL(filled, period=WEEK, seasonal=13).fit()
        seasonal_d = int(
            1 - parts.resid.var() / (parts.resid + parts.seasonal).var() > STRONG_SEASON
        )
    if seasonal_d:
        filled = filled[WEEK:] - filled[:-WEEK]
    d = int(kpss(filled)[1] < 0.05)
    best = Order(1, d, 1, 0, seasonal_d, int(is_daily))
    scores = {best: _arima(errors, best).aicc}
    while untried := [order for order in _neighbours(best, most, is_daily) if order not in scores]:
        scores |= {
            order: np.nan_to_num(_arima(errors, order).aicc, nan=np.inf) for order in untried
        }
        best = min(scores, key=lambda order: scores[order])
    return best


def _neighbours(order: Order, most: int, is_daily: bool) -> Iterator[Order]:
    for name, limit in {
        "p": most,
        "q": most,
        "seasonal_p": is_daily,
        "seasonal_q": is_daily,
    }.items():
        for value in (getattr(order, name) - 1, getattr(order, name) + 1):
            if 0 <= value <= limit:
                yield order._replace(**{name: value})


def _arima(errors: Floats, order: Order) -> Any:
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    seasonal = (*order[3:], WEEK if any(order[3:]) else 0)
    model = SARIMAX(errors[-MOST_ERRORS:], order=order[:3], seasonal_order=seasonal)
    return model.fit(disp=False, cov_type="none", maxiter=30)


def _regression(series: Series, harmonics: int) -> tuple[Features, float]:
    """Each regressor's contribution in each period, and the intercept."""
    history, known = series.history, np.flatnonzero(np.isfinite(series.logged))
    calendar = dict(
        zip(history.calendar.names, history.calendar.values.T.astype(float), strict=True)
    )
    columns = dict(zip(series.regressors.names, series.regressors.values.T, strict=True))
    if history.periods >= 1.5 * history.year:
        angle = 2 * np.pi * calendar["calendar__day_of_year"] / 365.25
        for n in range(1, harmonics + 1):
            columns |= {
                f"season__sine_{n}": np.sin(n * angle),
                f"season__cosine_{n}": np.cos(n * angle),
            }
    # These keep trend and weekdays out of the coefficients; the ARIMA is left to forecast them.
    nuisance = [np.ones(len(known)), (known - known.mean()) / history.year]
    if history.grain == "day":
        nuisance += [(known % WEEK == day) - 1 / WEEK for day in range(1, WEEK)]

    def solve(names: list[str]) -> tuple[Floats, Floats]:
        design = np.column_stack([*(columns[name][known] for name in names), *nuisance])
        gram = design.T @ design
        inverse = np.linalg.inv(gram + np.diag(1e-3 * np.diag(gram) + 1e-3))
        coefficients = inverse @ design.T @ (series.logged[known] - series.logged[known].mean())
        misses = series.logged[known] - series.logged[known].mean() - design @ coefficients
        variance = misses @ misses / max(len(known) - len(gram), 1)
        return coefficients[: len(names)], np.sqrt(variance * np.diag(inverse))[: len(names)]

    coefficients, errors = solve(list(columns))
    names = [
        name
        for name, coefficient, error in zip(columns, coefficients, errors, strict=True)
        if group_of(name) == "season"
        or abs(coefficient) > error * (CLEAR_EFFECT if group_of(name) == "events" else 1)
    ][: len(known) // 3]
    terms = (
        np.array([columns[name] for name in names]).reshape(len(names), len(history.dates)).T
        * solve(names)[0]
    )
    return Features(tuple(names), terms), float((series.logged[known] - terms[known].sum(1)).mean())
