"""Moves data between DuckDB relations, tables and arrays."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple, get_args, get_type_hints

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from shelfcast.panel import Floats, Ints
from shelfcast.settings import Settings

BATCH_ROWS = 250_000
COLUMN_TYPES = {str: pl.String, int: pl.Int64, float: pl.Float64, bool: pl.Boolean, date: pl.Date}


def only_row(relation: DuckDBPyRelation) -> dict[str, Any]:
    [row] = relation.fetchall()
    return dict(zip(relation.columns, row, strict=True))


def settings_in(relation: DuckDBPyRelation) -> Settings:
    return Settings.model_validate_json(only_row(relation.select("settings"))["settings"])


def arrays(relation: DuckDBPyRelation) -> dict[str, NDArray[Any]]:
    """Columns as arrays, with NaN for null numbers."""
    return {column.name: column.to_numpy() for column in relation.pl()}


def spanning(key: str, indices: Ints) -> str:
    """A filter for the range of these ascending indices."""
    return f"{key} between {indices[0]} and {indices[-1]}" if len(indices) else "false"


def rows_of(
    relation: DuckDBPyRelation, key: str, indices: Ints, columns: Sequence[str]
) -> Iterator[tuple[Ints, list[NDArray[Any]]]]:
    """Streams the rows whose `key` is among the ascending `indices`: its place there, and columns."""
    rows = relation.filter(spanning(key, indices)).select(", ".join([key, *columns]))
    for batch in rows.to_arrow_reader(BATCH_ROWS):
        keys, *values = (column.to_numpy(zero_copy_only=False) for column in batch.columns)
        if indices[-1] - indices[0] + 1 == len(indices):
            yield keys - indices[0], values
        else:
            places = np.searchsorted(indices, keys)
            is_wanted = indices[places] == keys
            yield places[is_wanted], [each[is_wanted] for each in values]


def step_grid(rows: DuckDBPyRelation, series: Ints, steps: int, columns: list[str]) -> Floats:
    """[series, steps, columns] from rows with a series_index and a horizon; NaN where none."""
    grid = np.full((len(series), steps, len(columns)), np.nan, np.float32)
    inside = rows.filter(f"horizon <= {steps}")
    for own, (step, *values) in rows_of(inside, "series_index", series, ["horizon", *columns]):
        grid[own, step - 1] = np.stack(values, axis=1)
    return grid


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
