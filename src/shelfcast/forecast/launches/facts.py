"""What the lookups say about each series' start, and what was known of it at one origin."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
import polars as pl

from shelfcast.core import Calendar, Features, Panel
from shelfcast.core.arrays import Bools, Floats, Ints
from shelfcast.core.training import Caps, Folds, TrainingSet

#: A stand-in for the start of a series that has no date, or one from before the sales.
UNDATED = -1
#: A value this many times what was learned from it is a typo, and not a launch's first rush.
TYPO_TIMES = 1_000


class Facts(NamedTuple):
    """[series] each. The codes count from 0, and are -1 where there is none."""

    #: The period of its launch or opening, whichever is later.
    start: Ints
    is_opening: Bools
    item: Ints
    outlet: Ints
    category: Ints
    brand: Ints
    store_type: Ints
    log_price: Floats
    like_item: Ints
    #: The same item in the store that its own store is like.
    like_series: Ints
    #: A column of text for each further attribute of its product.
    attributes: pl.DataFrame | None = None

    def attributes_of(self, series: Ints) -> pl.DataFrame:
        return pl.DataFrame() if self.attributes is None else self.attributes[series]

    def is_recent(self, folds: Folds, periods_in: Calendar) -> Bools:
        """[series] whether it can be planned or young at one of the origins."""
        return self.start >= max(folds.origins[0] - periods_in.half_year, 0)

    def renumbered(self, series: Ints) -> "Facts":
        """For a partition with these ascending series: the codes count only what is in it."""
        items, item = np.unique(self.item, return_inverse=True)
        return self._replace(
            item=item,
            outlet=np.unique(self.outlet, return_inverse=True)[1],
            category=np.unique(self.category, return_inverse=True)[1],
            like_item=_places(self.like_item, items),
            like_series=_places(self.like_series, series),
        )


def _places(codes: Ints, among: Ints) -> Ints:
    return np.where(np.isin(codes, among), np.searchsorted(among, codes), -1)


@dataclass(frozen=True)
class Standing:
    """Where each series stands at the origin of `history`, which starts at the first period."""

    facts: Facts
    history: Panel

    @property
    def origin(self) -> int:
        return self.history.periods - 1

    @property
    def ages(self) -> int:
        """How long a launch is followed: half a year."""
        return self.history.periods_in.half_year

    @cached_property
    def has_sold(self) -> Bools:
        return self.history.has_sold

    @cached_property
    def first_sale(self) -> Ints:
        return np.asarray((self.history.demand > 0).argmax(1))

    @cached_property
    def is_launch(self) -> Bools:
        """It began to sell within a quarter of its date. A store that took it up later is no launch."""
        delay = self.first_sale - self.facts.start
        is_prompt = (delay >= -self.grace) & (delay <= self.history.periods_in.quarter)
        return np.asarray(self.has_sold & (self.facts.start != UNDATED) & is_prompt)

    @cached_property
    def is_planned(self) -> Bools:
        """Its date is ahead, or so recent that it may only be late. int_coming has the same rule."""
        start = self.facts.start
        is_near = (start > self.origin - self.grace) & (start <= self.origin + self.history.horizon)
        return np.asarray(~self.has_sold & (start != UNDATED) & is_near)

    @cached_property
    def start(self) -> Ints:
        """The period of age 0. A late launch is expected next, and an undated one began to sell."""
        dated = np.where(
            self.is_launch, np.minimum(self.facts.start, self.first_sale), self.first_sale
        )
        return np.where(self.is_planned, np.maximum(self.facts.start, self.origin + 1), dated)

    @cached_property
    def is_young(self) -> Bools:
        return self.is_launch & (self.origin - self.start < self.ages - 1)

    @property
    def grace(self) -> int:
        """How early or late a launch may be."""
        return self.history.month

    def by_age(self, values: Floats, series: Ints, start: Ints | None = None) -> Floats:
        """[series, ages] from [all series, periods]; NaN past the end of those."""
        start = self.start[series] if start is None else start
        periods = start[:, None] + np.arange(self.ages)
        inside = values[series[:, None], periods.clip(0, values.shape[1] - 1)]
        return np.where((periods >= 0) & (periods < values.shape[1]), inside, np.nan)

    def by_period(self, values: Floats, series: Ints, periods: Ints) -> Floats:
        """The reverse: zero before the start, and held at the last age after it."""
        age = periods - self.start[series, None]
        inside = values[np.arange(len(series))[:, None], age.clip(0, self.ages - 1)]
        return np.asarray(inside * (age >= 0).reshape(age.shape + (1,) * (values.ndim - 2)))


class Launches(NamedTuple):
    """What launches are forecast from."""

    #: The series, with each period's plans and events as their features.
    data: TrainingSet
    facts: Facts

    @classmethod
    def of(cls, data: TrainingSet, facts: Facts) -> Self:
        """They learn from all history, with only gross typos capped: a first order is often an outlier."""
        caps = data.caps
        sold = data.panel.demand[caps.node_index, caps.period_index]
        is_typo = sold > TYPO_TIMES * np.maximum(caps.capped_to, 1)
        typos = Caps._make(column[is_typo] for column in caps)
        return cls(replace(data, window=None, caps=typos), facts)

    def standing(self, origin: int) -> Standing:
        history = self.data.history(origin)
        # Such a slow mover has its plans only if it is learned from at another origin, perhaps a later one.
        is_recent = self.facts.is_recent(self.data.folds, history.periods_in)
        lacks_plans = self.data.series.is_slow_mover[:, origin] & ~is_recent
        if lacks_plans.any():
            values = np.where(lacks_plans[:, None, None], np.nan, history.target.values)
            history = replace(history, target=Features(history.target.names, values))
        return Standing(self.facts, history)
