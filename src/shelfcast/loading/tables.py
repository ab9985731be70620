"""Moves data between DuckDB relations, tables and arrays."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any, NamedTuple, get_args, get_type_hints

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from shelfcast.core.arrays import Ints
from shelfcast.settings import Settings

COLUMN_TYPES = {str: pl.String, int: pl.Int64, float: pl.Float64, bool: pl.Boolean, date: pl.Date}


def only_row(relation: DuckDBPyRelation) -> dict[str, Any]:
    [row] = relation.fetchall()
    return dict(zip(relation.columns, row, strict=True))


def settings_in(relation: DuckDBPyRelation) -> Settings:
    return Settings.model_validate_json(only_row(relation.select("settings"))["settings"])


def queries_in(named: DuckDBPyRelation) -> dict[str, str]:
    """From the row of the `named_relations` macro, a query of each relation by its model's name."""
    return {
        name: f"select * from {at}" for name, at in only_row(named).items() if name != "settings"
    }


def arrays(relation: DuckDBPyRelation) -> dict[str, NDArray[Any]]:
    """Columns as arrays, with NaN for null numbers."""
    return {column.name: column.to_numpy() for column in relation.pl()}


def forecasters_in(rows: DuckDBPyRelation) -> list[str]:
    return [name for (name,) in rows.select("forecaster").distinct().order("1").fetchall()]


def from_rows(kind: type[NamedTuple], rows: Iterable[NamedTuple]) -> pl.DataFrame:
    """A table whose types come from the annotations, so that it has them even when empty."""
    schema = {
        name: COLUMN_TYPES[(get_args(hint) or [hint])[0]]
        for name, hint in get_type_hints(kind).items()
    }
    return pl.DataFrame([tuple(row) for row in rows], schema, orient="row")


def from_arrays(columns: Mapping[str, NDArray[Any]], **constants: str | int) -> pl.DataFrame:
    """A row for each element of arrays of one size."""
    table = pl.DataFrame({name: np.ravel(values) for name, values in columns.items()})
    return table.with_columns(pl.lit(value).alias(name) for name, value in constants.items())


def from_cells(grids: Mapping[str, NDArray[Any]], **constants: str | int) -> pl.DataFrame:
    """A row for each cell of [series, horizon] grids at which the first grid is not NaN."""
    series, step = np.nonzero(np.isfinite(next(iter(grids.values()))))
    cells = {"series_index": series.astype(np.int32), "horizon": (step + 1).astype(np.int32)}
    values = {name: grid[series, step] for name, grid in grids.items()}
    return from_arrays(cells | values, **constants)


def layers(names: Iterable[str], values: NDArray[Any]) -> dict[str, NDArray[Any]]:
    """Names the slices along the last axis."""
    return dict(zip(names, np.moveaxis(values, -1, 0), strict=True))


def finished(table: pl.DataFrame) -> pa.Table:
    """What a Python model returns. NaN becomes null."""
    return table.fill_nan(None).to_arrow()


def stack(**kinds: Iterable[pl.DataFrame]) -> pa.Table:
    """A Python model returns one table; SQL splits it again by `kind`."""
    tables = (
        finished(table.with_columns(kind=pl.lit(kind)).select("kind", *table.columns))
        for kind, group in kinds.items()
        for table in group
    )
    return pa.concat_tables(tables, promote_options="permissive")


def named(table: pa.Table, forecaster: str) -> pa.Table:
    return table.add_column(0, "forecaster", pa.repeat(forecaster, len(table)))


def renumbered(table: pl.DataFrame, series: Ints) -> pl.DataFrame:
    """From each series' place in `series` to its own index."""
    if "series_index" not in table.columns:
        return table
    indices = pl.Series("series_index", series, pl.Int32)
    return table.with_columns(indices.gather(table["series_index"]))
