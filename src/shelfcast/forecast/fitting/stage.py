"""Runs the forecasters over every fold."""

import json
from itertools import chain, groupby

import numpy as np
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.core.training import Group
from shelfcast.forecast.fitting.in_partitions import in_partitions
from shelfcast.forecast.fitting.members import Assumptions, Backtest, Extension, Member
from shelfcast.forecasters.catalogue import entries_for
from shelfcast.loading.loader import Loader
from shelfcast.loading.partitions import learned_partitions, learned_sample
from shelfcast.loading.tables import forecasters_in, only_row
from shelfcast.runtime.progress import Progress, say
from shelfcast.runtime.sql import literal
from shelfcast.runtime.turns import one_heavy_step
from shelfcast.runtime.work_folder import Rows, gathered


@one_heavy_step
def forecast_members(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    parameters: DuckDBPyRelation,
    reach: DuckDBPyRelation,
) -> Rows:
    """`parameters` has a row for each forecaster that runs and each of its tuning groups."""
    loader, steps = Loader(session, training_set), only_row(reach)
    members = _members(loader, parameters)
    extensions = Extension.needed_for(loader, steps["reach"], steps["needed_today"])
    made = in_partitions("forecasters", loader, [*members, *extensions, Assumptions.of(loader)])
    rows = gathered(session, chain(made, *(each.left_out(loader) for each in members)))
    for reuse, alike in groupby([*members, *extensions], Backtest.reuse):
        say(f"{', '.join(each.label for each in alike)}: {reuse}")
    return rows


def _members(loader: Loader, parameters: DuckDBPyRelation) -> list[Member]:
    asked, origins = forecasters_in(parameters), loader.folds.origins
    members = [
        Member.of(name, name, loader, _groups_of(name, parameters), origins)
        for name in entries_for(loader.settings)
        if name in asked
    ]
    if len(learned_partitions(loader)) == 1:
        return members
    # They all have the same tuning groups.
    sample = loader.of(learned_sample(loader, [group.series for group in members[0].groups]))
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
