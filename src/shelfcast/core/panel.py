"""Sales and SQL features as dense arrays, and the part of them that a forecast may see."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from typing import Protocol, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from shelfcast.core.arrays import Bools, Floats, Ints, ratio, sum_of_known_by
from shelfcast.core.calendar import Calendar
from shelfcast.core.families import about, family_of, group_of
from shelfcast.core.fiscal import FiscalYears
from shelfcast.settings import Grain

#: Near the demand interval of 1.32 periods at which Syntetos, Boylan and Croston draw the line.
INTERMITTENT_ZERO_SHARE = 0.25


Found = TypeVar("Found")


class Memo(Protocol):
    def __call__(self, find: Callable[["Panel"], Found], history: "Panel") -> Found:
        """`find(history)`, which may be remembered from a history like it."""


def afresh(find: Callable[["Panel"], Found], history: "Panel") -> Found:
    return find(history)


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

    def columns(self, is_kept: Bools) -> Self:
        return self.where(dict(zip(self.names, is_kept, strict=True)).__getitem__)

    def of(self, *families: str) -> Self:
        return self.where(lambda name: family_of(name) in families)

    def without_blanks(self, nodes: Ints) -> Self:
        """Leaves out those that are unknown, or say that nothing happened, throughout these nodes."""

        def is_set(name: str, some: Ints) -> bool:
            return bool((np.abs(self.column(name)[some] - about(name).blank) > 0).any())

        # A few nodes settle it for most features, and only the rest are read in full.
        few = nodes[:: len(nodes) // 20 + 1]
        return self.where(lambda name: is_set(name, few) or is_set(name, nodes))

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
    #: [nodes, periods] sales as if fully open and in stock, in a fiscal period of the mean length; NaN where unknown.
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
    #: [nodes, periods] whether a plan gave a reason for unusual sales. Events are among the recurring days.
    is_planned: Bools | None = None
    #: [periods + horizon, recurring days] the share of each period that falls on each set of days.
    recurring_days: Features | None = None
    measure: str = "units"
    what_ifs: WhatIfs | None = None
    memo: Memo = afresh
    fiscal: FiscalYears | None = None

    @property
    def periods(self) -> int:
        return int(self.demand.shape[1])

    @property
    def periods_in(self) -> Calendar:
        return Calendar.of(self.grain, self.fiscal)

    @property
    def year(self) -> int:
        return self.periods_in.year

    @property
    def month(self) -> int:
        return self.periods_in.month

    @property
    def categories(self) -> Ints:
        """[nodes] numbered from 0, with no gaps."""
        return np.unique(self.keys[:, 0], return_inverse=True)[1]

    @property
    def has_sold(self) -> Bools:
        return np.asarray((self.demand > 0).any(1))

    def __len__(self) -> int:
        return len(self.demand)

    def fading(self, half_life_years: float) -> Floats:
        """[periods] weights that are 1 at the origin."""
        years_ago = np.arange(self.periods, dtype=np.float32)[::-1] / self.year
        return 0.5 ** (years_ago / half_life_years)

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
            recurring_days=self.recurring_days and self.recurring_days[ahead],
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

    def totals(self, group: Ints, demand: Floats | None = None) -> Self:
        """A node for each group, numbered from 0, with the sum of its demand. Its features mean nothing."""
        count = group.max() + 1
        summed = sum_of_known_by(self.demand if demand is None else demand, group, count)
        return replace(
            self.take(np.zeros(count, int)),
            demand=summed.astype(np.float32),
            # One category, in which each is a product and a store of its own.
            keys=np.outer(np.arange(count), [0, 1, 1]),
            is_planned=None,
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
            recurring_days=self.recurring_days
            and self.recurring_days.where(lambda name: family_of(name) != "event" or keep(name)),
        )


def is_intermittent(recent: Floats) -> Bools:
    """[nodes] whether too many of the known periods in `recent` sold nothing."""
    zero_share = ratio((recent == 0).sum(1), np.isfinite(recent).sum(1), 0)
    return zero_share > INTERMITTENT_ZERO_SHARE
