"""A Python model returns one table. One that has several writes them beside itself, and returns their list."""

import glob
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, Self

import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.loading.tables import finished, from_rows
from shelfcast.runtime.sql import identifier, transaction
from shelfcast.runtime.work_folder import Tables

Columns = dict[str, pl.DataType | type[pl.DataType]]


def typed(kind: type[pl.DataType], *names: str) -> Columns:
    """Columns of one type. A text may hold several names."""
    return dict.fromkeys(" ".join(names).split(), kind)


class Layout(NamedTuple):
    """A model's schema, and the columns of each of its tables."""

    schema: str
    tables: Mapping[str, Columns]

    def query(self, table: str) -> str:
        return f"select * from {self.schema}.{table}"


class Listed(NamedTuple):
    name: str | None
    #: What a user has to correct. The stop_on_problem macro fails the model with it.
    problem: str | None


class Outputs:
    """It has a connection of its own, so that what it has written can be read before dbt commits."""

    def __init__(self, session: DuckDBPyConnection) -> None:
        self.session, self._schema = session.cursor(), ""
        self._listed = list[Listed]()

    @contextmanager
    def replacing(self, layout: Layout) -> Iterator[Self]:
        """Those tables start empty, and all change together."""
        self._schema = layout.schema
        with transaction(self.session):
            for name, columns in layout.tables.items():
                self.session.register("empty_rows", pl.DataFrame(schema=columns).to_arrow())
                self.session.execute(
                    f"create or replace table {layout.schema}.{name} as from empty_rows"
                )
            yield self
        self._listed += [Listed(f"{layout.schema}.{name}", None) for name in layout.tables]

    def create(self, table: str, query: str) -> None:
        self.session.execute(f"create or replace table {table} as {query}")
        self._listed.append(Listed(table, None))

    def add(self, *results: Tables) -> None:
        self.add_each(results)

    def add_each(self, results: Iterable[Tables]) -> None:
        """Each is written as it comes, so no more than one is held. A column that it lacks is null."""
        for name, rows in (table for result in results for table in result.items()):
            if isinstance(rows, Path):
                source = self.session.read_parquet(glob.escape(str(rows)), hive_partitioning=False)
            elif len(rows):
                # Not by `register`, whose view would hold the rows in memory until the transaction ends.
                source = self.session.from_arrow(rows)
            else:
                continue
            table = f"{self._schema}.{name}"
            columns = self.session.table(table).columns
            if unknown := set(source.columns) - set(columns):
                raise KeyError(f"{table} has no columns {unknown}")
            in_order = (identifier(each) if each in source.columns else "null" for each in columns)
            source.select(", ".join(in_order)).insert_into(table)

    @contextmanager
    def noting_problems(self) -> Iterator[None]:
        try:
            yield
        except UserError as error:
            self._listed.append(Listed(None, str(error)))

    @property
    def has_problems(self) -> bool:
        return any(each.problem for each in self._listed)

    def listing(self) -> pa.Table:
        """What the model returns."""
        listing = finished(from_rows(Listed, self._listed))
        self.session.close()
        return listing
