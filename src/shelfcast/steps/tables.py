"""Moves data between DuckDB relations, Arrow tables and Python."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any, NamedTuple, get_args, get_type_hints

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from shelfcast.settings import Settings

ARROW_TYPES = {
    str: pa.string(),
    int: pa.int64(),
    float: pa.float64(),
    bool: pa.bool_(),
    date: pa.date32(),
}


def only_row(relation: DuckDBPyRelation) -> dict[str, Any]:
    [row] = relation.fetchall()
    return dict(zip(relation.columns, row, strict=True))


def settings_in(relation: DuckDBPyRelation) -> Settings:
    return Settings.model_validate_json(only_row(relation.select("settings"))["settings"])


def arrays(relation: DuckDBPyRelation) -> dict[str, NDArray[Any]]:
    """Columns as arrays, with NaN for null numbers."""
    table = relation.to_arrow_table()
    return {name: table[name].to_numpy() for name in table.column_names}


def from_rows(kind: type[NamedTuple], rows: Iterable[NamedTuple]) -> pa.Table:
    """A table whose types come from the annotations, so that it has them even when empty."""
    hints = get_type_hints(kind)
    columns = list(zip(*rows, strict=True)) or [()] * len(hints)
    return pa.table(
        {
            name: pa.array(column, ARROW_TYPES[(get_args(hint) or [hint])[0]], from_pandas=True)
            for (name, hint), column in zip(hints.items(), columns, strict=True)
        }
    )


def from_arrays(columns: Mapping[str, Any]) -> pa.Table:
    """A table from arrays and scalars that broadcast together. NaN becomes null."""
    rows = max(np.size(value) for value in columns.values() if np.ndim(value))
    return pa.table(
        {
            name: pa.array(np.ravel(value), from_pandas=True)
            if np.ndim(value)
            else pa.repeat(value, rows)
            for name, value in columns.items()
        }
    )


def stack(**kinds: Iterable[pa.Table]) -> pa.Table:
    """A Python model returns one table; SQL splits it again by `kind`."""
    tables = [
        table.add_column(0, "kind", pa.repeat(kind, len(table)))
        for kind, group in kinds.items()
        for table in group
    ]
    return pa.concat_tables(tables, promote_options="permissive")


def from_cells(grids: Mapping[str, NDArray[Any]], **constants: object) -> pa.Table:
    """A row for each cell of [series, horizon] grids at which the first grid is not NaN."""
    series, step = np.nonzero(np.isfinite(next(iter(grids.values()))))
    cells = {"series_index": series.astype(np.int32), "horizon": (step + 1).astype(np.int32)}
    return from_arrays(
        {**constants, **cells, **{name: grid[series, step] for name, grid in grids.items()}}
    )
