"""The one way through the origins. The members, the slow movers and the launches all take it."""

from collections.abc import Sequence
from typing import NamedTuple

from shelfcast.core import Panel
from shelfcast.core.arrays import Bools, Floats
from shelfcast.core.training import TrainingSet


class Fold(NamedTuple):
    """One origin, and what may be known there."""

    data: TrainingSet
    origin: int
    #: Whether effects, statistics and what-ifs are wanted.
    is_explained: bool

    def history(self) -> Panel:
        return self.data.history(self.origin)

    def exposure(self) -> Floats:
        """[series, horizon] the share of its demand that each is expected to sell."""
        return self.data.series.exposure(self.origin, self.data.panel.horizon)

    @property
    def in_scope(self) -> Bools:
        return self.data.series.in_scope[:, self.origin]

    @property
    def is_slow_mover(self) -> Bools:
        return self.data.series.is_slow_mover[:, self.origin]


def folds_of(data: TrainingSet, origins: Sequence[int], explain_at: int | None) -> list[Fold]:
    return [Fold(data, origin, origin == explain_at) for origin in origins]


def every_fold(data: TrainingSet) -> list[Fold]:
    """Oldest first. The last is the real forecast, and only that is explained."""
    return folds_of(data, data.folds.origins, data.folds.final)
