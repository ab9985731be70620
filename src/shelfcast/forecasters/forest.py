"""A random forest."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from shelfcast.core import Features, Panel
from shelfcast.core.arrays import Floats
from shelfcast.forecasters.entry import Entry
from shelfcast.forecasters.protocol import SEED, Forecast, Params
from shelfcast.forecasters.shared.parameters import count, positive
from shelfcast.forecasters.shared.tabular import (
    LEARNED_CLASSES,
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
        on_subseries=True,
        prior_weight=0.05,
        learn_path="forest:learn",
        model_classes=(
            *LEARNED_CLASSES,
            f"{__name__}._Forest",
            "sklearn.ensemble._forest.RandomForestRegressor",
            "sklearn.tree._classes.DecisionTreeRegressor",
            "sklearn.tree._tree.Tree",
        ),
    ),
}


@dataclass(frozen=True)
class _Forest:
    regressor: Any

    def __call__(self, rows: Floats) -> Floats:
        return np.asarray(self.regressor.predict(for_trees(rows)))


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
    return _Forest(forest)
