"""A table or query in PostgreSQL, streamed as Arrow in a read-only transaction."""

import codecs
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from shelfcast.inputs.header import Expected, check_width
from shelfcast.inputs.relations import NAME_PART
from shelfcast.inputs.schema import plain_name
from shelfcast.inputs.sheet import Sheet
from shelfcast.runtime.postgres import transaction
from shelfcast.runtime.sql import identifier, literal
from shelfcast.settings import InputSource

#: The driver reads these rightly. It gives numeric as text, money as cents and char(n) padded.
AS_THEY_ARE = ("boolean", "smallint", "integer", "bigint", "real", "double precision", "text")
CASTS = {
    # PostgreSQL makes a float of these by way of text, so it is quicker to leave that to DuckDB.
    "numeric": "{}::text",
    "money": "{}::numeric::text",
    "date": "case when isfinite({0}) then {0} end",
    "timestamp without time zone": "case when isfinite({0}) then {0}::date end",
    # The day in the connection's time zone.
    "timestamp with time zone": "case when isfinite({0}) then {0}::date end",
}


def open_database(name: str, source: InputSource, expected: Expected) -> Sheet:
    variable = str(source.connection)
    query = (source.query or f"select * from {_quoted(str(source.table))}").strip().rstrip(";")
    label = f"{variable}:{source.table or name}"

    @contextmanager
    def reading() -> Iterator[Any]:
        with transaction(variable, f"The {name} could not be read") as cursor:
            cursor.execute("set transaction read only")
            yield cursor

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
        cursor.execute("select current_setting('server_encoding') = 'SQL_ASCII'")
        [(is_undeclared,)] = cursor.fetchall()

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
        # The commit fails if the connection was lost, so a stream that merely stops cannot pass.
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

    return Sheet(label, header, load)


def _read_ahead(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    """Fetches each while the one before is stored, so that the server is never kept waiting."""
    with ThreadPoolExecutor(1) as fetcher:
        coming = fetcher.submit(next, batches, None)
        while (batch := coming.result()) is not None:
            coming = fetcher.submit(next, batches, None)
            yield batch


def _quoted(table: str) -> str:
    """As PostgreSQL reads a name: in lower case unless it is quoted."""
    parts = (quoted.replace('""', '"') or bare.lower() for quoted, bare in NAME_PART.findall(table))
    return ".".join(map(identifier, parts))
