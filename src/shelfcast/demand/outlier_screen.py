"""Quick tests that spare nearly every period the real test for an outlier."""

import numpy as np
from scipy.ndimage import maximum_filter1d

from shelfcast.core import Calendar
from shelfcast.core.arrays import Bools, Floats, Ints, ratio, running_totals

#: Counts this small vary by chance alone. Adding it before taking logs keeps them from being outliers.
SMALL_COUNT = 2
#: A burst stands out from a run in which at least this share of the periods sold.
STEADY_SHARE = 0.75
#: A suspect is this many times its node's typical sale, or that many times less.
LEAST_TIMES = 1.5


class Record:
    """Some nodes' demand, as [nodes, periods]."""

    def __init__(self, demand: Floats, year: int) -> None:
        self._demand, self._year, self._quarter = demand, year, Calendar(year).quarter
        self._logged = np.log(demand + np.float32(SMALL_COUNT))
        sold = demand > 0
        self._sales, self._zeros, self._known = (
            running_totals(each, np.int32) for each in (sold, demand == 0, np.isfinite(demand))
        )
        self._logs = running_totals(np.log(np.where(sold, demand, 1), dtype=float), float)

    def may_spike(self, margin: float) -> Bools:
        """A spike is beyond all but one period of the year before: so beyond all but one quarter's."""
        high, low = (
            self._is_beyond(sign, margin, 1, self._quarter, blocks=4, excused=1) for sign in (1, -1)
        )
        return high & (self._demand > 0) | low & self._may_be_low()

    def may_burst(self, margin: float, burst: int, cycle: int) -> Bools:
        """A burst is beyond nine in ten of the periods of a steady quarter before it."""
        quarter, periods = self._quarter, np.arange(self._demand.shape[1])
        start, stop = (np.maximum(periods - back, 0) for back in (burst + quarter, burst))
        high, low = (
            (counts[:, stop] - counts[:, start]) >= STEADY_SHARE * quarter
            for counts in (self._sales, self._known)
        )
        # Days are first brought to one weekday, so their own values say too little.
        if cycle == 1:
            blocks = min(quarter, 4)
            high &= self._is_beyond(1, margin, burst + 1, quarter // blocks, blocks, excused=2)
            low &= self._is_beyond(-1, margin, burst + 1, quarter // blocks, blocks, excused=2)
        return np.asarray(high & (self._demand > 0) | low & self._may_be_low())

    def stands_out(self, node: Ints, period: Ints, hindsight: int) -> tuple[Bools, Floats]:
        """Whether each is far from its node's typical sale, and that sale.

        It is the geometric mean of the other periods that sold, which one outlier hardly moves.
        """
        start, stop = np.maximum(period - self._year, 0), period + hindsight + 1

        def around(running: Floats) -> Floats:
            return np.asarray(running[node, stop] - running[node, start])

        demand = self._demand[node, period]
        own = np.log(np.where(demand > 0, demand, 1), dtype=float)
        typical = np.exp(ratio(around(self._logs) - own, around(self._sales) - (demand > 0)))
        seldom_zero = around(self._zeros) <= np.maximum(around(self._known) / 8, 2)
        is_high = demand + SMALL_COUNT > LEAST_TIMES * (typical + SMALL_COUNT)
        is_low = LEAST_TIMES * (demand + SMALL_COUNT) < typical + SMALL_COUNT
        return is_high | (is_low & seldom_zero), typical

    def _may_be_low(self) -> Bools:
        """Too many zeros in the year so far rule a low out, whatever hindsight adds."""
        periods = np.arange(self._demand.shape[1])
        zeros = self._zeros[:, periods + 1] - self._zeros[:, np.maximum(periods - self._year, 0)]
        return np.asarray((zeros <= self._year / 3) & np.isfinite(self._demand))

    def _is_beyond(
        self, sign: int, margin: float, nearest: int, width: int, blocks: int, excused: int
    ) -> Bools:
        """Whether it passes the extreme of all but `excused` of the blocks of periods before it."""
        values = np.nan_to_num(sign * self._logged, nan=-np.inf)
        extremes = maximum_filter1d(values, width, 1, mode="nearest", origin=(width - 1) // 2)
        periods, reach = values.shape[1], values - np.float32(margin)
        blocking = np.zeros(values.shape, np.int8)
        for back in range(nearest, min(nearest + blocks * width, periods), width):
            blocking[:, back:] += extremes[:, :-back] >= reach[:, back:]
        return blocking <= excused
