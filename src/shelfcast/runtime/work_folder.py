"""The work folder: cached fits, and what Dask's workers read and write."""

import atexit
import platform
import shutil
import uuid
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import TypeAlias

import pyarrow as pa
import pyarrow.parquet as pq
import xxhash
from duckdb import DuckDBPyConnection

from shelfcast.runtime.cache import Cache
from shelfcast.settings import Settings

#: By table, one partition's rows, or the Parquet file that a Dask worker wrote them to.
Tables: TypeAlias = Mapping[str, pa.Table | Path]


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
    pq.write_table(table, path, compression="lz4", use_dictionary=["forecaster"])
    return path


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
