"""Finds a store or product that has carried on under a new key, and so would be forecast twice."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import sparse

from shelfcast.core import Calendar
from shelfcast.core.arrays import Bools, Floats, Ints, quantile_of_known, ratio

#: A long-lived member has sold in this share of the weeks, or months, of half a year.
STEADY_SHARE = 0.9
#: It has fallen off with less than this share of what it sells in its poorest tenth of them.
FALLEN_SHARE, POOR_QUANTILE = 0.75, 0.1
#: How the pair's sales may compare with the old key's. Some of the first period may be unknown.
LIKE_SIZES = (1 / 3, 2)
#: The cosine between two members' sales by their other keys, such as two stores' by product.
LEAST_LIKENESS = 0.8
#: Another member is as like the newcomer if its cosine is within this.
AS_LIKE = 0.02
#: The chance allowed that a newcomer meets so like a leaver by luck.
MOST_CHANCE = 0.05
#: A fall counts toward that chance if it followed this many weeks, or months, of sales.
RUN_OF_SALES = 6


class Renumbering(NamedTuple):
    old: int
    new: int
    first_period: int


@dataclass(frozen=True)
class Members:
    """The values of one key."""

    #: [members, periods], zero where unknown.
    sales: Floats
    #: [members, sets of the other keys] recent sales.
    mix: sparse.csr_array
    #: [members] whether a date or plan accounts for its end, and for its start.
    is_end_planned: Bools
    is_start_planned: Bools
    calendar: Calendar

    def renumberings(self) -> Iterator[Renumbering]:
        """For a month, after which the old key has stopped selling and the new one has a record."""
        month, periods = self.calendar.window("month"), self.sales.shape[1]
        starts = np.where(self.sales.any(1), (self.sales > 0).argmax(1), -1)
        is_new = (starts >= max(periods - month, self.calendar.half_year)) & ~self.is_start_planned
        for start in np.unique(starts[is_new]):
            newcomers = np.flatnonzero(is_new & (starts == start))
            yield from self._matches(newcomers, int(start))

    def _matches(self, newcomers: Ints, start: int) -> Iterator[Renumbering]:
        cycle = self.calendar.cycle
        # The old key may have ended a period before, or part of the way through the first.
        before = self._by_cycle(start - cycle - self.calendar.half_year, start - cycle)
        usual = before.mean(1) / cycle
        is_steady = (before > 0).mean(1) >= STEADY_SHARE
        floor = FALLEN_SHARE * quantile_of_known(before, np.array([[POOR_QUANTILE]]))[0]
        since = self.sales[:, start:]
        has_fallen = since[:, :cycle].mean(1) * cycle < floor
        has_ended = is_steady & has_fallen & ~since[:, 1:].any(1) & ~self.is_end_planned
        has_ended &= self.sales[:, start - 2 * cycle : start].any(1)
        if not has_ended.any():
            return
        falls = self._falls(start - cycle)
        for new in newcomers:
            likeness = self._directions @ self._directions[[new]].toarray()[0]
            together = since[new].mean() + has_ended * since.mean(1)
            is_like_size = (LIKE_SIZES[0] * usual < together) & (together < LIKE_SIZES[1] * usual)
            is_match = has_ended & is_like_size & (likeness >= LEAST_LIKENESS)
            if not is_match.any():
                continue
            distance = 1 - likeness + AS_LIKE * np.abs(together / usual.clip(1e-9) - 1)
            old = int(np.where(is_match, distance, np.inf).argmin())
            as_like = is_steady & is_like_size & ~has_ended & (likeness >= likeness[old] - AS_LIKE)
            as_deep = (falls <= since[old].mean() / usual[old]).sum(0).mean()
            if as_deep * (as_like.sum() + 1) / is_steady.sum() < MOST_CHANCE:
                yield Renumbering(old, int(new), start)

    def _falls(self, stop: int) -> Floats:
        """[members, weeks or months of the year before] sales as a share of an unbroken run's."""
        year = self._by_cycle(stop - self.calendar.year, stop)
        spells = sliding_window_view(year, min(RUN_OF_SALES + 1, year.shape[1]), axis=1)
        run, following = spells[..., :-1], spells[..., -1]
        return ratio(following, run.mean(2) * run.all(2))

    def _by_cycle(self, first: int, stop: int) -> Floats:
        """Days are added up to weeks."""
        cycle = self.calendar.cycle
        whole = (stop - max(first, 0)) // cycle * cycle
        return np.asarray(
            self.sales[:, stop - whole : stop].reshape(len(self.sales), -1, cycle).sum(2)
        )

    @cached_property
    def _directions(self) -> sparse.csr_array:
        lengths = np.sqrt((self.mix**2).sum(1))
        return sparse.csr_array(sparse.diags_array(1 / lengths.clip(1e-9)) @ self.mix)
