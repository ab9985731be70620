"""Combines the forecasters, and gives each its quantiles, a pool of series at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.arrays import Bools, Floats, Ints
from shelfcast.forecasting.assembly import Ensemble, Members, Weight, assemble_learned
from shelfcast.forecasting.extension import GUIDE, extended
from shelfcast.forecasting.intervals import LEVELS, Spread, spread_of
from shelfcast.forecasting.slow_movers import with_slow_movers
from shelfcast.forecasting.states import State, states_at
from shelfcast.forecasting.threads import in_threads
from shelfcast.forecasting.track_record import Outcomes
from shelfcast.forecasting.training import Folds, TrainingSet
from shelfcast.panel import EFFECTS
from shelfcast.progress import Progress
from shelfcast.steps.grids import release_cubes
from shelfcast.steps.launches import launched, likenesses_of, planned_rows, planned_what_ifs
from shelfcast.steps.pools import learned_pools, through, wide_pools
from shelfcast.steps.tables import (
    forecasters_in,
    from_arrays,
    from_cells,
    from_rows,
    layers,
    renumbered,
    stack,
)
from shelfcast.steps.training_set import Warehouse
from shelfcast.steps.turns import one_heavy_step
from shelfcast.steps.work import Rows, gathered, kept_for


@one_heavy_step
def ensemble(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    members: DuckDBPyRelation,
    further: DuckDBPyRelation | None = None,
) -> Rows:
    """With `further`, the ensemble is also carried on past the horizon, for the orders."""
    release_cubes()
    near, members = Warehouse(session, training_set), members.filter("kind = 'forecast'")
    guide, reach, guided_origins = "", None, None
    if further is not None:
        rows = further.filter("kind = 'forecast'").select(f"*, '{GUIDE}' as forecaster")
        guide = rows.sql_query()
        [(reach, guided_origins)] = rows.aggregate(
            "max(horizon), list(distinct origin_index)"
        ).fetchall()
    pools, workers = wide_pools(near), near.budget.workers
    step = _Step(
        near,
        Warehouse(session, training_set, horizon=reach),
        members.sql_query(),
        forecasters_in(members),
        guide,
        guided_origins or [],
        _states(near),
        threads=max(workers // len(pools), 1),
    )

    def tables() -> Iterator[pa.Table]:
        with Progress("ensemble and intervals", len(pools)) as progress:
            for table in in_threads(step.table, pools, workers):
                progress.advance()
                yield table

    return gathered(session, tables())


def _states(warehouse: Warehouse) -> Ints:
    """Found in the forecasters' own pools, so that they rest on the very shapes that those saw."""
    origins, pools = warehouse.folds.origins, learned_pools(warehouse)
    kept = kept_for("states", warehouse.session, warehouse.settings)

    def of_pool(pool: Warehouse) -> list[Ints]:
        data = pool.training_set(on_parts=False, groups=())
        return [states_at(data, origin, kept) for origin in origins]

    [(count,)] = warehouse.relation("int_series").count("*").fetchall()
    states = np.full((len(origins), count), State.young, np.int8)
    for series, found in zip(pools, through("states", warehouse, pools, of_pool), strict=True):
        states[:, series] = found
    kept.tidy(list(warehouse.dates[origins]))
    return states


@dataclass(frozen=True)
class _Step:
    near: Warehouse
    #: The same, as far ahead as the orders look.
    far: Warehouse
    #: Queries, as each pool has a connection of its own.
    members: str
    names: list[str]
    guide: str
    guided_origins: list[int]
    #: [origins, all series]
    states: Ints
    #: For the work within one pool.
    threads: int

    def table(self, own: Ints) -> pa.Table:
        series = np.union1d(own, likenesses_of(self.near.of(own), own))
        near, far = self.near.of(series), self.far.of(series)
        folds, horizon, reach = near.folds, near.settings.horizon, far.settings.horizon
        fair = replace(far.fair_outcomes, horizon=horizon)
        is_whole = far.outcomes.is_whole() & (near.settings.measure != "revenue")
        given, data = self._members(near), far.training_set(on_parts=False, groups=())
        launches = launched(self._combined(given, data, far, fair), far, fair)
        combined = launches.ensemble

        def of_member(member: int) -> Spread:
            mean, median = given.means[member], given.medians[member]
            return spread_of(median, mean, fair, folds.published, is_whole=is_whole)

        rows: list[pl.DataFrame] = []
        persistence = []
        spreads = in_threads(of_member, range(len(given.names)), self.threads)
        for name, mean, spread in zip(given.names, given.means, spreads, strict=True):
            rows += _rows(name, mean, spread, folds)
            if name == "naive":
                persistence.append(_persistence(name, spread, folds))
        published = far_spread = _spread(combined, horizon, fair, folds, is_whole)
        rows += _rows("ensemble", combined.mean[..., :horizon], published, folds)
        unsold, further = planned_rows(launches, far, is_whole), []
        if reach > horizon:
            far_spread = _spread(combined, reach, fair, folds, is_whole)
            further = list(_rows("ensemble", combined.mean, far_spread, folds, after=horizon))
        is_near = pl.col("horizon") <= horizon
        kinds = {
            "forecast": [*rows, unsold.filter(is_near, "is_published")],
            "further": [*further, unsold.filter(~is_near, "is_published")],
            "launch": [unsold.filter(is_near)],
            "what_if": [planned_what_ifs(launches, near)],
            "weight": [from_rows(Weight, combined.weights)],
            "own_weight": list(_own_weights(given.names, combined.final_weights)),
            "effect": [from_cells(layers(EFFECTS, combined.effects))],
            "persistence": [*persistence, _persistence("ensemble", far_spread, folds)],
            "calibration": [pl.DataFrame({"evidence": [published.evidence]})],
        }
        return stack(
            **{kind: [_own_rows(each, series, own) for each in kinds[kind]] for kind in kinds}
        )

    def _members(self, pool: Warehouse) -> Members:
        rows = pool.query(self.members)
        means, medians = pool.forecasts(rows, self.names, "mean", "median")
        final = rows.where(f"origin_index = {pool.folds.final}")
        effects = pool.forecasts(final, self.names, *EFFECTS)[:, :, -1]
        return Members(self.names, means, medians, np.stack(list(effects), axis=-1))

    def _combined(
        self, given: Members, data: TrainingSet, far: Warehouse, fair: Outcomes
    ) -> Ensemble:
        origins, horizon, reach = data.folds.origins, fair.horizon, far.settings.horizon
        is_slow = data.series.is_slow_mover[:, origins].T
        combined = assemble_learned(given, fair, self.states[:, far.indices], is_slow)
        if reach > horizon:
            guide = far.forecasts(far.query(self.guide), [GUIDE], "mean", "median")
            combined = extended(combined, *guide[:, 0])
        steps = [reach if origin in self.guided_origins else horizon for origin in origins]
        return with_slow_movers(combined, data, steps)


def _own_rows(rows: pl.DataFrame, series: Ints, own: Ints) -> pl.DataFrame:
    """Without the likenesses that were borrowed from other pools."""
    rows = renumbered(rows, series)
    if len(series) == len(own) or "series_index" not in rows.columns:
        return rows
    return rows.filter(pl.col("series_index").is_between(own[0], own[-1]))


def _spread(
    combined: Ensemble, steps: int, fair: Outcomes, folds: Folds, is_whole: Bools
) -> Spread:
    median, mean, disagreement = (
        each[..., :steps] for each in (combined.median, combined.mean, combined.disagreement)
    )
    outcomes = replace(fair, horizon=steps)
    return spread_of(median, mean, outcomes, folds.published, disagreement, is_whole)


def _persistence(name: str, spread: Spread, folds: Folds) -> pl.DataFrame:
    place, apart = np.indices(spread.persistence.shape)
    origins = np.array(folds.origins)[folds.published][place]
    columns = {"origin_index": origins, "periods_apart": apart, "correlation": spread.persistence}
    return from_arrays(columns, forecaster=name)


def _own_weights(names: list[str], weights: Floats) -> Iterator[pl.DataFrame]:
    series = np.flatnonzero(weights.any(0))
    for name, own in zip(names, weights, strict=True):
        yield from_arrays({"series_index": series, "forecast_weight": own[series]}, forecaster=name)


def _rows(
    name: str, mean: Floats, spread: Spread, folds: Folds, after: int = 0
) -> Iterator[pl.DataFrame]:
    """Warm-up folds have no quantiles."""
    quantiles = dict(zip(folds.published, spread.quantiles, strict=True))
    wanted = np.where(np.arange(mean.shape[2]) < after, np.nan, mean)
    for fold, origin in enumerate(folds.origins):
        own = layers(LEVELS, quantiles[fold]) if fold in quantiles else {}
        yield from_cells({"forecast": wanted[fold], **own}, forecaster=name, origin_index=origin)
