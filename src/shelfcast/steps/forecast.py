"""Runs the forecasters over every fold."""

import json
from itertools import chain, groupby

import numpy as np
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.backtesting._training import Group
from shelfcast.forecasters.catalogue import entries_for
from shelfcast.progress import Progress, say
from shelfcast.runtime._turns import one_heavy_step
from shelfcast.runtime._work_folder import Rows, gathered
from shelfcast.sql import literal
from shelfcast.steps._fitting.in_pools import in_pools
from shelfcast.steps._fitting.members import Assumptions, Backtest, Guide, Member
from shelfcast.steps._warehouse.pools import learned_pools, learned_sample
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import forecasters_in, only_row


@one_heavy_step
def forecast_members(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    parameters: DuckDBPyRelation,
    reach: DuckDBPyRelation,
) -> Rows:
    """`parameters` has a row for each forecaster that runs and each of its tuning groups."""
    warehouse, steps = Warehouse(session, training_set), only_row(reach)
    members = _members(warehouse, parameters)
    guides = Guide.needed_for(warehouse, steps["reach"], steps["needed_today"])
    made = in_pools("forecasters", warehouse, [*members, *guides, Assumptions.of(warehouse)])
    rows = gathered(session, chain(made, *(each.left_out(warehouse) for each in members)))
    for reuse, alike in groupby([*members, *guides], Backtest.reuse):
        say(f"{', '.join(each.label for each in alike)}: {reuse}")
    return rows


def _members(warehouse: Warehouse, parameters: DuckDBPyRelation) -> list[Member]:
    asked, origins = forecasters_in(parameters), warehouse.folds.origins
    members = [
        Member.of(name, name, warehouse, _groups_of(name, parameters), origins)
        for name in entries_for(warehouse.settings)
        if name in asked
    ]
    if len(learned_pools(warehouse)) == 1:
        return members
    # They all have the same tuning groups.
    sample = warehouse.of(learned_sample(warehouse, [group.series for group in members[0].groups]))
    with Progress("training", 1):
        return [member.trained_on(sample) for member in members]


def _groups_of(name: str, parameters: DuckDBPyRelation) -> list[Group]:
    chosen = parameters.filter(f"forecaster = {literal(name)}").order("tuning_group")
    return [
        Group(group, None if series is None else np.array(series), json.loads(params))
        for group, series, params in chosen.select(
            "tuning_group, series_indices, params"
        ).fetchall()
    ]
