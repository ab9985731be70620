"""Loads the scenarios' features, and turns what the forecasters make of them into rows."""

import numpy as np
import polars as pl

from shelfcast.core import Features
from shelfcast.core.panel import WhatIfs
from shelfcast.forecast.backtest.what_ifs import Tried
from shelfcast.loading.loader import Loader
from shelfcast.loading.tables import from_arrays


def what_ifs_in(loader: Loader) -> WhatIfs | None:
    """None if no scenario changes anything."""
    leaves = loader.leaves["node_index"]
    order = "scenario_index, node_index, period_index"
    rows = loader.rows("feat_scenarios").frame("node_index", leaves.to_numpy(), order)
    if rows.is_empty():
        return None
    horizon, names = loader.settings.horizon, [name for name in rows.columns if "__" in name]
    values = rows.select(names).cast(pl.Float32).to_numpy().reshape(-1, horizon, len(names))
    firsts = rows.gather_every(horizon)
    node = np.searchsorted(leaves.to_numpy(), firsts["node_index"].to_numpy())
    return WhatIfs(firsts["scenario_index"].to_numpy(), node, Features(tuple(names), values))


def what_if_rows(tried: Tried | None, loader: Loader) -> pl.DataFrame:
    leaves = loader.leaves["node_index"].to_numpy()
    tried = tried or Tried.nothing()
    row, step = np.indices(tried.under_plan.shape)
    return from_arrays(
        {
            "scenario_index": tried.scenario[row],
            "node_index": leaves[tried.node[row]],
            "horizon": np.asarray(step + 1, np.int32),
            "under_plan": tried.under_plan,
            "under_scenario": tried.under_scenario,
            "is_far": tried.is_far,
        }
    )
