"""What the linear model is fitted to, and the weighted means that all its steps take."""

from typing import NamedTuple, Self

import numpy as np
from scipy.signal import lfilter

from shelfcast.core import Panel
from shelfcast.core.arrays import Floats, mean_of_known, ratio
from shelfcast.forecasters.shared.transform import to_log


class Sample(NamedTuple):
    """Arrays are [nodes, periods]."""

    history: Panel
    #: [nodes, 1] each node's mean demand.
    scale: Floats
    #: The log of demand over that; 0 where it is unknown.
    target: Floats
    #: 1 where demand is known, else 0.
    known: Floats
    #: The same, falling with age.
    recency: Floats

    @classmethod
    def of(cls, history: Panel, half_life_years: float) -> Self:
        scale = mean_of_known(history.demand)[:, None]
        known = np.isfinite(history.demand).astype(np.float32)
        target = np.nan_to_num(to_log(history.demand, scale))
        return cls(history, scale, target, known, known * history.fading(half_life_years))

    @property
    def week(self) -> float:
        """Periods in a week. A month counts as two weeks, as a level cannot be followed faster."""
        return max(self.history.periods_in.week, 0.5)


def weighted_mean(values: Floats, weights: Floats) -> Floats:
    """[nodes, 1]"""
    return ratio((values * weights).sum(1), weights.sum(1), 0)[:, None]


def decayed_sum(values: Floats, half_life: float) -> Floats:
    return np.asarray(lfilter([1], [1, -(0.5 ** (1 / half_life))], values), np.float32)
