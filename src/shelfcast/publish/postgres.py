"""Loads a release into PostgreSQL in one transaction, so that a reader sees the old release or the new one.

Rows are replaced and tables are kept, because users' views, grants and indexes hang on the tables.
"""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import duckdb

from shelfcast.errors import UserError
from shelfcast.publish.project import Node
from shelfcast.runtime.connections import transaction
from shelfcast.runtime.sql import identifier, literal
from shelfcast.settings import Settings

#: It ends the comment of every table that Shelfcast made. No other table is touched.
MARK = "Published by Shelfcast."
TYPES = {"VARCHAR": "text", "DOUBLE": "double precision", "FLOAT": "real"}
#: PostgreSQL's other names for those that are sent.
SAME_TYPES = {"character varying": "text", "timestamp without time zone": "timestamp"}
#: How long to wait for another publisher, or for a reader if a column has to be added.
LOCK_WAIT = "300s"
ROWS_AT_ONCE = 100_000


def load_database(variable: str, schema: str, marts: Mapping[str, Node], source: Path) -> None:
    """`source` is the DuckDB file of the new release."""
    task = "The marts could not be loaded into PostgreSQL"
    with duckdb.connect(source, read_only=True) as files, transaction(variable, task) as cursor:
        cursor.execute(f"set local lock_timeout = '{LOCK_WAIT}'")
        cursor.execute("set local standard_conforming_strings = on")
        cursor.execute(
            f"select pg_advisory_xact_lock(hashtext({literal(f'shelfcast {schema}')}))::text"
        )
        cursor.fetchall()
        cursor.execute(f"select to_regnamespace({literal(identifier(schema))}) is null")
        if cursor.fetchall()[0][0]:
            cursor.execute(f"create schema {identifier(schema)}")
        names = [
            name
            for (name,) in files.sql("select table_name from duckdb_tables() order by 1").fetchall()
        ]
        tables = {name: f"{identifier(schema)}.{identifier(name)}" for name in names}
        columns = {name: _own_columns(cursor, table, variable) for name, table in tables.items()}
        for name, table in tables.items():
            rows = files.sql(f"from marts.{identifier(name)}")
            _shape(cursor, table, rows, columns[name])
            _empty(cursor, table)
            batches = _without_nul(rows).to_arrow_reader(ROWS_AT_ONCE)
            cursor.adbc_ingest(name, batches, mode="append", db_schema_name=schema)
            _describe(cursor, table, name, marts.get(name), {*rows.columns})
            cursor.execute(f"analyze {table}")
        # A release that is rolled back to may be from a release with fewer marts.
        for name in marts.keys() - tables.keys():
            table = f"{identifier(schema)}.{identifier(name)}"
            if _own_columns(cursor, table, variable):
                _empty(cursor, table)


def loaded_run(settings: Settings) -> dict[str, object]:
    """The row of published_run in the database. It is empty if there is none."""
    if not settings.publish_connection:
        return {}
    table = f"{identifier(settings.marts_schema)}.published_run"
    with transaction(settings.publish_connection, "PostgreSQL could not be read") as cursor:
        if not _own_columns(cursor, table, settings.publish_connection):
            return {}
        cursor.execute(f"select to_json(run)::text from {table} as run")
        return next((json.loads(row) for (row,) in cursor.fetchall()), {})


def _own_columns(cursor: Any, table: str, variable: str) -> dict[str, str]:
    """With their types. Empty if there is no such table."""
    cursor.execute(f"""
        select attname::text, coalesce(obj_description(attrelid, 'pg_class'), ''), atttypid::regtype::text
        from pg_attribute
        where attrelid = to_regclass({literal(table)}) and attnum > 0 and not attisdropped
    """)
    found = cursor.fetchall()
    if found and not found[0][1].endswith(MARK):
        raise UserError(
            f"The database in {variable} has a table {table} that Shelfcast did not make, as its comment "
            f"does not end in {MARK!r}. Nothing there was changed. Rename it, or change marts_schema."
        )
    return {name: kind for name, _, kind in found}


def _empty(cursor: Any, table: str) -> None:
    """Unlike truncate, this neither blocks a reader nor shows an empty table to one under way."""
    cursor.execute(f"""
        select relreplident = 'd' and not exists (select from pg_index where indrelid = pg_class.oid and indisprimary)
            and exists (select from pg_publication_tables where tablename = relname)
        from pg_class where oid = to_regclass({literal(table)})
    """)
    # A table that is replicated refuses a delete, unless its rows can be told apart.
    if cursor.fetchall()[0][0]:
        cursor.execute(f"alter table {table} replica identity full")
    cursor.execute(f"delete from {table}")


def _shape(
    cursor: Any, table: str, rows: duckdb.DuckDBPyRelation, present: Mapping[str, str]
) -> None:
    wanted = {
        name: TYPES.get(str(kind), str(kind).lower())
        for name, kind in zip(rows.columns, rows.types, strict=True)
    }
    # Rows are sent as raw bytes, which another type would take for other values.
    for name in wanted.keys() & present.keys():
        if SAME_TYPES.get(present[name], present[name]) != wanted[name]:
            raise UserError(
                f"In PostgreSQL, the column {name} of {table} is {present[name]}, and not {wanted[name]}. Nothing "
                "there was changed. Change it back and cast it in a view, or drop the table."
            )
    missing = [f"{identifier(name)} {kind}" for name, kind in wanted.items() if name not in present]
    if not present:
        cursor.execute(f"create table {table} ({', '.join(missing)})")
    elif missing:
        cursor.execute(f"alter table {table} {', '.join(f'add column {each}' for each in missing)}")


def _without_nul(rows: duckdb.DuckDBPyRelation) -> duckdb.DuckDBPyRelation:
    """PostgreSQL's text cannot hold that character, which a rejected row may quote."""
    columns = (
        f"replace({name}, chr(0), '') as {name}" if str(kind) == "VARCHAR" else name
        for name, kind in zip(map(identifier, rows.columns), rows.types, strict=True)
    )
    return rows.select(", ".join(columns))


def _describe(cursor: Any, table: str, name: str, mart: Node | None, present: set[str]) -> None:
    about = " ".join(mart.description.split()) if mart else "The run that made these tables."
    cursor.execute(f"comment on table {table} is {literal(f'{about} {MARK}')}")
    if mart is None:
        return
    for column, text in mart.columns.items():
        if column in present:
            cursor.execute(
                f"comment on column {table}.{identifier(column)} is {literal(text.strip())}"
            )
    if mart.grain:
        grain = ", ".join(map(identifier, mart.grain))
        cursor.execute(
            f"create index if not exists {identifier(f'{name}_grain')} on {table} ({grain})"
        )
