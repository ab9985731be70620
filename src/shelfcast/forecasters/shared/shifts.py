"""A step up or down in a node's level that has lasted, and that smoothing would be slow to follow."""

from typing import NamedTuple

import numpy as np

from shelfcast.core import Panel
from shelfcast.core.arrays import Bools, Floats, Ints, mean_of_known, ratio
from shelfcast.forecasters.shared.transform import OFFSET
from shelfcast.settings import Grain

#: In periods: how long a step must have lasted.
SHORTEST: dict[Grain, int] = {"day": 15, "week": 4, "month": 2}
LEAST_SIZE = np.log(1.2)
#: In multiples of how far the node's level has moved over such a span before.
LEAST_EVIDENCE = 4.5
LEAST_NOISE = 0.01


class Shifts(NamedTuple):
    """[nodes] the first period at the new level, and the step on the log scale. Both are 0 for none."""

    start: Ints
    size: Floats

    def since(self, periods: int) -> Bools:
        """[nodes, periods] the periods that still speak for the level."""
        return np.arange(periods) >= self.start[:, None]

    def levels(self, values: Floats, history: Panel) -> tuple[Floats, Floats]:
        """[nodes] the means of `values` over the quarter before the shift, and ever since."""
        is_since = self.since(values.shape[1])
        is_earlier = np.isfinite(values) & ~is_since
        periods_to_go = is_earlier[:, ::-1].cumsum(1)[:, ::-1]
        is_before = is_earlier & (periods_to_go <= history.periods_in.window("quarter"))
        return (
            mean_of_known(np.where(is_before, values, np.nan)),
            mean_of_known(np.where(is_since, values, np.nan)),
        )


def shifts_in(demand: Floats, history: Panel) -> Shifts:
    usual = mean_of_known(demand[:, -history.year :])[:, None]
    return find_shifts(np.log(ratio(demand, usual) + OFFSET), history)


def find_shifts(logged: Floats, history: Panel, longest: int | None = None) -> Shifts:
    """`logged` is [nodes, periods] with the calendar taken out, NaN where unknown.

    A step is looked for in the last half year, or in the `longest` last periods.
    """
    year, shortest = history.year, SHORTEST[history.grain]
    longest = longest or history.periods_in.half_year
    span = max(2 * year, longest)
    record = _Record(logged, span, baseline=history.periods_in.window("quarter"))
    lengths = np.arange(1, longest + 1)[None]
    steps = np.nan_to_num(record.step(0, lengths))
    length = 1 + (np.abs(steps) / record.chance_spread(lengths)).argmax(1, keepdims=True)
    size = np.take_along_axis(steps, length - 1, 1)

    # The same step at earlier times shows how far the level wanders by itself.
    ago = np.arange(span)[None]
    earlier = np.where(ago >= length, record.step(ago, length), np.nan)
    wandering = np.sqrt(mean_of_known(earlier**2))[:, None]
    jumps = np.where(ago[:, 1:] == length, np.nan, np.diff(record.values))[:, :year]
    noise = np.sqrt(mean_of_known(jumps**2) / 2)[:, None] * record.chance_spread(length)
    threshold = LEAST_EVIDENCE * (np.fmax(wandering, noise) + LEAST_NOISE)
    is_clear = np.abs(size) > np.maximum(LEAST_SIZE, threshold)

    is_season = earlier[:, [year]] * np.sign(size) > np.abs(size) / 2
    newest = record.mean(0, max(shortest // 2, 1)) - record.mean(length, record.baseline)
    still_holds = newest * np.sign(size) > np.abs(size) / 2
    is_shift = is_clear & still_holds & (length >= shortest) & ~is_season
    start = np.take_along_axis(record.periods, length - 1, 1)
    return Shifts((start * is_shift)[:, 0], (size * is_shift)[:, 0].astype(np.float32))


class _Record:
    """Each node's known periods alone, newest first, so that a closure leaves no hole."""

    def __init__(self, logged: Floats, length: int, baseline: int) -> None:
        padded = np.pad(logged[:, ::-1], ((0, 0), (0, length)), constant_values=np.nan)
        places = np.argsort(np.isnan(padded), axis=1, kind="stable")[:, :length]
        self.baseline = baseline
        self.periods = logged.shape[1] - 1 - places
        self.values = np.take_along_axis(padded, places, 1)
        self._sums = np.pad(
            self.values.cumsum(1), ((0, 0), (1, 1)), constant_values=((0, 0), (0, np.nan))
        )

    def mean(self, ago: Ints | int, count: Ints | int) -> Floats:
        """Of the `count` periods that ended `ago`; NaN if the record is shorter."""
        last = self._sums.shape[1] - 1
        near, far = (
            np.take_along_axis(self._sums, np.atleast_2d(np.minimum(place, last)), 1)
            for place in (ago, ago + count)
        )
        return np.asarray((far - near) / count, np.float32)

    def step(self, ago: Ints | int, count: Ints) -> Floats:
        """That mean, less the mean of the baseline before it."""
        return self.mean(ago, count) - self.mean(ago + count, self.baseline)

    def chance_spread(self, count: Ints) -> Floats:
        """The standard deviation of a step, if each period had one of 1."""
        return np.asarray(np.sqrt(1 / count + 1 / self.baseline))
