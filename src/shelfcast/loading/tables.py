"""Moves data between DuckDB relations, tables and arrays."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias, get_args, get_type_hints

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from shelfcast.core.arrays import Ints
from shelfcast.runtime.storage import path_of
from shelfcast.settings import Settings

COLUMN_TYPES = {str: pl.String, int: pl.Int64, float: pl.Float64, bool: pl.Boolean, date: pl.Date}
#: By the name of a model, its `ref`, or a query that stands for it.
Inputs: TypeAlias = Mapping[str, DuckDBPyRelation | str]


def only_row(relation: DuckDBPyRelation) -> dict[str, Any]:
    [row] = relation.fetchall()
    return dict(zip(relation.columns, row, strict=True))


def settings_in(relation: DuckDBPyRelation) -> Settings:
    return Settings.model_validate_json(only_row(relation.select("settings"))["settings"])


def folder_in(relation: DuckDBPyRelation) -> Path | None:
    """The folder of inputs, from checked_settings."""
    folder = only_row(relation.select("folder"))["folder"]
    return path_of(folder) if folder else None


def queries_of(inputs: Inputs) -> dict[str, str]:
    return {
        name: each if isinstance(each, str) else each.sql_query() for name, each in inputs.items()
    }


def arrays(relation: DuckDBPyRelation) -> dict[str, NDArray[Any]]:
    """Columns as arrays, with NaN for null numbers."""
    return {column.name: column.to_numpy() for column in relation.pl()}


def forecasters_in(rows: DuckDBPyRelation) -> list[str]:
    return [name for (name,) in rows.select("forecaster").distinct().order("1").fetchall()]


def columns_of(kind: type[NamedTuple]) -> dict[str, Any]:
    return {
        name: COLUMN_TYPES[(get_args(hint) or [hint])[0]]
        for name, hint in get_type_hints(kind).items()
    }


def from_rows(kind: type[NamedTuple], rows: Iterable[NamedTuple]) -> pl.DataFrame:
    """A table whose types come from the annotations, so that it has them even when empty."""
    return pl.DataFrame([tuple(row) for row in rows], columns_of(kind), orient="row")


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


def as_tables(**frames: Iterable[pl.DataFrame]) -> dict[str, pa.Table]:
    """By their names, the frames of each as one table."""
    listed = {name: list(each) for name, each in frames.items()}
    return {
        name: finished(pl.concat(each, how="diagonal_relaxed"))
        for name, each in listed.items()
        if each
    }


def merged(results: Iterable[Mapping[str, pa.Table]]) -> dict[str, pa.Table]:
    by_name = defaultdict(list)
    for name, table in (item for result in results for item in result.items()):
        by_name[name].append(table)
    return {
        name: pa.concat_tables(each, promote_options="permissive") for name, each in by_name.items()
    }


def renumbered(table: pl.DataFrame, series: Ints) -> pl.DataFrame:
    """From each series' place in `series` to its own index."""
    if "series_index" not in table.columns:
        return table
    indices = pl.Series("series_index", series, pl.Int32)
    return table.with_columns(indices.gather(table["series_index"]))
