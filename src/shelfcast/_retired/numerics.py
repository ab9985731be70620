"""Small functions and tables that were replaced."""

from typing import Any

import numpy as np
import pandas as pd
import polars as pl
from scipy import stats

from shelfcast.arrays import Floats, Ints, ratio
from shelfcast.backtesting import _training
from shelfcast.core import Calendar
from shelfcast.core._calendar import PERIODS_IN_YEAR
from shelfcast.preparing import _screening

PERIODS_PER_YEAR = dict(PERIODS_IN_YEAR)
SEASON_LENGTH = {grain: Calendar.of(grain).season for grain in PERIODS_IN_YEAR}
CYCLE = {grain: Calendar.of(grain).cycle for grain in PERIODS_IN_YEAR}


def mean_of_known(values: Floats, axis: int = 1, weights: Floats | float = 1.0) -> Floats:
    known = np.isfinite(values) * np.asarray(weights, values.dtype)
    return ratio((np.where(known != 0, values, 0) * known).sum(axis), known.sum(axis))


def stockout_risk(stock: Floats, expected: Floats, rmse: Floats, lead_time: Ints) -> Floats:
    """The chance that demand before the order arrives is more than the stock."""
    return np.asarray(
        stats.norm.sf((stock - expected + 1e-6) / np.maximum(rmse * np.sqrt(lead_time), 1e-9))
    )


def redundant(
    values: Any, nodes: Any = None, labels: Any = (), *, node: str | None = None
) -> dict[str, str]:
    """On pandas, with a series of nodes and a label for each column; or as today."""
    if not isinstance(values, pd.DataFrame):
        return _screening.redundant(values, node or nodes, labels)
    names = [f"column {place}" for place in range(values.shape[1])]
    table = pl.from_pandas(values.set_axis(names, axis=1).assign(node=nodes))
    reasons = _screening.redundant(table, "node", dict(zip(names, labels, strict=True)))
    return {values.columns[names.index(name)]: reason for name, reason in reasons.items()}


class Trading(_training.Trading):
    """From the five arrays of 446fbad, or as today."""

    def __init__(
        self,
        actual: Any = None,
        open_share: Any = None,
        is_listed_open: Any = None,
        is_inactive: Any = None,
        in_scope: Any = None,
        *later: Any,
        **named: Any,
    ) -> None:
        if later:
            super().__init__(
                actual, open_share, is_listed_open, is_inactive, in_scope, *later, **named
            )
            return
        never, always = np.zeros_like(is_inactive), np.ones(is_inactive.shape, np.float32)
        unsaid: dict[str, Any] = {
            "is_stopped": never,
            "is_slow_mover": never,
            "usual_opening": always,
            "cycle": 1,
        }
        super().__init__(
            open_share, is_listed_open, is_inactive, in_scope=in_scope, **unsaid | named
        )
        if actual is not None:
            object.__setattr__(self, "actual", actual)


def keep_compiled_kernels() -> None:
    """The clusters' kernels now come compiled, so there is nothing left to keep."""
