"""Loads each pool's pipeline, runs it, and stores what it made."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.combining._extension import GUIDE
from shelfcast.combining._pipeline import Pipeline
from shelfcast.core import Forecast
from shelfcast.runtime._cache import Kept
from shelfcast.runtime._executor import executor_for
from shelfcast.runtime._threads import in_threads
from shelfcast.runtime._turns import one_heavy_step
from shelfcast.runtime._work_folder import Rows, gathered, kept_for
from shelfcast.steps._fitting.fitter import ParallelFitter
from shelfcast.steps._fitting.in_pools import Made, Pooling, in_pools
from shelfcast.steps._fitting.reuse import Digests, KeptArrays
from shelfcast.steps._warehouse.ensemble_rows import ensemble_table
from shelfcast.steps._warehouse.forecasts import forecasts_in, members_in, states_in
from shelfcast.steps._warehouse.launches import launches_in, likenesses_of
from shelfcast.steps._warehouse.pools import wide_pools
from shelfcast.steps._warehouse.query import Query
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import forecasters_in


@one_heavy_step
def combine_members(
    session: DuckDBPyConnection, training_set: DuckDBPyRelation, outputs: DuckDBPyRelation
) -> Rows:
    """`outputs` are those of `forecast_members`."""
    warehouse = Warehouse(session, training_set)
    work = _Combining.of(warehouse, outputs)
    return gathered(session, in_pools("ensemble and intervals", warehouse, [work], [work.outputs]))


@dataclass(frozen=True)
class _Combining:
    #: A query, as each pool has a connection of its own.
    outputs: str
    names: list[str]
    with_quantiles: list[str]
    #: How far ahead the guide goes, and from where.
    reach: int
    guided_origins: list[int]
    #: The cores that are left for each pool.
    threads: int
    #: The forecasts of the slow movers and of the totals.
    kept: Kept

    @classmethod
    def of(cls, warehouse: Warehouse, outputs: DuckDBPyRelation) -> Self:
        session, settings = warehouse.session, warehouse.settings
        members, guides = (outputs.filter(f"kind = '{kind}'") for kind in ("forecast", "guide"))
        [(reach, guided_origins)] = guides.aggregate(
            "max(horizon), list(distinct origin_index)"
        ).fetchall()
        has_quantiles = "p50 is not null" if "p50" in members.columns else "false"
        return cls(
            outputs=outputs.sql_query(),
            names=forecasters_in(members),
            with_quantiles=forecasters_in(members.filter(has_quantiles)),
            reach=reach or settings.horizon,
            guided_origins=guided_origins or [],
            threads=max(warehouse.budget.workers // len(wide_pools(warehouse)), 1),
            kept=kept_for("ensemble", session, settings),
        )

    @property
    def pooling(self) -> Pooling:
        return wide_pools

    def __call__(self, own: Warehouse, digests: Digests) -> Made:
        pool = own.of(np.union1d(own.indices, likenesses_of(own, own.indices)))
        # Each further thread would hold on to a pool's worth of memory of its own.
        threads = min(self.threads, pool.budget.workers)
        pipeline = self._pipeline(pool.without_cluster(threads))
        forecasts = pipeline.run()
        calibrated = in_threads(
            pipeline.calibrated, [each.forecasts for each in pipeline.members], threads
        )
        of_members = zip(self.names, calibrated, strict=True)
        return Made(ensemble_table(pipeline, forecasts, of_members, pool, own.indices))

    def _pipeline(self, near: Warehouse) -> Pipeline:
        far = near.reaching(self.reach)
        return Pipeline(
            data=far.training_set(on_parts=False, groups=()),
            outcomes=near.fair_outcomes,
            members=members_in(near, self._rows(near, "forecast"), self.names, self.with_quantiles),
            states=states_in(near, self._rows(near, "state")),
            is_whole=near.outcomes.is_whole() & (near.settings.measure != "revenue"),
            guides=self._guides(far),
            launches=launches_in(far),
            fitter=ParallelFitter(executor_for(near.settings), self.kept),
            memo=KeptArrays(self.kept),
        )

    def _guides(self, far: Warehouse) -> list[Forecast | None]:
        if not self.guided_origins:
            return [None] * len(far.folds.origins)
        made = forecasts_in(far, self._rows(far, "guide"), [GUIDE])[GUIDE]
        guides = zip(far.folds.origins, made, strict=True)
        return [guide if origin in self.guided_origins else None for origin, guide in guides]

    def _rows(self, pool: Warehouse, kind: str) -> Query:
        return pool.query(self.outputs).where(f"kind = '{kind}'")
