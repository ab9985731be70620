"""From the members' forecasts to the ensemble's: the stages, in their order.

A stage takes the forecast at every origin, oldest first, and returns it. The first is given a blank
one. What the pipeline makes is added up by `tally`, and ordered from by `shelfcast.orders`.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from shelfcast.core import EFFECTS, Forecast
from shelfcast.core.arrays import Bools, Floats, Ints
from shelfcast.core.outcomes import Outcomes
from shelfcast.core.training import TrainingSet
from shelfcast.errors import unknown
from shelfcast.forecast.backtest.backtester import FitRecord, Fitter, fit_in_turn
from shelfcast.forecast.ensemble.calibration import calibrate
from shelfcast.forecast.ensemble.dispersion import unsteadiness_of
from shelfcast.forecast.ensemble.extension import extend
from shelfcast.forecast.ensemble.silences import after_silences
from shelfcast.forecast.ensemble.slow_movers import with_slow_movers
from shelfcast.forecast.ensemble.stacking import Member, stack
from shelfcast.forecast.launches.facts import Launches
from shelfcast.forecast.launches.overlay import with_launches

Stage = Callable[[list[Forecast]], list[Forecast]]


@dataclass(frozen=True)
class Pipeline:
    """For one partition of series. Lists have an item for each origin, and arrays are [origins, series]."""

    #: The series without their features, as far ahead as the orders look.
    data: TrainingSet
    #: What would have sold without stock-outs, surprise closures and outliers. Every stage learns from it.
    outcomes: Outcomes
    members: Sequence[Member]
    states: Ints
    is_whole: Bools
    #: None at an origin from which no order looks past the horizon.
    extensions: Sequence[Forecast | None]
    #: None if no series is planned or young at any origin.
    launches: Launches | None
    #: The stages add to it the fits that failed.
    log: list[FitRecord] = field(default_factory=list)
    #: How the slow movers are forecast. A build's keeps each fold for the next.
    fitter: Fitter = fit_in_turn

    def stages(self) -> dict[str, Stage]:
        data, outcomes, horizon = self.data, self.outcomes, self.outcomes.horizon
        is_slow = data.series.is_slow_mover[:, outcomes.origins].T
        steps = [horizon if extension is None else extension.steps for extension in self.extensions]
        return {
            "stack": lambda each: stack(each, self.members, self.states, is_slow, outcomes),
            "extend": lambda each: extend(each, self.extensions, horizon),
            "slow_movers": lambda each: with_slow_movers(each, data, steps, self.log, self.fitter),
            "silences": lambda each: after_silences(each, data, self.states, outcomes),
            "launches": lambda each: with_launches(each, self.launches, outcomes),
            "calibrate": self.calibrated,
        }

    def run(self, without: Collection[str] = ()) -> list[Forecast]:
        stages = self.stages()
        if strays := set(without) - set(stages):
            raise ValueError(unknown("a stage", min(strays), stages))
        forecasts = self._blank()
        for name, stage in stages.items():
            if name not in without:
                forecasts = stage(forecasts)
        return forecasts

    def calibrated(self, forecasts: list[Forecast], *, only_final: bool = False) -> list[Forecast]:
        """The last stage, which is the only one that a member goes through."""
        folds = self.data.folds
        folds = replace(folds, first_scored=folds.final) if only_final else folds
        return calibrate(forecasts, self.outcomes, folds, self.is_whole, self._unsteadiness)

    @cached_property
    def _unsteadiness(self) -> Floats:
        return unsteadiness_of(replace(self.outcomes, horizon=self.data.panel.horizon))

    def _blank(self) -> list[Forecast]:
        blank = Forecast.unknown(self.data.series_count, self.data.panel.horizon)
        effects = np.full(
            (self.data.series_count, self.outcomes.horizon, len(EFFECTS)), np.nan, np.float32
        )
        return [*[blank] * (len(self.outcomes.origins) - 1), replace(blank, effects=effects)]
