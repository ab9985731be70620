"""A built warehouse's backtest, run again on its arrays, so that a change is tried in seconds."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import duckdb
import numpy as np
from builds import build, loader_in, write_inputs
from cases import Case

from shelfcast.core import LEVELS, Forecast
from shelfcast.core.training import Group
from shelfcast.forecast.backtest.backtester import Backtester, fit_in_turn
from shelfcast.forecast.ensemble.pipeline import Pipeline
from shelfcast.forecast.ensemble.stacking import Member
from shelfcast.forecast.ensemble.states import states_at
from shelfcast.forecasters.catalogue import running_forecasters

DECILES = np.array(list(LEVELS.values()))[1:-1]


def prepared(case: Case, data: Path, folder: Path) -> Path:
    """Builds as far as the features."""
    write_inputs(case, data, folder)
    build(
        case,
        folder,
        "--select",
        "+forecast",
        "--exclude",
        "forecast",
        "--indirect-selection",
        "empty",
    )
    return folder


class Losses(NamedTuple):
    """Each is [windows], scaled by the naive error of each series."""

    of_median: np.ndarray
    of_mean: np.ndarray
    of_deciles: np.ndarray


class Backtest:
    """All series as one partition, with the warm-up folds scored too."""

    def __init__(self, folder: Path, also: Collection[str] = ()) -> None:
        with duckdb.connect(folder / "warehouse.duckdb", read_only=True) as session:
            loader = loader_in(session)
            names = [*running_forecasters(loader.settings), *also]
            self.backtesters = {name: Backtester.of(name, loader, fit_in_turn) for name in names}
            data = loader.with_promotions()
            self.outcomes, self.unconstrained = loader.outcomes, loader.unconstrained
        self.data = replace(data, folds=replace(data.folds, first_scored=data.folds.origins[0]))
        self.members: dict[str, list[Forecast]] = {}

    def run(self, dropped: Collection[str] = ()) -> list[Forecast]:
        """The ensemble. Each member is fitted the first time."""
        origins = self.data.folds.origins
        for name in self.backtesters.keys() - self.members.keys():
            self.members[name] = self.fitted(name)
        pipeline = Pipeline(
            data=self.data,
            outcomes=self.unconstrained,
            members=[
                Member(name, each.entry, self.members[name])
                for name, each in self.backtesters.items()
                if name not in dropped
            ],
            states=np.array([states_at(self.data, origin) for origin in origins]),
            is_whole=self.outcomes.is_whole() & (self.data.panel.measure != "revenue"),
            extensions=[None] * len(origins),
            launches=None,
        )
        return pipeline.run()

    def fitted(self, name: str) -> list[Forecast]:
        backtester = self.backtesters[name]
        results = backtester.run([Group.of_all(backtester.entry.defaults)], self.data.folds.origins)
        return [each.forecast for each in results]

    def losses(self, forecasts: list[Forecast], counts: np.ndarray | None = None) -> Losses:
        """`counts` is [origins, series]: those to score, if not all."""
        actual, scale = self.outcomes.actual[:-1], self.outcomes.scale[:-1]
        if counts is not None:
            scale = np.where(counts[:-1, :, None], scale, np.nan)
        mean = np.nan_to_num([each.mean for each in forecasts[:-1]])
        quantiles = np.nan_to_num([each.quantiles for each in forecasts[:-1]])
        median = quantiles[..., list(LEVELS).index("p50")]
        over = quantiles[..., 1:-1] - actual[..., None]
        pinball = 2 * (over * ((over > 0) - DECILES)).mean(-1)
        root_squares = np.sqrt(((mean - actual) ** 2).mean(2, keepdims=True))
        misses = (np.abs(median - actual), root_squares, pinball)
        return Losses._make(np.nanmean(each / scale, axis=(1, 2)) for each in misses)
