"""Gradient-boosted trees."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from shelfcast.core import Features, Panel
from shelfcast.core.arrays import Floats
from shelfcast.forecasters.entry import Entry
from shelfcast.forecasters.protocol import SEED, Forecast, Params
from shelfcast.forecasters.shared.parameters import count, positive
from shelfcast.forecasters.shared.plans import price_signs
from shelfcast.forecasters.shared.tabular import (
    LEARNED_CLASSES,
    Learned,
    Predict,
    for_trees,
    ignored_by_trees,
    learn_with,
)

#: Small, so that the fit aims at the median and is not led by spikes.
HUBER_SLOPE = 0.3
BINS = 64
SKETCH_ROWS = 10_000
PILOT = {"trees": 40, "learning_rate": 0.2, "max_depth": 6}
PILOT_ROWS = 25_000

FORECASTERS = {
    "xgboost": Entry(
        "boosting:forecast",
        {
            "trees": count(150, 100, 500),
            "learning_rate": positive(0.095, 0.02, 0.15, most=1),
            "max_depth": count(6, 3, 10),
            "min_child_weight": positive(8.0, 2.0, 100.0),
            "colsample": positive(0.5, 0.2, 1.0, most=1),
            "features": count(44),
            "rows": count(150_000),
        },
        library="xgboost",
        on_subseries=True,
        prior_weight=0.65,
        learn_path="boosting:learn",
        model_classes=(*LEARNED_CLASSES, f"{__name__}._Trees", "xgboost.core.Booster"),
        is_standard=True,
    ),
}


@dataclass(frozen=True)
class _Trees:
    booster: Any
    columns: list[int]

    def __call__(self, rows: Floats) -> Floats:
        inputs = for_trees(np.take(rows, self.columns, axis=1))
        return np.asarray(self.booster.inplace_predict(inputs))


def forecast(history: Panel, params: Params, explain: bool) -> Forecast:
    return learn(history, params)(history, explain)


def learn(history: Panel, params: Params) -> Learned:
    def fit(seen: Features, target: Floats, weights: Floats) -> Predict:
        inputs = for_trees(seen.values)
        used = _useful_columns(inputs, target, weights, params)
        signs = price_signs(seen, target, history)
        booster = _train(
            np.take(inputs, used, axis=1),
            target,
            weights,
            params,
            tuple(signs[column] for column in used),
        )
        return _Trees(booster, used)

    return learn_with(fit, history, params["rows"], ignored_by_trees(history))


def _useful_columns(inputs: Floats, target: Floats, weights: Floats, params: Params) -> list[int]:
    """Time grows with the columns, so a small pilot fit picks those that earn their place."""
    if inputs.shape[1] <= params["features"]:
        return list(range(inputs.shape[1]))
    sample = slice(None, None, len(target) // PILOT_ROWS + 1)
    pilot = _train(inputs[sample], target[sample], weights[sample], {**params, **PILOT})
    gains = pilot.get_score(importance_type="total_gain")
    ranked = np.argsort(
        [gains.get(f"f{column}", 0) for column in range(inputs.shape[1])], kind="stable"
    )
    return sorted(ranked[-params["features"] :].tolist())


def _train(
    inputs: Floats, target: Floats, weights: Floats, params: Params, signs: tuple[int, ...] = ()
) -> Any:
    """`signs` makes the fit rise (1) or fall (-1) with a column."""
    import xgboost

    bins = xgboost.QuantileDMatrix(
        inputs[:: len(target) // SKETCH_ROWS + 1], max_bin=BINS, nthread=1
    )
    rows = xgboost.QuantileDMatrix(
        inputs, target, weight=weights, ref=bins, max_bin=BINS, nthread=1
    )
    settings = {
        "objective": "reg:pseudohubererror",
        "huber_slope": HUBER_SLOPE,
        "base_score": float(np.median(target)),
        "subsample": 0.6,
        "reg_lambda": 20,
        "learning_rate": params["learning_rate"],
        "max_depth": params["max_depth"],
        "min_child_weight": params["min_child_weight"],
        "colsample_bytree": params["colsample"],
        "max_bin": BINS,
        "nthread": 1,
        "seed": SEED,
    }
    if any(signs):
        settings["monotone_constraints"] = signs
    return xgboost.train(settings, rows, params["trees"])
