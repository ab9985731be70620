"""Quoting, so that users' text stays text in SQL, and transactions."""

from collections.abc import Iterator
from contextlib import contextmanager

from duckdb import DuckDBPyConnection


def literal(value: object) -> str:
    return "'" + str(value).replace("'", "''") + "'"


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


@contextmanager
def transaction(session: DuckDBPyConnection) -> Iterator[None]:
    session.begin()
    try:
        yield
    except BaseException:
        session.rollback()
        raise
    session.commit()
