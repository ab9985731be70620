"""Loads a release into the database of `publish_connection`. PostgreSQL has a way of its own."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa

from shelfcast.errors import UserError
from shelfcast.publish import postgres
from shelfcast.publish.project import Node
from shelfcast.runtime.connections import driver_of, quoted, transaction
from shelfcast.runtime.sql import identifier
from shelfcast.settings import Settings

#: It lists every table that Shelfcast made there. No other is touched.
OWN_TABLES = "published_tables"
RUN = "published_run"


def load_database(variable: str, schema: str, marts: Mapping[str, Node], source: Path) -> None:
    """`source` is the DuckDB file of the new release."""
    if driver_of(variable) == "postgresql":
        postgres.load_database(variable, schema, marts, source)
        return
    task = "The marts could not be loaded into the database"
    with duckdb.connect(source, read_only=True) as files, transaction(variable, task) as cursor:
        there = _Schema(cursor, variable, schema)
        names = {name for (name,) in files.sql("select table_name from duckdb_tables()").fetchall()}
        own = {row["name"] for row in there.rows(OWN_TABLES)}
        if taken := sorted((names & there.tables) - own):
            raise UserError(
                f"The database in {variable} has a table {taken[0]} that Shelfcast did not make, as {OWN_TABLES} "
                "does not list it. Nothing there was changed. Rename it, or publish elsewhere."
            )
        there.replace(OWN_TABLES, pa.table({"name": sorted(names | own)}))
        # The run goes last, for databases that commit each table by itself.
        for name in sorted(names, key=lambda name: name == RUN):
            there.replace(
                name,
                files.sql(f"from marts.{identifier(name)}").to_arrow_reader(postgres.ROWS_AT_ONCE),
            )
        for name in (own & there.tables) - names:
            cursor.execute(f"delete from {there.path(name)} where true")


def loaded_run(settings: Settings) -> dict[str, object]:
    """The row of published_run in the database. It is empty if there is none."""
    variable = settings.publish_connection
    if not variable or driver_of(variable) == "postgresql":
        return postgres.loaded_run(settings)
    with transaction(variable, "The database could not be read") as cursor:
        return next(iter(_Schema(cursor, variable, settings.marts_schema).rows(RUN)), {})


class _Schema:
    def __init__(self, cursor: Any, variable: str, name: str) -> None:
        self._cursor, self._variable = cursor, variable
        self._name = None if driver_of(variable) == "sqlite" else name
        catalogs = cursor.connection.adbc_get_objects(
            depth="tables", db_schema_filter=self._name
        ).read_all()
        self.tables = {
            table["table_name"]
            for catalog in catalogs.to_pylist()
            for schema in catalog["catalog_db_schemas"] or []
            for table in schema["db_schema_tables"] or []
        }

    def path(self, table: str) -> str:
        return ".".join(quoted(part, self._variable) for part in (self._name, table) if part)

    def rows(self, table: str) -> list[dict[str, Any]]:
        if table not in self.tables:
            return []
        return list(
            self._cursor.execute(f"select * from {self.path(table)}")
            .fetch_arrow_table()
            .to_pylist()
        )

    def replace(self, table: str, rows: pa.Table | pa.RecordBatchReader) -> None:
        self._cursor.adbc_ingest(table, rows, mode="replace", db_schema_name=self._name)
