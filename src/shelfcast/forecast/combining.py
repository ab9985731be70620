"""Loads each partition's pipeline, runs it, and stores what it made."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from shelfcast.core import Forecast
from shelfcast.forecast.ensemble.extension import EXTENDER
from shelfcast.forecast.ensemble.pipeline import Pipeline
from shelfcast.forecast.fitting.fitter import ParallelFitter
from shelfcast.forecast.fitting.in_partitions import Made, Partitioning, in_partitions
from shelfcast.forecast.fitting.reuse import Digests
from shelfcast.forecast.tables.ensemble import ensemble_tables
from shelfcast.forecast.tables.launches import launches_in, like_items_of
from shelfcast.forecast.tables.members import forecasts_in, members_in, states_in
from shelfcast.forecasters.catalogue import is_fully_scored
from shelfcast.loading.loader import Loader
from shelfcast.loading.partitions import wide_partitions
from shelfcast.loading.tables import forecasters_in
from shelfcast.runtime.cache import Cache
from shelfcast.runtime.executor import executor_for
from shelfcast.runtime.threads import in_threads
from shelfcast.runtime.work_folder import Tables, cache_for


def combine_members(loader: Loader) -> Iterator[Tables]:
    """`loader` also reads what the members made."""
    return in_partitions("ensemble and intervals", loader, [_Combining.of(loader)])


@dataclass(frozen=True)
class _Combining:
    names: list[str]
    with_quantiles: list[str]
    #: How far ahead the extension goes, and from where.
    reach: int
    extended_origins: list[int]
    #: The cores that are left for each partition.
    threads: int
    #: The forecasts of the slow movers.
    cache: Cache

    @classmethod
    def of(cls, loader: Loader) -> Self:
        session, settings, members = loader.session, loader.settings, loader.relation("members")
        extensions = loader.relation("extensions").aggregate(
            "max(horizon), list(distinct origin_index)"
        )
        [(reach, extended_origins)] = extensions.fetchall()
        return cls(
            names=forecasters_in(members),
            with_quantiles=forecasters_in(members.filter("p50 is not null")),
            reach=reach or settings.horizon,
            extended_origins=extended_origins or [],
            threads=max(loader.budget.workers // len(wide_partitions(loader)), 1),
            cache=cache_for("ensemble", session, settings),
        )

    @property
    def partitioning(self) -> Partitioning:
        return wide_partitions

    def __call__(self, own: Loader, digests: Digests) -> Made:
        partition = own.of(np.union1d(own.indices, like_items_of(own, own.indices)))
        # Each further thread would hold on to a partition's worth of memory of its own.
        threads = min(self.threads, partition.budget.workers)
        pipeline = self._pipeline(partition.without_cluster(threads))
        forecasts = pipeline.run()

        def with_quantiles(place: int) -> list[Forecast]:
            only_final = not is_fully_scored(self.names[place], partition.settings)
            return pipeline.calibrated(pipeline.members[place].forecasts, only_final=only_final)

        calibrated = in_threads(with_quantiles, range(len(self.names)), threads)
        of_members = zip(self.names, calibrated, strict=True)
        return Made(ensemble_tables(pipeline, forecasts, of_members, partition, own.indices))

    def _pipeline(self, near: Loader) -> Pipeline:
        far = near.reaching(self.reach)
        return Pipeline(
            data=far.with_promotions(),
            outcomes=near.unconstrained,
            members=members_in(near, near.rows("members"), self.names, self.with_quantiles),
            states=states_in(near, near.rows("states")),
            is_whole=near.outcomes.is_whole() & (near.settings.measure != "revenue"),
            extensions=self._extensions(far),
            launches=launches_in(far),
            fitter=ParallelFitter(executor_for(near.settings), self.cache),
        )

    def _extensions(self, far: Loader) -> list[Forecast | None]:
        if not self.extended_origins:
            return [None] * len(far.folds.origins)
        made = forecasts_in(far, far.rows("extensions"), [EXTENDER])[EXTENDER]
        extensions = zip(far.folds.origins, made, strict=True)
        return [
            extension if origin in self.extended_origins else None
            for origin, extension in extensions
        ]
