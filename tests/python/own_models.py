"""Forecasters as a user would write them."""

import numpy as np

from shelfcast.core import LEVELS, Forecast


def newest(history, params, explain):
    units = np.repeat(history.demand[:, -1:], history.horizon, axis=1)
    history.demand[:] = 0  # It must harm no other fit.
    return Forecast(mean=units, median=units)


def banded(history, params, explain):
    units = np.full((len(history), history.horizon), 300.0)
    return Forecast(
        units, units, quantiles=units[..., None] * (0.5 + np.array(list(LEVELS.values())))
    )


def broken(history, params, explain):
    return params["depth"]
