"""The work folder: kept fits, batches for Dask, and results too large to hold."""

import atexit
import shutil
import tempfile
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import TypeAlias

import pyarrow as pa
import pyarrow.parquet as pq
from dbt.flags import get_flags
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.runtime._cache import Kept
from shelfcast.settings import Settings

#: What a Python model returns.
Rows: TypeAlias = pa.Table | DuckDBPyRelation
#: A result past this many bytes is written out as it comes.
MOST_GATHERED = 100 * 10**6


def warehouse_file(session: DuckDBPyConnection) -> Path | None:
    query = "select path from duckdb_databases() where database_name = current_database()"
    [(path,)] = session.execute(query).fetchall()
    return Path(path) if path else None


def work_folder(session: DuckDBPyConnection, settings: Settings) -> Path:
    if settings.work_dir:
        return Path(settings.work_dir).expanduser().absolute()
    return _own_folder(session)


def kept_for(step: str, session: DuckDBPyConnection, settings: Settings) -> Kept:
    refresh = bool(getattr(get_flags(), "FULL_REFRESH", False))
    return Kept(work_folder(session, settings) / "fits" / step, refresh=refresh)


def gathered(session: DuckDBPyConnection, tables: Iterable[pa.Table]) -> Rows:
    """One table from each pool's, whose columns may differ. It is held only if it is small."""
    held: list[pa.Table] = []
    files: list[str] = []
    for table in tables:
        held.append(table)
        if files or (len(held) > 1 and sum(each.nbytes for each in held) > MOST_GATHERED):
            if not files:
                folder = tempfile.mkdtemp(dir=_emptied(_own_folder(session) / "results"))
            while held:
                files.append(f"{folder}/{len(files)}.parquet")
                pq.write_table(held.pop(0), files[-1], compression="lz4", use_dictionary=["kind"])
    if files:
        return session.read_parquet(files, union_by_name=True, hive_partitioning=False)
    return pa.concat_tables(held, promote_options="permissive")


def _own_folder(session: DuckDBPyConnection) -> Path:
    """Beside the warehouse, whose lock keeps every other build out of it."""
    return (warehouse_file(session) or Path("shelfcast")).with_suffix(".work").absolute()


@cache
def _emptied(folder: Path) -> Path:
    """Of what a killed build left, and again when this one ends."""
    shutil.rmtree(folder, ignore_errors=True)
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    folder.mkdir(parents=True, exist_ok=True)
    return folder
