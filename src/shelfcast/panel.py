"""Sales and SQL features as dense arrays, and the part of them that a forecast may see."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from shelfcast.settings import Grain

Floats = NDArray[np.floating]
Ints = NDArray[np.integer]
Bools = NDArray[np.bool_]

PERIODS_PER_YEAR: dict[Grain, int] = {"day": 364, "week": 52, "month": 12}
SEASON_LENGTH: dict[Grain, int] = {"day": 7, "week": 52, "month": 12}
#: What a forecast is split into, besides its base level.
EFFECTS = ("season", "events", "plans", "signals")
#: A feature is named `family__name`. A family's first word decides its group.
GROUP_OF_FAMILY = {
    "sales": "history", "weekday": "season", "last": "season", "season": "season",
    "calendar": "season", "holiday": "events", "holidays": "events", "event": "events",
    "plan": "plans", "rivals": "plans", "chain": "plans", "opening": "plans",
    "signal": "signals", "store": "attributes", "horizon": "history",
}  # fmt: skip


def family_of(feature: str) -> str:
    return feature.partition("__")[0]


def group_of(feature: str) -> str:
    return GROUP_OF_FAMILY[feature.partition("_")[0]]


@dataclass(frozen=True)
class Features:
    """Named columns along the last axis."""

    names: tuple[str, ...]
    values: Floats

    def where(self, keep: Callable[[str], bool]) -> Self:
        columns = [index for index, name in enumerate(self.names) if keep(name)]
        if len(columns) == len(self.names):
            return self
        return type(self)(
            tuple(self.names[i] for i in columns), np.take(self.values, columns, axis=-1)
        )

    def of(self, *families: str) -> Self:
        return self.where(lambda name: family_of(name) in families)

    def __getitem__(self, index: slice | Ints | tuple[slice, slice]) -> Self:
        return type(self)(self.names, self.values[index])


@dataclass(frozen=True)
class Panel:
    """Nodes (series, or their parts) by periods. What is known ahead runs `horizon` further."""

    grain: Grain
    horizon: int
    #: [periods + horizon] first days.
    dates: NDArray[np.datetime64]
    #: [nodes, periods] sales as if fully open and in stock; NaN where unknown.
    demand: Floats
    #: [nodes, periods] the trailing level that the sales features are divided by.
    level: Floats
    #: [nodes, periods, features] known once the period has ended.
    origin: Features
    #: [nodes, periods + horizon, features] known a horizon before the period.
    target: Features
    #: [periods + horizon, features]
    calendar: Features
    #: [nodes, features]
    attributes: Features
    #: [nodes, 3] codes of each node's category, product and store.
    keys: Ints

    @property
    def periods(self) -> int:
        return int(self.demand.shape[1])

    @property
    def year(self) -> int:
        return PERIODS_PER_YEAR[self.grain]

    @property
    def has_sold(self) -> Bools:
        return np.asarray((self.demand > 0).any(1))

    def __len__(self) -> int:
        return len(self.demand)

    def until(self, origin: int, window: int | None = None) -> Self:
        """All that a forecast made at `origin` may see. Forecasters are given nothing else."""
        first = max(origin + 1 - window, 0) if window else 0
        past, ahead = slice(first, origin + 1), slice(first, origin + 1 + self.horizon)
        return replace(
            self,
            dates=self.dates[ahead],
            demand=self.demand[:, past],
            level=self.level[:, past],
            origin=self.origin[:, past],
            target=self.target[:, ahead],
            calendar=self.calendar[ahead],
        )

    def take(self, nodes: Ints | slice) -> Self:
        return replace(
            self,
            demand=self.demand[nodes],
            level=self.level[nodes],
            origin=self.origin[nodes],
            target=self.target[nodes],
            attributes=self.attributes[nodes],
            keys=self.keys[nodes],
        )

    def without(self, groups: Collection[str]) -> Self:
        def keep(name: str) -> bool:
            return group_of(name) not in groups

        return replace(
            self,
            origin=self.origin.where(keep),
            target=self.target.where(keep),
            calendar=self.calendar.where(keep),
            attributes=self.attributes.where(keep),
        )


def mean_of_known(values: Floats, axis: int = 1, weights: Floats | float = 1.0) -> Floats:
    """A mean that skips NaN, and is NaN without a warning where nothing is known."""
    known = np.isfinite(values) * np.asarray(weights, values.dtype)
    return ratio((np.nan_to_num(values) * known).sum(axis), known.sum(axis))


def ratio(top: Floats, bottom: Floats, otherwise: float = np.nan) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(bottom > 0, top / bottom, otherwise)


def carried_forward(values: Floats) -> Floats:
    """Each NaN along axis 1 takes the last known value."""
    newest = np.maximum.accumulate(np.isfinite(values) * np.arange(values.shape[1]), axis=1)
    return np.take_along_axis(values, newest, axis=1)


def sum_by(values: Floats, groups: Ints, count: int) -> Floats:
    totals = np.zeros((count, *values.shape[1:]), values.dtype)
    np.add.at(totals, groups, values)
    return totals
