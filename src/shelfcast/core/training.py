"""What the forecasters train on, and the folds that they are tested on."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple, Protocol, Self

import numpy as np
import polars as pl

from shelfcast.core import Panel
from shelfcast.core.arrays import Bools, Floats, Ints
from shelfcast.core.families import OF_PEERS
from shelfcast.core.outcomes import Outcomes
from shelfcast.settings import Settings

Params = Mapping[str, Any]


class Caps(NamedTuple):
    """One element for each verdict. It holds at origins from `known_from` to before `known_until`."""

    node_index: Ints
    period_index: Ints
    known_from: Ints
    known_until: Ints
    capped_to: Floats

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        nothing = (*np.empty((4, 0), np.int32), np.empty(0, np.float32))
        return cls(*(np.concatenate(column) for column in zip(nothing, *parts, strict=True)))

    def applied(self, demand: Floats, origin: int) -> Floats:
        """`demand` with the caps that held at `origin`."""
        holds = (self.known_from <= origin) & (origin < self.known_until)
        if not holds.any():
            return demand
        capped = demand.copy()
        capped[self.node_index[holds], self.period_index[holds]] = self.capped_to[holds]
        return capped


class Group(NamedTuple):
    """Series that are fitted with the same parameters. `series` is None for all of them."""

    name: str
    series: Ints | None
    params: Params

    @classmethod
    def of_all(cls, params: Params) -> Self:
        return cls("all", None, params)


@dataclass(frozen=True)
class Folds:
    """Origins as period indices, oldest first. The last is the real forecast."""

    origins: list[int]
    first_scored: int
    #: For each origin, the last period that a learner is trained on if it is trained on a sample.
    trained_until: dict[int, int] = field(default_factory=dict)
    #: The origins at which the chain has slow movers, in any partition.
    with_slow_movers: frozenset[int] = frozenset()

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
    """When nodes can sell. Arrays are [nodes, periods], and plans run at least a horizon further."""

    #: The share of each period that is planned to be open.
    open_share: Floats
    is_listed_open: Bools
    #: These four are known only at the origins.
    is_inactive: Bools
    is_stopped: Bools
    in_scope: Bools
    is_slow_mover: Bools
    #: The share of its planned opening that it has usually kept, on that day of the week.
    usual_opening: Floats
    #: Periods from one day of the week to the same again: 7 for days, else 1.
    cycle: int
    #: [periods] each over the length that demand is given for.
    lengths: Floats | None = None

    def take(self, nodes: Ints) -> Self:
        arrays = {name: each for name, each in vars(self).items() if np.ndim(each) == 2}
        return replace(self, **{name: each[nodes] for name, each in arrays.items()})

    def opening(self, origin: int, horizon: int) -> Floats:
        """[nodes, horizon]: how long it is expected to be open, as a share of a usual period."""
        steps = np.arange(1, horizon + 1)
        same_weekday = np.maximum(origin - (-steps % self.cycle), 0)
        kept = np.nan_to_num(self.usual_opening[:, same_weekday], nan=1)
        lengths = 1 if self.lengths is None else self.lengths[origin + steps]
        return np.nan_to_num(self.open_share[:, origin + steps]) * kept * lengths

    def exposure(self, origin: int, horizon: int) -> Floats:
        """[nodes, horizon]: the share of its demand that each node is expected to sell."""
        # A listing revives a quiet node, unless it was listed all the while that it stopped.
        stopped_while_listed = self.is_stopped[:, [origin]] & self.is_listed_open[:, [origin]]
        is_revived = (
            self.is_listed_open[:, origin + 1 : origin + 1 + horizon] & ~stopped_while_listed
        )
        return self.opening(origin, horizon) * (~self.is_inactive[:, [origin]] | is_revived)


@dataclass(frozen=True)
class Subseries:
    #: [sub-series]
    series: Ints
    #: [sub-series, periods] with outliers capped as they were when they happened.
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
    #: Where series are made of sub-series, those sub-series, whichever of the two the panel holds.
    subseries: Subseries | None = None

    def history(self, origin: int) -> Panel:
        """What is known at `origin`, with the outliers that were known then capped."""
        return self._cut_at(origin).of(self.panel)

    def history_from(
        self, panel: Callable[[], Panel], origin: int, nodes: Ints
    ) -> Callable[[], Panel]:
        """The same for some nodes, to be cut from `panel` by whichever process needs it."""
        return partial(self._cut_at(origin).of_nodes, panel, nodes)

    def with_panel(self, **changes: Any) -> Self:
        return replace(self, panel=replace(self.panel, **changes))

    def nodes_of(self, group: Group) -> Ints:
        if group.series is None:
            return np.arange(len(self.panel))
        return np.flatnonzero(np.isin(self.series_of_node, group.series))

    def fitted_nodes(self, origin: int, group: Group, *, with_slow_movers: bool = False) -> Ints:
        """Those that a forecaster is given at `origin`. So a later arrival cannot sway its fit."""
        is_fitted = self.history(origin).has_sold
        if not with_slow_movers:
            is_fitted &= ~self.series.is_slow_mover[self.series_of_node, origin]
        nodes = self.nodes_of(group)
        return nodes[is_fitted[nodes]]

    @property
    def series_count(self) -> int:
        return len(self.series.open_share)

    def _cut_at(self, origin: int) -> "_Cut":
        return _Cut(origin, self.window, self.caps, origin not in self.folds.with_slow_movers)


class _Cut(NamedTuple):
    """What makes a panel into the history of one origin. It is small, so it can go to a worker."""

    origin: int
    window: int | None
    caps: Caps
    sees_peers: bool

    def of(self, panel: Panel) -> Panel:
        capped = replace(panel, demand=self.caps.applied(panel.demand, self.origin))
        history = capped.until(self.origin, self.window)
        if self.sees_peers:
            return history
        origin, target = (
            each.where(lambda name: not name.startswith(OF_PEERS))
            for each in (history.origin, history.target)
        )
        return replace(history, origin=origin, target=target)

    def of_nodes(self, panel: Callable[[], Panel], nodes: Ints) -> Panel:
        history = self.of(panel())
        return history if len(nodes) == len(history) else history.take(nodes)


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

    def store_sales(self) -> pl.DataFrame:
        """The whole chain's: `actual` by `store_id` and `period_index`."""

    def training_set(
        self, *, on_subseries: bool, groups: Collection[str], with_level: bool = False
    ) -> TrainingSet: ...

    def demand(self, *, on_subseries: bool, smoothed: bool) -> Floats: ...
