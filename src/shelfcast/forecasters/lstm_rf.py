"""An LSTM on sales history alone, plus a random forest on what it misses."""

from dataclasses import replace

import numpy as np

from shelfcast.core import Features, Panel
from shelfcast.core.arrays import Floats
from shelfcast.core.families import group_of
from shelfcast.forecasters import forest, lstm
from shelfcast.forecasters.protocol import Forecast, Params
from shelfcast.forecasters.shared.rows import Rows
from shelfcast.forecasters.shared.tabular import Predict, learn_with

FOREST_GROUPS = ("plans", "events", "attributes")

FORECASTERS = {
    "lstm_rf": replace(
        lstm.FORECASTERS["lstm"],
        path="lstm_rf:forecast",
        parameters=lstm.PARAMETERS | forest.PARAMETERS,
    ),
}


def forecast(history: Panel, params: Params, explain: bool) -> Forecast:
    predict, _ = lstm.fit(history, params, with_features=False)

    def from_history(rows: Rows) -> Floats:
        starts, which = np.unique(rows.node * history.periods + rows.origin, return_inverse=True)
        return predict(*np.divmod(starts, history.periods))[which, rows.step - 1]

    def fit(seen: Features, residuals: Floats, weights: Floats) -> Predict:
        used = [i for i, name in enumerate(seen.names) if group_of(name) in FOREST_GROUPS] or [0]
        fitted = forest.fit_forest(seen.values[:, used], residuals, weights, params)
        return lambda rows: fitted(rows[:, used])

    return learn_with(fit, history, params["rows"], (), from_history)(history, explain)
