"""The terms on which each series is ordered."""

from collections.abc import Iterator
from typing import NamedTuple, Self

import numpy as np

from shelfcast.arrays import Bools, Floats, Ints

#: Less than this above a whole unit is rounding noise, and is not worth another unit.
NEGLIGIBLE_UNITS = 0.01
#: Series times periods in one draw of paths, which keeps its arrays within the processor's cache.
CELLS_PER_DRAW = 1_000


class Terms(NamedTuple):
    """[series] each."""

    lead_time: Ints
    pack_size: Floats
    min_order: Floats
    #: NaN asks for the least expected cost.
    service_level: Floats
    shortage_cost: Floats
    holding_cost: Floats
    capacity: Floats
    #: What a unit that is never sold costs.
    write_off: Floats
    #: The periods in which it will still be on sale; infinite if it has no last day.
    periods_left: Floats

    @property
    def is_by_cost(self) -> Bools:
        return np.isnan(self.service_level)

    def take(self, series: Ints) -> Self:
        return self._replace(**{name: each[series] for name, each in self._asdict().items()})

    def alike(self, least_periods: int) -> Iterator[tuple[int, Ints]]:
        """Small batches of series with one lead time and one kind of target, each with that time."""
        kinds = 2 * self.lead_time + self.is_by_cost
        for kind in np.unique(kinds):
            series, lead_time = np.flatnonzero(kinds == kind), int(kind // 2)
            size = CELLS_PER_DRAW // (least_periods + lead_time) + 1
            for start in range(0, len(series), size):
                yield lead_time, series[start : start + size]

    def lots_around(self, needed: Floats) -> tuple[Floats, Floats]:
        """The largest order that the supplier takes below each need, and the smallest that meets it."""
        units = np.ceil(np.maximum(needed - NEGLIGIBLE_UNITS, 0))
        packs = np.ceil(np.maximum(units, self.min_order) / self.pack_size)
        enough = np.where(units > 0, packs * self.pack_size, 0)
        fewer = np.where(enough > units, enough - self.pack_size, enough)
        return np.where(fewer >= self.min_order, fewer, 0), enough
