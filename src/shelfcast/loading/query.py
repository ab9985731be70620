"""Reads the rows of some series or nodes, without holding the rest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection
from numpy.typing import NDArray

from shelfcast.core.arrays import Floats, Ints

BATCH_ROWS = 60_000


@dataclass(frozen=True)
class Query:
    """SQL that is bound only when it is run. A relation is bound again by each filter on it, and
    belongs to one connection, where each partition has its own."""

    session: DuckDBPyConnection
    text: str

    def where(self, condition: str) -> Self:
        return type(self)(self.session, f"select * from ({self.text}) where {condition}")

    def frame(self, key: str, indices: Ints, order: str | None = None) -> pl.DataFrame:
        """The rows whose `key` is among the ascending `indices`."""
        query = f"select * from {self._among(key, indices)} order by {order or key}"
        return pl.DataFrame(self.session.sql(query).pl())

    def batches(
        self, key: str, indices: Ints, columns: Sequence[str]
    ) -> Iterator[tuple[Ints, list[NDArray[Any]]]]:
        """Streams those rows: the place of each one's key in `indices`, and the columns."""
        if not len(indices):
            return
        places = np.zeros(indices[-1] - indices[0] + 1, int)
        places[indices - indices[0]] = np.arange(len(indices))
        query = f"select {', '.join([key, *columns])} from {self._among(key, indices)}"
        for batch in self.session.sql(query).to_arrow_reader(BATCH_ROWS):
            keys, *values = (column.to_numpy(zero_copy_only=False) for column in batch.columns)
            yield places[keys - indices[0]], values

    def by_step(self, series: Ints, steps: int, columns: list[str]) -> Floats:
        """[series, steps, columns] from rows with a series_index and a horizon; NaN where none."""
        grid = np.full((len(series), steps, len(columns)), np.nan, np.float32)
        inside = self.where(f"horizon <= {steps}")
        for own, (step, *values) in inside.batches("series_index", series, ["horizon", *columns]):
            grid[own, step - 1] = np.stack(values, axis=1)
        return grid

    def _among(self, key: str, indices: Ints) -> str:
        if not len(indices):
            return f"({self.text}) where false"
        # The range lets DuckDB skip most of a table that is in that order.
        in_range = f"({self.text}) where {key} between {indices[0]} and {indices[-1]}"
        if indices[-1] - indices[0] + 1 == len(indices):
            return in_range
        self.session.register("wanted_indices", pa.table({"wanted": indices.astype(np.int32)}))
        return f"{in_range} and {key} in (select wanted from wanted_indices)"
