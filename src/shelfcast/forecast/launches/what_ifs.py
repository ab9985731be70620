"""Scenarios for the planned series. No member forecasts those, so the launches' own effects are used."""

from dataclasses import replace

import numpy as np

from shelfcast.core import Forecast
from shelfcast.core.arrays import Floats, Ints, ratio
from shelfcast.core.training import TrainingSet
from shelfcast.forecast.backtest.what_ifs import Tried, as_sales
from shelfcast.forecast.launches.context import PlanEffects, context_of
from shelfcast.forecast.launches.facts import Launches
from shelfcast.forecasters.shared.plans import tame_plans


def planned_what_ifs(forecast: Forecast, launches: Launches, leaves: TrainingSet) -> Tried | None:
    """`forecast` is the real one. `leaves` holds what the plans were given for, and the what-ifs."""
    standing = launches.standing(launches.data.folds.final)
    if not standing.is_planned.any():
        return None
    planned, effects = np.flatnonzero(standing.is_planned), context_of(standing).effects
    return tried_on(leaves, planned, forecast.mean[planned], effects, launches.facts.category)


def tried_on(
    leaves: TrainingSet, planned: Ints, mean: Floats, effects: PlanEffects, category: Ints
) -> Tried:
    """`mean` is [planned, steps] their sales under the plan."""
    origin, horizon, what_ifs = leaves.folds.final, leaves.panel.horizon, leaves.panel.what_ifs
    assert what_ifs is not None
    what_ifs = what_ifs.take(np.isin(leaves.series_of_node[what_ifs.node], planned))
    taming = tame_plans(replace(leaves.history(origin), what_ifs=what_ifs))
    series = leaves.series_of_node[what_ifs.node]
    changes = taming.history.what_if_changes(effects.names)
    factors = effects.of(changes, category[series]) * taming.what_if_factors
    sales = mean[np.searchsorted(planned, series), :horizon]
    demand = ratio(sales, leaves.nodes.take(what_ifs.node).exposure(origin, horizon), 0)
    return as_sales(leaves, what_ifs, demand, factors, taming.far_what_ifs)
