"""The work folder: cached fits, what Dask's workers read and write, and results too large to hold."""

import atexit
import glob
import platform
import shutil
import uuid
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import TypeAlias

import pyarrow as pa
import pyarrow.parquet as pq
import xxhash
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.runtime.cache import Cache
from shelfcast.settings import Settings

#: What a Python model returns.
Rows: TypeAlias = pa.Table | DuckDBPyRelation
#: One partition's share of that, or the Parquet file that holds it.
Part: TypeAlias = pa.Table | Path
#: A result past this many bytes is written out as it comes.
MOST_GATHERED = 100 * 10**6


def database_file(session: DuckDBPyConnection) -> Path | None:
    query = "select path from duckdb_databases() where database_name = current_database()"
    [(path,)] = session.execute(query).fetchall()
    return Path(path) if path else None


def work_folder(session: DuckDBPyConnection, settings: Settings) -> Path:
    if settings.work_dir:
        return Path(settings.work_dir).expanduser().absolute()
    return _own_folder(session)


def demo_folder(session: DuckDBPyConnection) -> Path:
    return _own_folder(session).with_name("shelfcast_demo")


def held_report(session: DuckDBPyConnection, settings: Settings) -> Path:
    """Where no buyer looks for orders."""
    return work_folder(session, settings) / "held_report.html"


def working_paths(session: DuckDBPyConnection, settings: Settings) -> list[Path]:
    """All that a build writes or prunes besides the database and the published sets."""
    return [
        work_folder(session, settings) / "fits",
        batches_folder(session, settings),
        held_report(session, settings),
        _own_folder(session) / "results",
    ]


def cache_for(step: str, session: DuckDBPyConnection, settings: Settings) -> Cache:
    from dbt.flags import get_flags  # here, so that workers never load dbt

    refresh = bool(getattr(get_flags(), "FULL_REFRESH", False))
    return Cache(work_folder(session, settings) / "fits" / step, refresh=refresh)


def batches_folder(session: DuckDBPyConnection, settings: Settings) -> Path:
    return work_folder(session, settings) / "batches"


def exchange_folder(session: DuckDBPyConnection, settings: Settings) -> Path:
    """This command's own place among the batches, where builds of other databases may be at work."""
    from dbt_common.invocation import get_invocation_id

    owner = xxhash.xxh3_64_hexdigest(f"{platform.node()} {_own_folder(session)}".encode())
    folder = _emptied(batches_folder(session, settings) / owner) / get_invocation_id()
    folder.mkdir(exist_ok=True)
    return folder


def written(table: pa.Table, folder: Path) -> Path:
    path = folder / f"{uuid.uuid4().hex}.parquet"
    pq.write_table(table, path, compression="lz4", use_dictionary=["kind", "forecaster"])
    return path


def gathered(session: DuckDBPyConnection, tables: Iterable[Part]) -> Rows:
    """One table from each partition's, whose columns may differ. It is held only if it is small."""
    held: list[pa.Table] = []
    files: list[Path] = []
    for part in tables:
        (files if isinstance(part, Path) else held).append(part)
        if files or (len(held) > 1 and sum(each.nbytes for each in held) > MOST_GATHERED):
            while held:
                files.append(written(held.pop(0), _emptied(_own_folder(session) / "results")))
    if files:
        names = [glob.escape(str(file)) for file in files]
        return session.read_parquet(names, union_by_name=True, hive_partitioning=False)
    return pa.concat_tables(held, promote_options="permissive")


def _own_folder(session: DuckDBPyConnection) -> Path:
    """Beside the database, whose lock keeps every other build out of it."""
    return (database_file(session) or Path("shelfcast")).with_suffix(".work").absolute()


@cache
def _emptied(folder: Path) -> Path:
    """Of what a killed build left, and again when this one ends."""
    shutil.rmtree(folder, ignore_errors=True)
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    folder.mkdir(parents=True, exist_ok=True)
    return folder
