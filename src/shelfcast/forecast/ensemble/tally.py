"""Adds the ensemble's forecasts up the hierarchy, a partition of series at a time."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, Self

import polars as pl

from shelfcast.core import Hierarchy
from shelfcast.core.arrays import Floats, Ints
from shelfcast.core.outcomes import Outcomes
from shelfcast.core.training import Folds
from shelfcast.forecast.ensemble.totals import Sums, Totals, sums_of, totals_of, widened

#: Once this many totals of a grouping have all their series, they are finished and let go.
MOST_WAITING = 5_000


class Subtotals(NamedTuple):
    """Some totals of one grouping, as far as they have been added up."""

    #: Ascending.
    members: pl.Series
    sums: Sums

    def plus(self, other: "Subtotals") -> "Subtotals":
        members = pl.concat([self.members, other.members]).unique().sort()
        first, second = (
            each.sums.placed(members.search_sorted(each.members).to_numpy(), len(members))
            for each in (self, other)
        )
        return Subtotals(members, first.plus(second))

    def where(self, keep: pl.Series) -> "Subtotals":
        return Subtotals(self.members.filter(keep), self.sums.take(keep.arg_true().to_numpy()))


class PartitionSums(NamedTuple):
    #: The chain's index of its last series.
    last_series: int
    outcomes: Outcomes
    by_grouping: dict[str, Subtotals]

    @classmethod
    def of(
        cls,
        chain: Hierarchy,
        series: Ints,
        forecasts: Floats,
        outcomes: Outcomes,
        unconstrained: Outcomes,
    ) -> Self:
        by_grouping = {
            name: Subtotals(
                members, sums_of(forecasts, outcomes, unconstrained, member_of, len(members))
            )
            for name, members, member_of in chain.take(series).groupings()
        }
        return cls(int(series[-1]), outcomes, by_grouping)


class Unsold(NamedTuple):
    """The planned series, of which no backtest knows."""

    keys: Hierarchy
    #: [series, horizon, LEVELS] their quantiles less their means.
    offsets: Floats
    #: [series] numbers the launch or opening that each is part of.
    launch: Ints


def tally(
    partitions: Iterable[PartitionSums], chain: Hierarchy, unsold: Unsold, folds: Folds
) -> Iterator[tuple[str, pl.Series, Totals]]:
    """Each grouping's name, with some of its members and their totals. The partitions come in order."""
    waiting: dict[str, Subtotals] = {}
    for partition in partitions:
        later = chain.take(slice(partition.last_series + 1, None))
        is_last = later.keys.is_empty()
        for name, added in partition.by_grouping.items():
            so_far = waiting[name] = waiting[name].plus(added) if name in waiting else added
            if not is_last and len(so_far.members) < MOST_WAITING:
                continue
            is_open = so_far.members.is_in(later.labels(name).unique().implode())
            if is_last or (~is_open).sum() >= MOST_WAITING:
                waiting[name], whole = so_far.where(is_open), so_far.where(~is_open)
                totals = totals_of(whole.sums, partition.outcomes, folds.published)
                yield name, whole.members, _with_unsold(totals, whole.members, unsold, name)


def _with_unsold(totals: Totals, members: pl.Series, unsold: Unsold, name: str) -> Totals:
    labels = unsold.keys.labels(name)
    own = labels.is_in(members.implode()).arg_true().to_numpy()
    if len(own):
        member = members.search_sorted(labels.gather(own)).to_numpy()
        totals.quantiles[-1] = widened(totals, unsold.offsets[own], member, unsold.launch[own])
    return totals
