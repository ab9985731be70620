"""Sources whose columns already have types: Parquet files and tables."""

import glob
import re
from collections.abc import Sequence
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq
from pyarrow import ArrowException

from shelfcast.errors import UserError
from shelfcast.inputs.downloads import origin_of
from shelfcast.inputs.header import check_width
from shelfcast.inputs.sheet import Sheet
from shelfcast.runtime.sql import identifier, literal

#: pandas writes nanoseconds.
ZONED = ("TIMESTAMP WITH TIME ZONE", "TIMESTAMPTZ_NS")
UTC = re.compile(r"(?i)z|(etc/)?(utc|gmt)|[+-]00:?00")
NAME_PART = re.compile(r'"((?:[^"]|"")+)"|([^.]+)')


def open_parquet(session: duckdb.DuckDBPyConnection, path: Path, *further: Path) -> Sheet:
    """With `further` files, each row also has the `file_index` of its own."""
    zones: dict[str, str] = {}
    for each in (path, *further):
        try:
            with pq.ParquetFile(each) as file:
                # DuckDB forgets a timestamp's zone, which decides the day of a sale. Spark's are in UTC.
                zones |= _zones_in(file.schema_arrow)
                zones |= {own.name: "UTC" for own in file.schema if own.physical_type == "INT96"}
        except (ArrowException, OSError):
            raise _damaged(each) from None
    files = ", ".join(literal(glob.escape(str(each.resolve()))) for each in (path, *further))
    source = f"read_parquet([{files}], hive_partitioning = false, union_by_name = {bool(further)})"
    try:
        return _typed_sheet(session, source, str(path), zones, ["file_index"] * bool(further))
    except duckdb.Error:
        raise _damaged(path) from None


def _zones_in(schema: pa.Schema) -> dict[str, str]:
    return {each.name: each.type.tz for each in schema if getattr(each.type, "tz", None)}


def open_arrow(session: duckdb.DuckDBPyConnection, rows: pa.RecordBatchReader, label: str) -> Sheet:
    session.register("arrow_rows", rows)
    session.execute("create or replace temp table arrow_table as from arrow_rows")
    session.unregister("arrow_rows")
    return _typed_sheet(session, "arrow_table", label, {})


def _damaged(path: Path) -> UserError:
    return UserError(f"{path} is empty, damaged or not Parquet. Export it again.")


def open_table(session: duckdb.DuckDBPyConnection, table: str, database: str | None) -> Sheet:
    parts = (quoted.replace('""', '"') or bare for quoted, bare in NAME_PART.findall(table))
    source = ".".join(map(identifier, parts))
    label = f"{database}:{table}" if database else table.replace('"', "")
    try:
        if database is None:
            return _typed_sheet(session, source, label, {})
        with duckdb.connect(str(Path(database).expanduser()), read_only=True) as other:
            return open_arrow(
                session, other.sql(f"select * from {source}").to_arrow_reader(), label
            )
    except duckdb.Error as error:
        raise UserError(
            f"Table {label} cannot be read: {str(error).splitlines()[0]} Correct the inputs setting."
        ) from None


def _typed_sheet(
    session: duckdb.DuckDBPyConnection,
    source: str,
    label: str,
    zones: dict[str, str],
    hidden: Sequence[str] = (),
) -> Sheet:
    relation = session.sql(f"select * from {source}")
    header, types = relation.columns, [str(kind) for kind in relation.types]
    check_width(len(header), label)

    def column(index: int) -> str:
        """A stamp that is left with a zone is in UTC."""
        name, zone = identifier(header[index]), zones.get(header[index], "UTC")
        if types[index] in ZONED:
            name = f"{name}::timestamptz"
        elif header[index] in zones:
            name = f"timezone('UTC', {name}::timestamp)"
        if UTC.fullmatch(zone):
            return f"{name} as c{index}"
        if zone[0] in "+-":
            return f"timezone('UTC', {name}) + interval {literal(zone.lstrip('+'))} as c{index}"
        return f"timezone({literal(zone)}, {name}) as c{index}"

    def load(session: duckdb.DuckDBPyConnection, table: str, wanted: Sequence[int]) -> str:
        columns = ", ".join([*map(column, wanted), *hidden])
        session.execute(f"create temp table {table} as select {columns} from {source}")
        return f"select rowid + 1 as line, null::varchar as flaw, * from {table}"

    return Sheet(label, header, load, origin=origin_of(header))
