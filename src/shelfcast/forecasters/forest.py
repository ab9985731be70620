"""A random forest."""

import numpy as np
from sklearn.ensemble import RandomForestRegressor

from shelfcast.arrays import Floats
from shelfcast.forecasters.protocol import SEED, Forecast, Params
from shelfcast.forecasters.shared.tabular import (
    Learned,
    Predict,
    for_trees,
    ignored_by_trees,
    learn_with,
)
from shelfcast.panel import Features, Panel


def forecast(history: Panel, params: Params, explain: bool) -> Forecast:
    return learn(history, params)(history, explain)


def learn(history: Panel, params: Params) -> Learned:
    def fit(seen: Features, target: Floats, weights: Floats) -> Predict:
        return fit_forest(seen.values, target, weights, params)

    return learn_with(fit, history, params["rows"], ignored_by_trees(history))


def fit_forest(inputs: Floats, target: Floats, weights: Floats, params: Params) -> Predict:
    forest = RandomForestRegressor(
        params["trees"],
        min_samples_leaf=params["min_samples_leaf"],
        max_features=float(params["max_features"]),
        max_samples=0.5,
        random_state=SEED,
    ).fit(for_trees(inputs), target, weights)
    return lambda rows: np.asarray(forest.predict(for_trees(rows)))
