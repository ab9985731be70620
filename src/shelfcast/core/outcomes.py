"""Forecasts from every origin, beside what happened."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from shelfcast.core.arrays import Bools, Floats, Ints, mean_of_known, ratio


@dataclass(frozen=True)
class Outcomes:
    """Actuals, laid out as forecasts are: [origins, series, horizon]."""

    sales: Floats
    origins: list[int]
    horizon: int
    #: Periods in a year, and the lag of the naive forecast that scales errors.
    year: int
    lag: int
    #: Replaces the actuals read from `sales`, where only some of those were forecast.
    given_actual: Floats | None = None
    #: [periods] each over their mean length, where they are fiscal ones.
    lengths: Floats | float = 1

    @cached_property
    def periods(self) -> Ints:
        """[origins, horizon] the period that each forecast is for."""
        return np.add.outer(self.origins, np.arange(1, self.horizon + 1))

    @cached_property
    def actual(self) -> Floats:
        if self.given_actual is not None:
            return self.given_actual
        last = self.sales.shape[1] - 1
        sold = np.where(self.periods <= last, self.sales[:, self.periods.clip(max=last)], np.nan)
        return sold.transpose(1, 0, 2)

    @property
    def rates(self) -> Floats:
        """The sales in periods of one length, whose differences are then noise."""
        return self.sales / self.lengths

    @cached_property
    def scale(self) -> Floats:
        """[origins, series, 1] the naive error up to each origin, as in MASE; NaN if none."""
        return self._naive_error(1)

    @cached_property
    def root_square_scale(self) -> Floats:
        return self._naive_error(2)

    def take(self, series: Ints) -> Self:
        given = None if self.given_actual is None else self.given_actual[:, series]
        return replace(self, sales=self.sales[series], given_actual=given)

    def known_by(self, origin: int) -> Bools:
        """[origins, 1, horizon] which forecasts had met their actual by then."""
        return (self.periods <= origin)[:, None]

    def scaled_errors(self, forecasts: Floats) -> Floats:
        return ratio(forecasts - self.actual, self.scale)

    def recent(self, origin: int) -> Floats:
        return self.sales[:, max(origin + 1 - self.year, 0) : origin + 1]

    def relevance(self, fold: int, history_power: float) -> Floats:
        """[earlier origins] how far each still speaks for the forecast made at `fold`.

        Older ones count less, and so do those that had much less history to learn from.
        """
        history = np.array(self.origins[: fold + 1]) + 1
        years_ago = (history[-1] - history[:-1]) / self.year
        return np.asarray(
            0.5**years_ago * (history[:-1] / history[-1]) ** history_power, np.float32
        )

    def is_whole(self) -> Bools:
        """[origins, series] whether each had sold only whole numbers by then.

        One that had sold nothing is taken to be like the others.
        """
        is_whole, has_sold = (
            ~self._by_each_origin(self.sales > np.floor(self.sales)),
            self._by_each_origin(self.sales > 0),
        )
        return np.asarray(is_whole & (has_sold | is_whole.all(1, keepdims=True)))

    def _by_each_origin(self, happens: Bools) -> Bools:
        """[origins, series] whether it had happened yet, from [series, periods]."""
        first = np.where(happens.any(1), happens.argmax(1), happens.shape[1])
        return np.asarray(np.array(self.origins)[:, None] >= first)

    def _naive_error(self, power: int) -> Floats:
        steps = np.abs(self.sales[:, self.lag :] - self.sales[:, : -self.lag]) ** power
        means = [
            mean_of_known(steps[:, : max(origin + 1 - self.lag, 0)]) for origin in self.origins
        ]
        errors = np.array(means).reshape(len(self.origins), len(self.sales), 1) ** (1 / power)
        return np.where(errors > 0, errors, np.nan)
