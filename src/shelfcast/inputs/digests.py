"""Tells whether an input's files have changed since they were read."""

from hashlib import file_digest
from pathlib import Path

import pyarrow as pa
import xxhash
from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.inputs.lakes import LOGS, lake_format
from shelfcast.inputs.schema import RAW_SCHEMA
from shelfcast.inputs.sources import files_of, source_of
from shelfcast.runtime.storage import is_remote, reaching
from shelfcast.settings import InputName, Settings

TABLE = f"{RAW_SCHEMA}.digests"


def note_digests(
    session: DuckDBPyConnection, name: InputName, settings: Settings, folder: Path | None
) -> None:
    digests = pa.array(_digests(name, settings, folder).values(), pa.string())
    session.execute(f"""
        create table if not exists {TABLE} (input varchar, digest varchar);
        delete from {TABLE} where input = '{name}';
    """)
    session.from_arrow(pa.table({"digest": digests})).select(f"'{name}', digest").insert_into(TABLE)


def changed_files(
    session: DuckDBPyConnection, name: InputName, settings: Settings, folder: Path | None
) -> list[Path]:
    """Those that are new or different. A pipeline may move its files away once they have been read."""
    rows = session.execute(f"select digest from {TABLE} where input = '{name}'").fetchall()
    read = {digest for (digest,) in rows}
    return [file for file, each in _digests(name, settings, folder).items() if each not in read]


def _digests(name: InputName, settings: Settings, folder: Path | None) -> dict[Path, str]:
    try:
        with reaching(folder):
            return {
                file: _digest(file) for file in files_of(name, source_of(name, settings), folder)
            }
    except (OSError, UserError):
        return {}  # reading them says what is wrong


def _digest(file: Path) -> str:
    """A file in a bucket goes by its time, as fetching it again is slow, and a table by its log."""
    if file.is_dir():
        return xxhash.xxh3_128_hexdigest(
            str(sorted((file / LOGS[str(lake_format(file))]).iterdir())).encode()
        )
    if is_remote(file):
        return f"{file} {file.stat().st_mtime}"
    with file.open("rb") as content:
        return file_digest(content, xxhash.xxh3_128).hexdigest()
