"""Prophet, one series at a time."""

import logging

import numpy as np

from shelfcast.core import Features, Panel
from shelfcast.core.families import family_of
from shelfcast.forecasters.entry import DRIVERS, Entry
from shelfcast.forecasters.protocol import SEED, Forecast, Params
from shelfcast.forecasters.shared.parameters import positive
from shelfcast.forecasters.shared.regressors import only_series
from shelfcast.forecasters.shared.transform import from_log, share_out_by_group

YEARLY_HARMONICS = {"day": 8, "week": 6, "month": 4}

FORECASTERS = {
    "prophet": Entry(
        "prophet:forecast",
        {
            "changepoint_prior_scale": positive(0.05, 0.002, 0.5),
            "seasonality_prior_scale": positive(1.0, 0.02, 10.0),
            "holidays_prior_scale": positive(0.3, 0.02, 10.0),
        },
        library="prophet",
        feature_groups=DRIVERS,
        per_series=True,
        parallelism="processes",
        prior_weight=0.1,
    ),
}


def forecast(history: Panel, params: Params, explain: bool) -> Forecast:
    import pandas as pd
    from prophet import Prophet

    for library in ("cmdstanpy", "prophet", "prophet.models"):
        logging.getLogger(library).disabled = True
    series = only_series(history)
    periods, regressors = len(series.logged), series.regressors
    frame = pd.DataFrame(regressors.values, columns=list(regressors.names))
    frame["ds"] = series.history.dates.astype("datetime64[ns]")
    has_years = periods >= 1.5 * history.year
    model = Prophet(
        n_changepoints=min(15, periods // 4),
        yearly_seasonality=YEARLY_HARMONICS[history.grain] if has_years else False,
        weekly_seasonality=history.grain == "day",
        daily_seasonality=False,
        changepoint_prior_scale=params["changepoint_prior_scale"],
        seasonality_prior_scale=params["seasonality_prior_scale"],
        uncertainty_samples=0,
    )
    # Holidays come from our calendar as regressors. Prophet's own would match a period only if
    # they fell on its first day.
    for name, values in zip(regressors.names, regressors.values.T, strict=True):
        frame[name] = values / np.ptp(values[:periods])
        is_holiday = family_of(name) == "holiday"
        model.add_regressor(
            name, params["holidays_prior_scale"] if is_holiday else 1.0, standardize=False
        )
    model.fit(frame[:periods].assign(y=series.logged), algorithm="LBFGS", iter=500, seed=SEED)
    predicted = model.predict(frame)
    fitted, ahead = np.split(predicted["yhat"].to_numpy(), [periods])
    mean = from_log(ahead + np.nanvar(series.logged - fitted) / 2, series.scale)[None]
    terms = predicted.rename(
        columns=lambda name: f"season__{name}" if name in model.seasonalities else name
    )
    terms = terms.filter(like="__")[periods:]
    effects = share_out_by_group(
        mean, np.array([series.scale]), Features(tuple(terms.columns), terms.to_numpy()[None])
    )
    return Forecast(mean, from_log(ahead, series.scale)[None], effects)
