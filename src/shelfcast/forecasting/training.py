"""What the forecasters train on, and the folds that they are tested on."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np
import polars as pl

from shelfcast.forecasting.track_record import Outcomes
from shelfcast.panel import Bools, Floats, Ints, Panel
from shelfcast.settings import Settings


@dataclass(frozen=True)
class Folds:
    """Origins as period indices, oldest first. The last is the real forecast."""

    origins: list[int]
    first_scored: int

    @property
    def final(self) -> int:
        return self.origins[-1]

    @property
    def published(self) -> range:
        """The places in `origins` of the scored folds and the final one."""
        return range(self.origins.index(self.first_scored), len(self.origins))

    @property
    def scored(self) -> list[int]:
        return [origin for origin in self.origins[:-1] if origin >= self.first_scored]


@dataclass(frozen=True)
class Trading:
    """When nodes can sell. Arrays are [nodes, periods], and plans run a horizon further."""

    actual: Floats
    open_share: Floats
    is_listed_open: Bools
    is_inactive: Bools
    in_scope: Bools

    def exposure(self, origin: int, horizon: int) -> Floats:
        """[nodes, horizon]: the share of its demand that each node is expected to sell."""
        ahead = slice(origin + 1, origin + 1 + horizon)
        is_live = ~self.is_inactive[:, [origin]] | self.is_listed_open[:, ahead]
        return np.nan_to_num(self.open_share[:, ahead]) * is_live


@dataclass(frozen=True)
class TrainingSet:
    """A panel of nodes, each of which belongs to a series (and may be the series itself)."""

    panel: Panel
    series_of_node: Ints
    nodes: Trading
    series: Trading
    folds: Folds
    window: int | None = None
    #: Users' own names for the plan, event and signal features.
    labels: dict[str, str] = field(default_factory=dict)

    @property
    def series_count(self) -> int:
        return len(self.series.actual)


class Source(Protocol):
    """All that a build knows about its series. In a build, it is read from the warehouse."""

    @property
    def settings(self) -> Settings: ...

    @property
    def folds(self) -> Folds: ...

    @property
    def outcomes(self) -> Outcomes: ...

    @property
    def series(self) -> pl.DataFrame:
        """The keys of each series, in the order of the arrays."""

    @property
    def store_attributes(self) -> pl.DataFrame: ...

    def training_set(self, *, on_parts: bool, groups: Collection[str]) -> TrainingSet: ...

    def demand(self, *, on_parts: bool, smoothed: bool) -> Floats: ...
