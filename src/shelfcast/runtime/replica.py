"""A Parquet copy of some of the database's tables, for Dask's workers. Only dbt may open its file."""

import glob
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

import duckdb

from shelfcast.runtime.sql import identifier, literal


class _Relation(NamedTuple):
    schema: str
    name: str
    #: A view's definition; None for a table.
    definition: str | None

    def is_read_by(self, query: str) -> bool:
        pattern = rf"\b{re.escape(self.schema)}\.{re.escape(self.name)}\b"
        return bool(re.search(pattern, query.replace('"', "")))


@dataclass(frozen=True)
class Replica:
    """Under their own names, and with the views on them, so that a query reads the same on both sides."""

    statements: tuple[str, ...]

    @classmethod
    def of(cls, session: duckdb.DuckDBPyConnection, queries: Iterable[str], folder: Path) -> Self:
        """Of all that those queries read. A table that is in `folder` already is not written again."""
        [(database,)] = session.execute("select current_database()").fetchall()
        statements = [f"attach if not exists ':memory:' as {identifier(database)}"]
        relations = dict.fromkeys(_read_by(" ".join(queries), _relations(session)))
        # A query that names no database looks in `memory`, where each new cursor starts.
        for catalog in dict.fromkeys([database, "memory"]):
            statements.append(f"use {identifier(catalog)}")
            for relation in relations:
                statements.append(f"create schema if not exists {identifier(relation.schema)}")
                statements.append(relation.definition or _copied(session, relation, folder))
        return cls(tuple(statements))

    def connect(self) -> duckdb.DuckDBPyConnection:
        session = duckdb.connect(config={"threads": 1})
        for statement in self.statements:
            session.execute(statement)
        return session


def _relations(session: duckdb.DuckDBPyConnection) -> list[_Relation]:
    query = """
        select schema_name, table_name, null from duckdb_tables() where database_name = current_database()
        union all
        select schema_name, view_name, sql from duckdb_views() where database_name = current_database()
    """
    return list(map(_Relation._make, session.execute(query).fetchall()))


def _read_by(query: str, relations: list[_Relation]) -> Iterator[_Relation]:
    """Each view comes after what it reads."""
    for relation in relations:
        if relation.is_read_by(query):
            if relation.definition:
                others = [each for each in relations if each != relation]
                yield from _read_by(relation.definition, others)
            yield relation


def _copied(session: duckdb.DuckDBPyConnection, table: _Relation, folder: Path) -> str:
    """The statement that makes a view of the copy. Its rows keep their order, so a partition is read alone."""
    name = f"{identifier(table.schema)}.{identifier(table.name)}"
    path = folder / f"{table.schema}.{table.name}.parquet"
    if not path.exists():
        session.execute(f"copy {name} to {literal(path)} (compression lz4)")
    file = literal(glob.escape(str(path)))
    return f"create view {name} as from read_parquet({file}, hive_partitioning = false)"
