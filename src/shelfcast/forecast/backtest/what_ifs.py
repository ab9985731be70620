"""From what a fit makes of a scenario to the sales of each node, under it and under the plan."""

from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from shelfcast.core.arrays import Bools, Floats, Ints
from shelfcast.core.panel import WhatIfs
from shelfcast.core.training import TrainingSet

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
