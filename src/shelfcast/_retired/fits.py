"""A fit as one array of figures."""

import json
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from shelfcast.arrays import Bools, Floats
from shelfcast.backtesting._fits import guarded_fit
from shelfcast.core import Statistic
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.forecasters.protocol import Fitted, Params
from shelfcast.runtime._cache import Arrays
from shelfcast.runtime._transport import Parcel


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
    fitted = job.fitted or partial(CATALOGUE[job.forecaster].forecast, job.params)
    fits = []
    for parcel in job.histories:
        history = parcel()
        forecast, fell_back, is_far, error, seconds = guarded_fit(fitted, history, job.explain)
        effects = [] if forecast.effects is None else [forecast.effects]
        values = np.dstack([forecast.mean, forecast.median, *effects])
        what_ifs = (
            np.empty((0, history.horizon), np.float32)
            if forecast.what_ifs is None
            else forecast.what_ifs
        )
        fits.append(Fit(values, fell_back, forecast.statistics, error, seconds, what_ifs, is_far))
    return fits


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
