"""Loads each pool's pipeline, runs it, and stores what it made."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.arrays import Ints
from shelfcast.combining._extension import GUIDE
from shelfcast.combining._pipeline import Pipeline
from shelfcast.core import Forecast
from shelfcast.runtime._threads import in_threads
from shelfcast.runtime._turns import one_heavy_step
from shelfcast.runtime._work_folder import Rows, gathered
from shelfcast.steps._fitting.in_pools import states_in
from shelfcast.steps._warehouse.ensemble_rows import ensemble_table
from shelfcast.steps._warehouse.forecasts import forecasts_in, members_in
from shelfcast.steps._warehouse.grids import release_cubes
from shelfcast.steps._warehouse.launches import launches_in, likenesses_of
from shelfcast.steps._warehouse.pools import through, wide_pools
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import forecasters_in


@one_heavy_step
def ensemble(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    members: DuckDBPyRelation,
    further: DuckDBPyRelation | None = None,
) -> Rows:
    """With `further`, the ensemble is also carried on past the horizon, for the orders."""
    release_cubes()
    warehouse = Warehouse(session, training_set)
    loader, pools = _Loader.of(warehouse, members, further), wide_pools(warehouse)
    threads_in_pool = max(warehouse.budget.workers // len(pools), 1)

    def combined(own: Warehouse) -> pa.Table:
        pool = own.of(np.union1d(own.indices, likenesses_of(own, own.indices)))
        pipeline = loader.pipeline(pool)
        forecasts = pipeline.run()
        calibrated = in_threads(
            pipeline.calibrated, [each.forecasts for each in pipeline.members], threads_in_pool
        )
        of_members = zip(loader.names, calibrated, strict=True)
        return ensemble_table(pipeline, forecasts, of_members, pool, own.indices)

    return gathered(session, through("ensemble and intervals", warehouse, pools, combined))


@dataclass(frozen=True)
class _Loader:
    """It holds queries, as each pool has a connection of its own."""

    members: str
    names: list[str]
    with_quantiles: list[str]
    guide: str
    guided_origins: list[int]
    #: The warehouse, as far ahead as the guide goes.
    far: Warehouse
    #: [origins, all series]
    states: Ints

    @classmethod
    def of(
        cls, warehouse: Warehouse, members: DuckDBPyRelation, further: DuckDBPyRelation | None
    ) -> Self:
        members = members.filter("kind = 'forecast'")
        guide, reach, guided_origins = "", None, None
        if further is not None:
            rows = further.filter("kind = 'forecast'").select(f"*, '{GUIDE}' as forecaster")
            [(reach, guided_origins)] = rows.aggregate(
                "max(horizon), list(distinct origin_index)"
            ).fetchall()
            guide = rows.sql_query()
        return cls(
            members=members.sql_query(),
            names=forecasters_in(members),
            with_quantiles=forecasters_in(members.filter("p50 is not null"))
            if "p50" in members.columns
            else [],
            guide=guide,
            guided_origins=guided_origins or [],
            far=warehouse.reaching(reach),
            states=states_in(warehouse),
        )

    def pipeline(self, near: Warehouse) -> Pipeline:
        far = self.far.of(near.indices)
        return Pipeline(
            data=far.training_set(on_parts=False, groups=()),
            outcomes=replace(far.fair_outcomes, horizon=near.settings.horizon),
            members=members_in(near, near.query(self.members), self.names, self.with_quantiles),
            states=self.states[:, near.indices],
            is_whole=far.outcomes.is_whole() & (near.settings.measure != "revenue"),
            guides=self._guides(far),
            launches=launches_in(far),
        )

    def _guides(self, far: Warehouse) -> list[Forecast | None]:
        if not self.guided_origins:
            return [None] * len(far.folds.origins)
        guides = zip(
            far.folds.origins, forecasts_in(far, far.query(self.guide), [GUIDE])[GUIDE], strict=True
        )
        return [guide if origin in self.guided_origins else None for origin, guide in guides]
