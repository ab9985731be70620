"""Turns a table of nodes and periods into a dense array."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from shelfcast.core.arrays import Floats
from shelfcast.loading.query import Query


def cube(rows: Query, columns: Sequence[str], nodes: pl.DataFrame, periods: int) -> Floats:
    """[nodes, periods, columns], NaN where there is no row. Streamed, so it is held once."""
    values = np.full((len(nodes), periods, len(columns)), np.nan, np.float32)
    if columns:
        _fill(values, rows, columns, nodes)
    return values


def grid(rows: Query, column: str, nodes: pl.DataFrame, periods: int, usual: float) -> Floats:
    """[nodes, periods], NaN before a node's first period. Most rows are `usual`, and are not read."""
    has_begun = np.arange(periods) >= nodes["first_index"].to_numpy()[:, None]
    values = np.where(has_begun, np.float32(usual), np.float32(np.nan))
    unusual = rows.where(f"({column})::float is distinct from {usual}")
    _fill(values[..., None], unusual, [column], nodes)
    return values


def _fill(values: Floats, rows: Query, columns: Sequence[str], nodes: pl.DataFrame) -> None:
    inside = rows.where(f"period_index < {values.shape[1]}")
    wanted = ["period_index", *(f"coalesce(({column})::float, 'nan')" for column in columns)]
    indices = nodes["node_index"].to_numpy()
    for own, (period, *found) in inside.batches("node_index", indices, wanted):
        values[own, period] = np.stack(found).T
