"""Adds the ensemble's forecasts up, for the chain and by each key."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.arrays import Floats, Ints
from shelfcast.forecasting.intervals import LEVELS
from shelfcast.forecasting.totals import Sums, sums_of, totals_of, widened
from shelfcast.forecasting.track_record import Outcomes
from shelfcast.ingest.schema import KEYS
from shelfcast.steps.pools import through, wide_pools
from shelfcast.steps.tables import arrays, finished, from_cells, layers
from shelfcast.steps.training_set import Warehouse
from shelfcast.steps.turns import one_heavy_step
from shelfcast.steps.work import Rows, gathered

#: Once this many totals of a level have all their series, they are finished and let go.
MOST_WAITING = 5_000


class _Level(NamedTuple):
    """Some totals of one level, as far as they have been added up."""

    #: Ascending.
    members: pl.Series
    sums: Sums

    def plus(self, other: "_Level") -> "_Level":
        members = pl.concat([self.members, other.members]).unique().sort()
        first, second = (
            each.sums.placed(members.search_sorted(each.members).to_numpy(), len(members))
            for each in (self, other)
        )
        return _Level(members, first.plus(second))

    def where(self, keep: pl.Series) -> "_Level":
        return _Level(self.members.filter(keep), self.sums.take(keep.arg_true().to_numpy()))


class _Unsold(NamedTuple):
    """The planned series: their keys, their quantiles less their means, and their launch."""

    keys: pl.DataFrame
    offsets: Floats
    launch: Ints


@one_heavy_step
def totals(
    session: DuckDBPyConnection, training_set: DuckDBPyRelation, forecasts: DuckDBPyRelation
) -> Rows:
    return gathered(session, _tables(Warehouse(session, training_set), forecasts))


def _tables(warehouse: Warehouse, forecasts: DuckDBPyRelation) -> Iterator[pa.Table]:
    pools, query = wide_pools(warehouse), forecasts.sql_query()
    unsold, waiting = _unsold(warehouse, forecasts), dict[str, _Level]()
    added = through("totals", warehouse, pools, lambda pool: _added_up(pool, query))
    for series, (like, levels) in zip(pools, added, strict=True):
        for name, level in levels.items():
            level = waiting[name] = waiting[name].plus(level) if name in waiting else level
            if series is not pools[-1] and len(level.members) < MOST_WAITING:
                continue
            later = warehouse.relation("int_series").filter(f"series_index > {series[-1]}")
            to_come = later.select("'All'" if name == "total" else name).distinct().pl().to_series()
            is_open = level.members.is_in(to_come.implode())
            if series is pools[-1] or (~is_open).sum() >= MOST_WAITING:
                waiting[name] = level.where(is_open)
                yield _finished(name, level.where(~is_open), like, unsold, warehouse)


def _added_up(pool: Warehouse, forecasts: str) -> tuple[Outcomes, dict[str, _Level]]:
    predicted = pool.forecasts(pool.query(forecasts), ["ensemble"], "forecast")[0, 0]
    levels = {}
    for keys in (column for column in _with_total(pool.series) if column.count()):
        members = keys.unique().sort()
        member = members.search_sorted(keys).to_numpy()
        sums = sums_of(predicted, pool.outcomes, pool.fair_outcomes, member, len(members))
        levels[keys.name] = _Level(members, sums)
    return pool.outcomes, levels


def _finished(
    name: str, level: _Level, like: Outcomes, unsold: _Unsold, warehouse: Warehouse
) -> pa.Table:
    folds, members = warehouse.folds, level.members
    found = totals_of(level.sums, like, folds.published)
    own = unsold.keys[name].is_in(members.implode()).arg_true().to_numpy()
    if len(own):
        member = members.search_sorted(unsold.keys[name].gather(own)).to_numpy()
        found.quantiles[-1] = widened(found, unsold.offsets[own], member, unsold.launch[own])
    grids = found._asdict()
    grids |= layers(LEVELS, grids.pop("quantiles"))
    tables = []
    for place, fold in enumerate(folds.published):
        at_origin = {column: grid[place] for column, grid in grids.items()}
        cells = from_cells(at_origin, level=name, origin_index=folds.origins[fold])
        tables.append(cells.with_columns(member=members.gather(cells["series_index"])))
    return finished(pl.concat(tables).drop("series_index"))


def _with_total(series: pl.DataFrame) -> pl.DataFrame:
    return series.with_columns(total=pl.lit("All")).select("total", *KEYS)


def _unsold(warehouse: Warehouse, forecasts: DuckDBPyRelation) -> _Unsold:
    facts = arrays(warehouse.relation("int_launches").filter("is_planned").order("series_index"))
    series = facts["series_index"]
    final = warehouse.query(forecasts.sql_query()).where(
        "forecaster = 'ensemble' and role = 'final'"
    )
    grid = final.by_step(series, warehouse.settings.horizon, ["forecast", *LEVELS])
    return _Unsold(
        keys=_with_total(warehouse.rows("int_series").frame("series_index", series)),
        offsets=np.nan_to_num(grid[..., 1:] - grid[..., :1]),
        launch=np.where(facts["is_opening"], -1 - facts["outlet"], facts["item"]),
    )
