"""Delta and Iceberg tables, whose own libraries know which of their files are current."""

from importlib.util import find_spec
from pathlib import Path

import pyarrow as pa
from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.inputs.relations import open_arrow
from shelfcast.inputs.sheet import Sheet

#: By the name of the extra that installs it.
LIBRARIES = {"delta": "deltalake", "iceberg": "pyiceberg"}
#: The folder in which each lists its versions.
LOGS = {"delta": "_delta_log", "iceberg": "metadata"}


def lake_format(path: Path) -> str | None:
    if (path / LOGS["delta"]).is_dir():
        return "delta"
    is_iceberg = path.name.endswith(".metadata.json") or any(
        (path / LOGS["iceberg"]).glob("*.metadata.json")
    )
    return "iceberg" if is_iceberg else None


def open_lake(
    session: DuckDBPyConnection, kind: str, table: str, catalog: str | None = None
) -> Sheet:
    """`table` is a path, or a name in the `catalog`."""
    if not find_spec(LIBRARIES[kind]):
        raise UserError(
            f"{table} needs the {kind} extra. Install Shelfcast as 'shelfcast[{kind}]'."
        )
    try:
        return open_arrow(
            session, _delta(table) if kind == "delta" else _iceberg(table, catalog), table
        )
    except UserError:
        raise
    except (
        Exception
    ) as error:  # each library fails in many ways, and a catalog's address may hold a password
        said = type(error).__name__ if catalog else str(error).partition("\n")[0]
        fix = "Check that it is whole."
        if kind == "iceberg":
            fix = "Give a folder with a version-hint.text, its current .metadata.json, or its catalog and table."
        raise UserError(f"The {kind.title()} table {table} cannot be read: {said}. {fix}") from None


def _delta(path: str) -> pa.RecordBatchReader:
    from deltalake import DeltaTable, QueryBuilder

    # Unlike a PyArrow dataset, a query honours deletion vectors and renamed columns.
    rows = QueryBuilder().register("given", DeltaTable(path)).execute("select * from given")
    return pa.RecordBatchReader.from_stream(rows)


def _iceberg(table: str, catalog: str | None) -> pa.RecordBatchReader:
    from pyiceberg.catalog import load_catalog
    from pyiceberg.table import StaticTable

    found = load_catalog(catalog).load_table(table) if catalog else StaticTable.from_metadata(table)
    return found.scan().to_arrow_batch_reader()
