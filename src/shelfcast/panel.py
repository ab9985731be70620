"""Sales and SQL features as dense arrays, and the part of them that a forecast may see."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import polars as pl
from numpy.typing import NDArray
from scipy import sparse

from shelfcast.families import family_of, group_of
from shelfcast.settings import Grain

Floats = NDArray[np.floating]
Ints = NDArray[np.integer]
Bools = NDArray[np.bool_]

PERIODS_PER_YEAR: dict[Grain, int] = {"day": 364, "week": 52, "month": 12}
SEASON_LENGTH: dict[Grain, int] = {"day": 7, "week": 52, "month": 12}
#: Periods from one day of the week to the same again.
CYCLE: dict[Grain, int] = {"day": 7, "week": 1, "month": 1}
#: What a forecast is split into, besides its base level.
EFFECTS = ("season", "events", "plans", "signals")
#: Near the demand interval of 1.32 periods at which Syntetos, Boylan and Croston draw the line.
INTERMITTENT_ZERO_SHARE = 0.25
NUMBERS_IN_CACHE = 400_000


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

    def column(self, name: str) -> Floats:
        return self.values[..., self.names.index(name)]

    def __getitem__(self, index: slice | Ints | tuple[slice, slice]) -> Self:
        return type(self)(self.names, self.values[index])


@dataclass(frozen=True)
class WhatIfs:
    """Other plans for some nodes, over the horizon of the real forecast."""

    #: [rows]
    scenario: Ints
    node: Ints
    #: [rows, horizon, features] what takes the place of those columns of `Panel.target`.
    target: Features

    def take(self, rows: Bools) -> Self:
        return type(self)(self.scenario[rows], self.node[rows], self.target[np.flatnonzero(rows)])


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
    #: [nodes, periods] whether a plan or event gave a reason for unusual sales.
    is_planned: Bools | None = None
    #: [periods + horizon, occasions] the share of each period that falls on each set of days.
    occasions: Features | None = None
    measure: str = "units"
    what_ifs: WhatIfs | None = None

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
            is_planned=None if self.is_planned is None else self.is_planned[:, past],
            occasions=self.occasions and self.occasions[ahead],
            what_ifs=self.what_ifs if origin + 1 == self.periods else None,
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
            is_planned=None if self.is_planned is None else self.is_planned[nodes],
            what_ifs=self._what_ifs_of(nodes),
        )

    def what_if_changes(self, names: Sequence[str]) -> Floats:
        """[rows, horizon, names] how far each what-if moves these target features."""
        assert self.what_ifs is not None
        given = self.what_ifs.target
        changes = np.zeros((len(self.what_ifs.node), self.horizon, len(names)), np.float32)
        for place, name in enumerate(names):
            if name in given.names and name in self.target.names:
                planned = self.target.column(name)[self.what_ifs.node, self.periods :]
                changes[..., place] = np.nan_to_num(given.column(name) - planned)
        return changes

    def _what_ifs_of(self, nodes: Ints | slice) -> WhatIfs | None:
        """They keep their order."""
        if self.what_ifs is None:
            return None
        kept, places = np.arange(len(self))[nodes], np.full(len(self), -1)
        places[kept] = np.arange(len(kept))
        renumbered = replace(self.what_ifs, node=places[self.what_ifs.node])
        return renumbered.take(renumbered.node >= 0)

    def without(self, groups: Collection[str]) -> Self:
        def keep(name: str) -> bool:
            return group_of(name) not in groups

        return replace(
            self,
            origin=self.origin.where(keep),
            target=self.target.where(keep),
            calendar=self.calendar.where(keep),
            attributes=self.attributes.where(keep),
            is_planned=None if "plans" in groups else self.is_planned,
        )


def cache_sized(count: int, size: int) -> Iterator[slice]:
    """Slices of `count` things with `size` numbers each. NumPy is twice as quick on so few at a time."""
    step = NUMBERS_IN_CACHE // max(size, 1) + 1
    return (slice(start, start + step) for start in range(0, count, step))


def is_intermittent(recent: Floats) -> Bools:
    """[nodes] whether too many of the known periods in `recent` sold nothing."""
    zero_share = ratio((recent == 0).sum(1), np.isfinite(recent).sum(1), 0)
    return zero_share > INTERMITTENT_ZERO_SHARE


def mean_of_known(values: Floats, axis: int = 1) -> Floats:
    """A mean that skips NaN, and is NaN without a warning where nothing is known."""
    is_known = np.isfinite(values)
    return ratio(np.where(is_known, values, 0).sum(axis), is_known.sum(axis, values.dtype))


def quantile_of_known(values: Floats, levels: Floats) -> Floats:
    """[levels, rows] from [rows, values] with NaN. `levels` is [levels, 1], or one for each row.

    NumPy's nanquantile gives the same, but loops over the rows in Python.
    """
    ordered, rows = np.sort(values, axis=1), np.arange(len(values))
    if not ordered.shape[1]:
        return np.full((len(levels), len(values)), np.nan)
    place = np.nan_to_num(levels) * np.maximum(np.isfinite(ordered).sum(1) - 1, 0)
    below, above = (ordered[rows, at.astype(int)] for at in (np.floor(place), np.ceil(place)))
    return np.asarray(below + (above - below) * (place % 1))


def median_of_known(values: Floats) -> Floats:
    return np.asarray(quantile_of_known(values, np.array([[0.5]]))[0])


def window_sums(values: Floats, before: int, after: int) -> Floats:
    """[nodes, periods] sums from `before` periods earlier to `after` later."""
    running = np.pad(values.cumsum(1, dtype=float), ((0, 0), (1, 0)))
    periods = np.arange(values.shape[1])
    ends = np.minimum(periods + after + 1, len(periods))
    return np.asarray(running[:, ends] - running[:, np.maximum(periods - before, 0)])


def ratio(top: Floats, bottom: Floats, otherwise: float = np.nan) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(bottom > 0, top / bottom, otherwise)


def carried_forward(values: Floats) -> Floats:
    """Each NaN along axis 1 takes the last known value."""
    newest = np.maximum.accumulate(np.isfinite(values) * np.arange(values.shape[1]), axis=1)
    return np.take_along_axis(values, newest, axis=1)


def sum_by(values: Floats, groups: Ints, count: int) -> Floats:
    # Ten times as quick as np.add.at, and it adds in the same order.
    rows = np.arange(len(groups))
    members = sparse.csr_array(
        (np.ones(len(rows), values.dtype), (groups, rows)), (count, len(rows))
    )
    flat = values.reshape(len(rows), math.prod(values.shape[1:]))
    return np.asarray(members @ flat).reshape(count, *values.shape[1:])


def sum_of_known_by(values: Floats, groups: Ints, count: int) -> Floats:
    """Like `sum_by`, but skips NaN, and is NaN for a group with nothing known."""
    is_known = np.isfinite(values)
    known = sum_by(is_known.astype(np.float32), groups, count)
    return np.where(known > 0, sum_by(np.where(is_known, values, 0), groups, count), np.nan)


def mean_of_known_by(values: Floats, groups: Ints) -> Floats:
    """For each row, the mean of its group's rows, skipping NaN."""
    count = groups.max() + 1
    known = sum_by(np.isfinite(values).astype(values.dtype), groups, count)
    return np.asarray(ratio(sum_by(np.nan_to_num(values), groups, count), known)[groups])


def codes_of(keys: pl.Series) -> Ints:
    """Each key's place among the sorted distinct ones; -1 for null."""
    return (keys.rank("dense").cast(pl.Int64) - 1).fill_null(-1).to_numpy()
