"""A random forest."""

import numpy as np

from shelfcast.arrays import Floats
from shelfcast.core import Features, Panel
from shelfcast.forecasters._entry import Entry
from shelfcast.forecasters.protocol import SEED, Forecast, Params
from shelfcast.forecasters.shared.parameters import count, positive
from shelfcast.forecasters.shared.tabular import (
    Learned,
    Predict,
    for_trees,
    ignored_by_trees,
    learn_with,
)

PARAMETERS = {
    "trees": count(40),
    "min_samples_leaf": count(5, 2, 50),
    "max_features": positive(0.2, 0.1, 0.7, most=1),
    "rows": count(10_000),
}
FORECASTERS = {
    "random_forest": Entry(
        "forest:forecast",
        PARAMETERS,
        on_parts=True,
        prior_weight=0.05,
        learn_path="forest:learn",
        is_standard=True,
    ),
}


def forecast(history: Panel, params: Params, explain: bool) -> Forecast:
    return learn(history, params)(history, explain)


def learn(history: Panel, params: Params) -> Learned:
    def fit(seen: Features, target: Floats, weights: Floats) -> Predict:
        return fit_forest(seen.values, target, weights, params)

    return learn_with(fit, history, params["rows"], ignored_by_trees(history))


def fit_forest(inputs: Floats, target: Floats, weights: Floats, params: Params) -> Predict:
    from sklearn.ensemble import RandomForestRegressor

    forest = RandomForestRegressor(
        params["trees"],
        min_samples_leaf=params["min_samples_leaf"],
        max_features=float(params["max_features"]),
        max_samples=0.5,
        random_state=SEED,
    ).fit(for_trees(inputs), target, weights)
    return lambda rows: np.asarray(forest.predict(for_trees(rows)))
