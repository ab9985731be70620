"""What every forecaster takes and gives."""

from typing import Protocol

from shelfcast.core import Forecast, Panel, Statistic
from shelfcast.core.arrays import SEED
from shelfcast.core.training import Params
from shelfcast.settings import Parallelism

__all__ = ["SEED", "Fitted", "Forecast", "Forecaster", "Parallelism", "Params", "Statistic"]


class Fitted(Protocol):
    def __call__(self, history: Panel, explain: bool) -> Forecast:
        """A trained learner's forecast for any nodes, which it need not have been trained on."""


class Forecaster(Protocol):
    def __call__(self, history: Panel, params: Params, explain: bool) -> Forecast:
        """Forecast demand for the periods after `history`.

        Every node in it has sold something.
        Effects, statistics and what-ifs are wanted only when `explain` is set.
        """
