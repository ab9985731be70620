"""From what a fit makes of a scenario to the sales of each node, under it and under the plan."""

from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from shelfcast.arrays import Bools, Floats, Ints, ratio
from shelfcast.forecasters.shared.plans import tame_plans
from shelfcast.forecasting.launches import PlanEffects, Planned
from shelfcast.forecasting.training import TrainingSet
from shelfcast.panel import WhatIfs

OPENING = "opening__share"


class Tried(NamedTuple):
    #: [rows]
    scenario: Ints
    node: Ints
    #: [rows, horizon]
    under_plan: Floats
    under_scenario: Floats
    #: Whether a plan there was beyond what the past can speak for.
    is_far: Bools

    @classmethod
    def nothing(cls) -> Self:
        rows, cells = np.empty(0, int), np.empty((0, 1), np.float32)
        return cls(rows, rows, cells, cells, cells > 0)


def as_sales(
    data: TrainingSet, what_ifs: WhatIfs, demand: Floats, factors: Floats, is_far: Bools
) -> Tried:
    """`demand` is [rows, horizon] under the plan, as if open throughout. A scenario may also close."""
    origin, horizon, node = data.folds.final, data.panel.horizon, what_ifs.node
    trading, open_share = data.nodes.take(node), data.nodes.open_share[node]
    open_share[:, origin + 1 : origin + 1 + horizon] = what_ifs.target.column(OPENING)
    under_plan = demand * trading.exposure(origin, horizon)
    under_scenario = (
        demand * factors * replace(trading, open_share=open_share).exposure(origin, horizon)
    )
    return Tried(what_ifs.scenario, node, under_plan, under_scenario, is_far)


def of_planned(
    data: TrainingSet, what_ifs: WhatIfs, planned: Planned, effects: PlanEffects, category: Ints
) -> Tried:
    """No member forecasts a series that has not sold, so the launches' own effects of plans are used."""
    origin, horizon = data.folds.final, data.panel.horizon
    what_ifs = what_ifs.take(np.isin(data.series_of_node[what_ifs.node], planned.series))
    taming = tame_plans(replace(data.history(origin), what_ifs=what_ifs))
    history, series = taming.history, data.series_of_node[what_ifs.node]
    changes = history.what_if_changes(effects.names)
    factors = effects.of(changes, category[series]) * taming.what_if_factors
    sales = planned.mean[np.searchsorted(planned.series, series), :horizon]
    demand = ratio(sales, data.nodes.take(what_ifs.node).exposure(origin, horizon), 0)
    return as_sales(data, what_ifs, demand, factors, taming.far_what_ifs)
