"""A table or query in a database, streamed as Arrow."""

import codecs
import re
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import partial
from typing import Any

import pyarrow as pa
import sqlparse
from duckdb import DuckDBPyConnection

from shelfcast.inputs.header import Expected, check_width
from shelfcast.inputs.relations import NAME_PART, UTC, open_arrow
from shelfcast.inputs.schema import plain_name
from shelfcast.inputs.sheet import Sheet
from shelfcast.runtime.connections import driver_of, quoted, transaction
from shelfcast.runtime.sql import literal
from shelfcast.settings import InputSource

SQLITE_BATCH_ROWS = 100_000_000
#: PostgreSQL's driver reads these rightly. It gives numeric as text, money as cents and char(n) padded.
AS_THEY_ARE = ("boolean", "smallint", "integer", "bigint", "real", "double precision", "text")
CASTS = {
    # PostgreSQL makes a float of these by way of text, so it is quicker to leave that to DuckDB.
    "numeric": "{}::text",
    "money": "{}::numeric::text",
    "date": "case when isfinite({0}) then {0} end",
    "timestamp without time zone": "case when isfinite({0}) then {0} end",
    "timestamp with time zone": "case when isfinite({0}) then {0} end",
}


def open_database(
    session: DuckDBPyConnection, name: str, source: InputSource, expected: Expected
) -> Sheet:
    variable, label = str(source.connection), f"{source.connection}:{source.table or name}"
    query = f"select * from {_table(str(source.table), variable)}"
    if source.query:
        query = sqlparse.format(source.query, strip_comments=True).strip().rstrip(";")
    reading = partial(transaction, variable, f"The {name} could not be read", read_only=True)
    if driver_of(variable) == "postgresql":
        return _open_postgres(reading, query, label, source, expected)
    with reading() as cursor:
        if driver_of(variable) == "sqlite":
            # Its columns have no fixed types, so they are told from the first batch.
            cursor.adbc_statement.set_options(
                **{"adbc.sqlite.query.batch_rows": str(SQLITE_BATCH_ROWS)}
            )
        return open_arrow(session, cursor.execute(query).fetch_record_batch(), label)


def _open_postgres(
    reading: Callable[[], AbstractContextManager[Any]],
    query: str,
    label: str,
    source: InputSource,
    expected: Expected,
) -> Sheet:
    with reading() as cursor:
        cursor.execute(f"select * from ({query}\n) as given limit 0")
        header = cursor.fetch_arrow_table().column_names
        check_width(len(header), label)
        rows = f"({query}\n) as given ({', '.join(f'c{place}' for place in range(len(header)))})"
        # Beside a null, a domain's value has the type that the domain is over.
        kinds = ", ".join(
            f"pg_typeof(coalesce(c{place}, null))::text as t{place}" for place in range(len(header))
        )
        cursor.execute(
            f"select {kinds} from (select) as one left join (select * from {rows} limit 0) as none on true"
        )
        [types] = cursor.fetchall()
        cursor.execute(
            "select current_setting('server_encoding') = 'SQL_ASCII', current_setting('TimeZone')"
        )
        [(is_undeclared, zone)] = cursor.fetchall()

    def is_code(place: int) -> bool:
        """A long one would lose digits as a float."""
        return types[place] == "numeric" and expected.get(plain_name(header[place])) == "text"

    def as_stored(place: int) -> str:
        is_amount = types[place] in ("numeric", "money") and not is_code(place)
        return f"c{place}::double as c{place}" if is_amount else f"c{place}"

    def column(place: int) -> str:
        cast = "{}" if types[place] in AS_THEY_ARE else CASTS.get(types[place], "{}::text")
        if is_code(place):
            cast = "trim_scale({})::text"
        elif is_undeclared and source.encoding and (types[place] == "text" or cast == "{}::text"):
            # PostgreSQL has no name with cp in it.
            theirs = literal(codecs.lookup(source.encoding).name.replace("cp", "win"))
            cast = f"convert_from(convert(convert_to({{}}::text, 'SQL_ASCII'), {theirs}, 'UTF8'), 'SQL_ASCII')"
        return f"{cast.format(f'c{place}')} as c{place}"

    def load(session: DuckDBPyConnection, table: str, wanted: Sequence[int]) -> str:
        with reading() as cursor:
            cursor.execute(f"select {', '.join(map(column, wanted))} from {rows}")
            batches, stored = cursor.fetch_record_batch(), ", ".join(map(as_stored, wanted))
            session.register("batch", batches.schema.empty_table())
            session.execute(f"create temp table {table} as select {stored} from batch")
            for batch in _read_ahead(iter(batches)):
                session.register("batch", pa.table(batch))
                session.execute(f"insert into {table} select {stored} from batch")
            session.unregister("batch")
        return f"select rowid + 1 as line, null::varchar as flaw, * from {table}"

    return Sheet(label, header, load, time_zone=None if UTC.fullmatch(zone) else zone)


def _read_ahead(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    """Fetches each while the one before is stored, so that the server is never kept waiting."""
    with ThreadPoolExecutor(1) as fetcher:
        coming = fetcher.submit(next, batches, None)
        while (batch := coming.result()) is not None:
            coming = fetcher.submit(next, batches, None)
            yield batch


def _table(name: str, variable: str) -> str:
    """A part with no quotes is left to the database. PostgreSQL's are quoted as it folds them, as some are keywords."""

    def part(given: str, bare: str) -> str:
        if bare and driver_of(variable) == "postgresql":
            given = bare.encode().lower().decode()  # only A to Z
        elif re.fullmatch(r"\w+", bare):
            return bare
        return quoted(given.replace('""', '"') or bare, variable)

    return ".".join(part(*each) for each in NAME_PART.findall(name))
