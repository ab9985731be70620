"""Loads the scenarios' features, and turns what the forecasters make of them into rows."""

import numpy as np
import polars as pl

from shelfcast.backtesting._what_ifs import Tried
from shelfcast.core import Features
from shelfcast.core._panel import WhatIfs
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import from_arrays


def what_ifs_in(warehouse: Warehouse) -> WhatIfs | None:
    """None if no scenario changes anything."""
    leaves = warehouse.leaves["node_index"]
    order = "scenario_index, node_index, period_index"
    rows = warehouse.rows("feat_scenarios").frame("node_index", leaves.to_numpy(), order)
    if rows.is_empty():
        return None
    horizon, names = warehouse.settings.horizon, [name for name in rows.columns if "__" in name]
    values = rows.select(names).cast(pl.Float32).to_numpy().reshape(-1, horizon, len(names))
    firsts = rows.gather_every(horizon)
    node = np.searchsorted(leaves.to_numpy(), firsts["node_index"].to_numpy())
    return WhatIfs(firsts["scenario_index"].to_numpy(), node, Features(tuple(names), values))


def what_if_rows(tried: Tried | None, warehouse: Warehouse | None) -> pl.DataFrame:
    """With nothing tried, only the columns."""
    leaves = (
        np.empty(0, np.int32) if warehouse is None else warehouse.leaves["node_index"].to_numpy()
    )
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
