"""What the forecasters train on, and the folds that they are tested on."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Protocol, Self

import numpy as np
import polars as pl

from shelfcast.forecasting.freaks import Caps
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
    #: The share of each period that is planned to be open.
    open_share: Floats
    is_listed_open: Bools
    is_inactive: Bools
    is_stopped: Bools
    in_scope: Bools
    #: The share of its planned opening that it has usually kept, on that day of the week.
    usual_opening: Floats
    #: Periods from one day of the week to the same again: 7 for days, else 1.
    cycle: int

    def take(self, nodes: Ints) -> Self:
        arrays = {name: each for name, each in vars(self).items() if name != "cycle"}
        return replace(self, **{name: each[nodes] for name, each in arrays.items()})

    def opening(self, origin: int, horizon: int) -> Floats:
        """[nodes, horizon]: the share of each period that it is expected to be open."""
        steps = np.arange(1, horizon + 1)
        same_weekday = np.maximum(origin - (-steps % self.cycle), 0)
        kept = np.nan_to_num(self.usual_opening[:, same_weekday], nan=1)
        return np.nan_to_num(self.open_share[:, origin + steps]) * kept

    def exposure(self, origin: int, horizon: int) -> Floats:
        """[nodes, horizon]: the share of its demand that each node is expected to sell."""
        # A listing revives a quiet node, unless it was listed all the while that it stopped.
        stopped_while_listed = self.is_stopped[:, [origin]] & self.is_listed_open[:, [origin]]
        is_revived = (
            self.is_listed_open[:, origin + 1 : origin + 1 + horizon] & ~stopped_while_listed
        )
        return self.opening(origin, horizon) * (~self.is_inactive[:, [origin]] | is_revived)


@dataclass(frozen=True)
class Parts:
    #: [parts]
    series: Ints
    #: [parts, periods] with freak values capped as they were when they happened.
    demand: Floats
    trading: Trading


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
    caps: Caps = field(default_factory=lambda: Caps.joined([]))
    #: Where series are made of parts, those parts, whichever of the two the panel holds.
    parts: Parts | None = None

    def history(self, origin: int) -> Panel:
        """What is known at `origin`, with the freak values that were known then capped."""
        capped = replace(self.panel, demand=self.caps.applied(self.panel.demand, origin))
        return capped.until(origin, self.window)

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
