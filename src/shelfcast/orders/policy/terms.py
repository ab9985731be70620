"""The terms on which each series is ordered."""

from collections.abc import Iterator
from typing import NamedTuple, Self

import numpy as np

from shelfcast.core.arrays import Bools, Floats, Ints

#: Less than this above a whole pack is rounding noise, and is not worth another pack.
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
    #: What is always to stay on the shelf, and the most that it may hold just after a delivery.
    min_stock: Floats
    max_stock: Floats
    is_reordered: Bools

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
        rounded, smallest = (in_packs(each, self.pack_size) for each in (needed, self.min_order))
        enough = np.where(rounded > 0, np.maximum(rounded, smallest), 0)
        fewer = np.where(enough > needed + NEGLIGIBLE_UNITS, enough - self.pack_size, enough)
        return np.where(fewer >= smallest, fewer, 0), enough


def in_packs(units: Floats, pack_size: Floats) -> Floats:
    """Rounded up."""
    noise = np.minimum(NEGLIGIBLE_UNITS, pack_size / 10)
    return np.asarray(np.ceil(np.maximum(units - noise, 0) / pack_size) * pack_size)
