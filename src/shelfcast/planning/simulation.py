"""Which stock policies are replayed over the scored folds, and on what terms."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from shelfcast.forecasting.track_record import Outcomes
from shelfcast.forecasting.training import Folds
from shelfcast.panel import Floats, Ints, mean_of_known
from shelfcast.planning.inventory import Costs, performance
from shelfcast.planning.replenishment import Simulation, order_up_to, top_up
from shelfcast.settings import Scenario, Settings


class Run(NamedTuple):
    policy: str
    scenario: Scenario
    simulation: Simulation

    def figures(self, capacity: Floats) -> dict[str, Floats]:
        """[series] each."""
        ledger, safety_stock, factor = self.simulation
        scenario = self.scenario
        return performance(ledger, scenario.review_period, scenario.lead_time, capacity) | {
            "safety_stock": safety_stock,
            "top_up_factor": np.full(len(capacity), factor),
        }


def replayed_periods(folds: Folds) -> range:
    return range(folds.first_scored + 1, folds.final + 1)


def replayed_series(forecasts: Floats, folds: Folds) -> Ints:
    """Those that were forecast in every scored fold."""
    return np.flatnonzero(np.isfinite(forecasts[folds.published[:-1], :, 0]).all(0))


def capacities(outcomes: Outcomes, folds: Folds, settings: Settings) -> Floats:
    """What each series holds at no cost: the setting, or else its mean demand before the replay."""
    usual = np.nan_to_num(mean_of_known(outcomes.sales[:, : folds.first_scored + 1])).clip(0)
    return usual if settings.capacity is None else np.full_like(usual, settings.capacity)


def replay_policies(
    forecasts: Floats,
    outcomes: Outcomes,
    fair: Outcomes,
    folds: Folds,
    costs: Costs,
    settings: Settings,
) -> Iterator[Run]:
    periods = replayed_periods(folds)
    main = Scenario(review_period=settings.review_period, lead_time=settings.lead_time)
    scenarios = dict.fromkeys([main, *settings.inventory_scenarios])
    for scenario in scenarios:
        simulation = order_up_to(
            forecasts, outcomes, periods, scenario, settings.service_level, fair
        )
        yield Run("order_up_to", scenario, simulation)
    for every in dict.fromkeys(scenario.review_period for scenario in scenarios):
        simulation = top_up(forecasts, outcomes, periods, every, costs)
        yield Run("top_up", Scenario(review_period=every, lead_time=0), simulation)
