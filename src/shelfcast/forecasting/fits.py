"""One fit, guarded against failure, and the form in which its result is kept."""

import json
import time
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from shelfcast.arrays import Bools, Floats
from shelfcast.forecasters.baselines import recent_mean
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.forecasters.protocol import Fitted, Forecast, Forecaster, Params, Statistic
from shelfcast.forecasters.shared.plans import tame_plans
from shelfcast.forecasting.kept import Arrays
from shelfcast.forecasting.parcels import Parcel
from shelfcast.panel import EFFECTS, Panel

#: A forecast this many times the best period so far is taken for a failed fit.
WILD_MULTIPLE = 20


class Job(NamedTuple):
    forecaster: str
    histories: Sequence[Parcel]
    params: Params
    explain: bool
    #: A learner that has been trained already.
    fitted: Fitted | None = None


class Fit(NamedTuple):
    #: [nodes, horizon, figures]: the mean, the median and, if it was explained, the EFFECTS.
    values: Floats
    fell_back: Bools
    statistics: list[Statistic]
    error: str | None
    seconds: float
    #: [what-ifs, horizon]; NaN where the fit failed.
    what_ifs: Floats
    far_what_ifs: Bools

    def unexplained(self) -> "Fit":
        return self._replace(
            values=self.values[..., :2],
            statistics=[],
            what_ifs=self.what_ifs[:0],
            far_what_ifs=self.far_what_ifs[:0],
        )


def run_job(job: Job) -> list[Fit]:
    fits = [_fit(job, history()) for history in job.histories]
    return fits if job.explain else [fit.unexplained() for fit in fits]


def packed(fits: Sequence[Fit]) -> Arrays:
    """As plain arrays, since reading a pickle could run anything."""
    arrays: Arrays = {}
    details = []
    for place, fit in enumerate(fits):
        statistics = []
        for number, (*names, value) in enumerate(fit.statistics):
            if not isinstance(value, float):
                arrays[f"statistic_{place}_{number}"] = value
            statistics.append([*names, value if isinstance(value, float) else None])
        details.append([len(fit.values), len(fit.what_ifs), statistics, fit.error, fit.seconds])
    for name in ("values", "fell_back", "what_ifs", "far_what_ifs"):
        arrays[name] = np.concatenate([getattr(fit, name) for fit in fits])
    return arrays | {"details": np.frombuffer(json.dumps(details).encode(), np.uint8)}


def unpacked(arrays: Arrays) -> list[Fit]:
    fits, nodes, rows = [], slice(0, 0), slice(0, 0)
    details = json.loads(arrays["details"].tobytes())
    for place, (node_count, row_count, listed, error, seconds) in enumerate(details):
        nodes = slice(nodes.stop, nodes.stop + node_count)
        rows = slice(rows.stop, rows.stop + row_count)
        statistics = [
            Statistic(topic, term, measure, arrays.get(f"statistic_{place}_{number}", value))
            for number, (topic, term, measure, value) in enumerate(listed)
        ]
        values, fell_back = arrays["values"][nodes], arrays["fell_back"][nodes]
        what_ifs, is_far = arrays["what_ifs"][rows], arrays["far_what_ifs"][rows]
        fits.append(Fit(values, fell_back, statistics, error, seconds, what_ifs, is_far))
    return fits


def _fit_here(forecaster: Forecaster, params: Params, history: Panel, explain: bool) -> Forecast:
    return forecaster(history, params, explain)


def _fit(job: Job, history: Panel) -> Fit:
    fitted = job.fitted or partial(_fit_here, CATALOGUE[job.forecaster].load(), job.params)
    started, error = time.perf_counter(), None
    history, price_factors, _, what_ifs, far_what_ifs = tame_plans(history)
    try:
        with np.errstate(all="ignore"):
            forecast = fitted(history, job.explain)
    except Exception as failure:  # any library may fail in any way; the log says how
        nothing = np.full((len(history), history.horizon), np.nan, np.float32)
        forecast, error = Forecast(nothing, nothing), f"{type(failure).__name__}: {failure}"
    values = np.zeros((len(history), history.horizon, 2 + len(EFFECTS)), np.float32)
    values[..., 0], values[..., 1] = np.maximum(forecast.mean, 0), np.maximum(forecast.median, 0)
    if forecast.effects is not None:
        values[..., 2:] = forecast.effects
    values[..., 2 + EFFECTS.index("plans")] += values[..., 0] * (price_factors - 1)
    values[..., :2] *= price_factors[..., None]
    ceiling = WILD_MULTIPLE * np.fmax.reduce(history.demand, axis=1)
    fell_back = ~(np.isfinite(values).all((1, 2)) & (values[..., 0].max(1) <= ceiling))
    values[fell_back] = 0
    values[fell_back, :, :2] = recent_mean(history)[fell_back, None, None]
    if history.what_ifs is not None:
        what_ifs = what_ifs * (np.nan if forecast.what_ifs is None else forecast.what_ifs)
        what_ifs[fell_back[history.what_ifs.node]] = np.nan
    seconds = time.perf_counter() - started
    return Fit(values, fell_back, forecast.statistics, error, seconds, what_ifs, far_what_ifs)
