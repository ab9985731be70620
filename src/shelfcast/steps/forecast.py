"""Runs the forecasters over every fold."""

import json
import time
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.backtesting._training import Group, TrainingSet
from shelfcast.combining._extension import GUIDE, as_guide
from shelfcast.forecasters.catalogue import CATALOGUE, entries_for
from shelfcast.progress import say
from shelfcast.runtime._turns import one_heavy_step
from shelfcast.runtime._work_folder import Rows, gathered
from shelfcast.sql import literal
from shelfcast.steps._fitting.in_pools import PooledBacktest
from shelfcast.steps._warehouse.forecasts import member_table
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import forecasters_in, only_row, settings_in
from shelfcast.steps._warehouse.what_ifs import what_ifs_in


@one_heavy_step
def forecast_members(
    session: DuckDBPyConnection, training_set: DuckDBPyRelation, parameters: DuckDBPyRelation
) -> Rows:
    """`parameters` has a row for each forecaster that runs and each of its tuning groups."""
    warehouse, asked = Warehouse(session, training_set), forecasters_in(parameters)
    folds, entries = warehouse.folds, entries_for(warehouse.settings)

    def tables_of(name: str) -> Iterator[pa.Table]:
        started, groups = time.monotonic(), _groups_of(name, parameters)
        adapt = _with_what_ifs if entries[name].on_parts else _as_loaded
        failures = []
        for table in PooledBacktest(
            name, name, warehouse, groups, folds.origins, folds.final, adapt
        ).tables():
            failures += table.filter(pc.field("status") == "fallback")["reason"].to_pylist()
            yield table.add_column(0, "forecaster", pa.repeat(name, len(table)))
        if failures and name in warehouse.settings.own_forecasters:
            say(f"Your forecaster {name} failed: {failures[-1]}. fct_fit_log lists each failure.")
        say(f"{name}: done in {time.monotonic() - started:.0f}s")

    return gathered(
        session, (table for name in entries if name in asked for table in tables_of(name))
    )


@one_heavy_step
def forecast_further(
    session: DuckDBPyConnection, training_set: DuckDBPyRelation, reach: DuckDBPyRelation
) -> Rows:
    """What guides the ensemble past the horizon. Empty if the orders need nothing there."""
    settings, steps = settings_in(training_set), only_row(reach)
    warehouse = Warehouse(session, training_set, horizon=steps["reach"])
    origins = warehouse.folds.scored + [warehouse.folds.final] * (
        steps["needed_today"] > settings.horizon
    )
    if steps["reach"] == settings.horizon or not origins:
        return member_table([], [], None)
    groups = [
        Group.of_all({**CATALOGUE[GUIDE].defaults, **settings.forecaster_params.get(GUIDE, {})})
    ]
    backtest = PooledBacktest(
        "further", GUIDE, warehouse, groups, origins, None, lambda data, _: as_guide(data)
    )
    return gathered(session, backtest.tables())


def _groups_of(name: str, parameters: DuckDBPyRelation) -> list[Group]:
    chosen = parameters.filter(f"forecaster = {literal(name)}").order("tuning_group")
    return [
        Group(group, None if series is None else np.array(series), json.loads(params))
        for group, series, params in chosen.select(
            "tuning_group, series_indices, params"
        ).fetchall()
    ]


def _with_what_ifs(data: TrainingSet, pool: Warehouse) -> TrainingSet:
    return data.with_panel(what_ifs=what_ifs_in(pool))


def _as_loaded(data: TrainingSet, pool: Warehouse) -> TrainingSet:
    return data
