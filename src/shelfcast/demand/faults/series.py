"""Judges the series alone and by each of their keys, and says which series each fault touches."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import polars as pl
from scipy import sparse

from shelfcast.core import Calendar, Hierarchy
from shelfcast.core.arrays import Bools, Floats, Ints, sum_by
from shelfcast.core.hierarchy import Grouping
from shelfcast.demand.faults.renumbering import Members
from shelfcast.demand.faults.unit_changes import SaleSizes, find_unit_changes


class SeriesSales(NamedTuple):
    """Some of the series. All of a large chain's would not fit in memory."""

    #: [series] their rows in the hierarchy.
    rows: Ints
    #: [series, periods]
    demand: Floats
    is_planned: Bools
    #: [series] whether a date or plan has it off sale in the newest period, or has it starting lately.
    is_off_sale: Bools
    is_launch: Bools


class Fault(NamedTuple):
    finding: str
    series: Ints
    first_period: int
    #: The key and the value of it that the fault lies in; None for one series alone.
    key: str | None
    member: str | None
    multiple: float | None = None
    successor: str | None = None


def find_faults(
    batches: Iterable[SeriesSales],
    hierarchy: Hierarchy,
    series_keys: Sequence[str],
    calendar: Calendar,
) -> Iterator[Fault]:
    tallies = [_Tally(grouping, calendar) for grouping in hierarchy.groupings()]
    alone = []
    for batch in batches:
        sizes = SaleSizes.of(batch.demand, batch.is_planned)
        for tally in tallies:
            tally.add(batch, sizes)
        alone += [
            Fault("unit_change", batch.rows[[row]], first_period, None, None, multiple)
            for row, first_period, multiple in find_unit_changes(sizes, calendar)
        ]
    in_groups = [fault for tally in tallies for fault in tally.unit_changes()]
    yield from _widest_first(in_groups + alone, len(hierarchy.keys))

    keys = hierarchy.keys.select(dict.fromkeys(series_keys).keys())
    by_key = (tally for tally in tallies if tally.grouping.name in series_keys)
    renumbered = [fault for tally in by_key for fault in tally.renumberings(keys)]
    yield from _widest_first(renumbered, len(keys))


def _widest_first(faults: list[Fault], series_count: int) -> Iterator[Fault]:
    """A fault in a store is not named again for each of its products."""
    is_named = np.zeros(series_count, bool)
    for fault in sorted(faults, key=lambda each: -len(each.series)):
        if len(rest := fault.series[~is_named[fault.series]]):
            is_named[rest] = True
            yield fault._replace(series=rest)


class _Tally:
    """The batches so far, added up by the members of one grouping."""

    def __init__(self, grouping: Grouping, calendar: Calendar) -> None:
        self.grouping, self._calendar = grouping, calendar
        self._sizes = SaleSizes(*np.zeros((len(SaleSizes._fields), 1, 1), np.float32))
        self._sales: Floats = np.zeros((1, 1), np.float32)
        #: [series]
        self._recent = np.zeros(len(grouping.member_of))
        self._is_off_sale, self._is_launch = np.zeros((2, len(grouping.member_of)), bool)

    def add(self, batch: SeriesSales, sizes: SaleSizes) -> None:
        members = self.grouping.member_of[batch.rows], len(self.grouping.members)
        sales = np.nan_to_num(batch.demand)
        self._sizes = self._sizes.plus(sizes.summed(*members))
        self._sales = self._sales + sum_by(sales, *members)
        self._recent[batch.rows] = sales[:, -self._calendar.half_year :].sum(1)
        self._is_off_sale[batch.rows], self._is_launch[batch.rows] = (
            batch.is_off_sale,
            batch.is_launch,
        )

    def unit_changes(self) -> Iterator[Fault]:
        name, members, member_of = self.grouping
        for row, first_period, multiple in find_unit_changes(self._sizes, self._calendar):
            series = np.flatnonzero(member_of == row)
            yield Fault("unit_change", series, first_period, name, members[row], multiple)

    def renumberings(self, keys: pl.DataFrame) -> Iterator[Fault]:
        name, members, member_of = self.grouping
        others = keys.with_columns(pl.lit("").alias(name)).to_struct().rank("dense").to_numpy()
        mix = sparse.csr_array((self._recent, (member_of, others)))

        def mostly(is_so: Bools) -> Bools:
            return np.asarray(np.bincount(member_of, self._recent * np.where(is_so, 1, -1)) > 0)

        judged = Members(
            self._sales, mix, mostly(self._is_off_sale), mostly(self._is_launch), self._calendar
        )
        for old, new, first_period in judged.renumberings():
            series = np.flatnonzero(np.isin(member_of, (old, new)))
            yield Fault(
                "renumbered", series, first_period, name, members[old], successor=members[new]
            )
