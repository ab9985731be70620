"""An LSTM on sales history alone, plus a random forest on what it misses."""

import numpy as np

from shelfcast.arrays import Floats
from shelfcast.families import group_of
from shelfcast.forecasters import lstm
from shelfcast.forecasters.forest import fit_forest
from shelfcast.forecasters.protocol import Forecast, Params
from shelfcast.forecasters.shared.rows import Rows
from shelfcast.forecasters.shared.tabular import Predict, forecast_with
from shelfcast.panel import Features, Panel

FOREST_GROUPS = ("plans", "events", "attributes")


def forecast(history: Panel, params: Params, explain: bool) -> Forecast:
    predict, _ = lstm.fit(history, params, with_features=False)

    def from_history(rows: Rows) -> Floats:
        starts, which = np.unique(rows.node * history.periods + rows.origin, return_inverse=True)
        return predict(*np.divmod(starts, history.periods))[which, rows.step - 1]

    def fit(seen: Features, residuals: Floats, weights: Floats) -> Predict:
        used = [i for i, name in enumerate(seen.names) if group_of(name) in FOREST_GROUPS] or [0]
        forest = fit_forest(seen.values[:, used], residuals, weights, params)
        return lambda rows: forest(rows[:, used])

    return forecast_with(fit, history, params["rows"], explain, (), from_history)
