"""Opens whatever the settings name as an input."""

import re
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.inputs.databases import open_database
from shelfcast.inputs.grids import is_workbook
from shelfcast.inputs.header import Expected
from shelfcast.inputs.hive import is_parquet, partitions_of, read_together, with_partitions
from shelfcast.inputs.lakes import lake_format, open_lake
from shelfcast.inputs.locate import (
    data_files,
    entries_named,
    files_at,
    files_matching,
    files_named,
)
from shelfcast.inputs.order_forms import rows_of_form, sheet_of_forms
from shelfcast.inputs.relations import open_parquet, open_table
from shelfcast.inputs.schema import SUFFIXES
from shelfcast.inputs.sheet import NumberedRow, Sheet
from shelfcast.inputs.text_files import open_text
from shelfcast.inputs.workbooks import open_workbook
from shelfcast.runtime.storage import local_copy, path_of, reaching
from shelfcast.settings import INPUT_NAMES, Formats, InputName, InputSource, Settings

TABLE_NAME = re.compile(r"\w+(\.\w+){1,2}")


def source_of(name: InputName, settings: Settings) -> InputSource:
    """The input's own settings, with the general formats filled in."""
    given = settings.inputs.get(name, InputSource())
    if isinstance(given, str):
        is_path = given.lower().endswith(SUFFIXES) or Path(given).exists()
        is_table = TABLE_NAME.fullmatch(given) and not is_path
        given = InputSource(table=given) if is_table else InputSource(path=given)
    filled = {key: getattr(given, key) or getattr(settings, key) for key in Formats.model_fields}
    if given.model:
        filled["table"] = settings.input_models[name]
    return given.model_copy(update=filled)


def files_of(name: str, source: InputSource, folder: Path | None) -> list[Path]:
    found: list[Path] = []
    if name == "sent_orders" and empty_folder_of(name, source, folder):
        return found
    for pattern in source.paths:
        with reaching(pattern):
            found += files_matching(name, pattern)
    if folder and not (source.paths or source.table or source.query):
        with reaching(folder):
            found = files_named(name, folder)
    return list(dict.fromkeys(found))


def empty_folder_of(name: str, source: InputSource, folder: Path | None) -> Path | None:
    """The input's own folder, if it has one with no files."""
    with reaching(folder):
        places = list(map(path_of, source.paths)) or (entries_named(name, folder) if folder else [])
        is_empty = places and all(each.is_dir() and not files_at(each) for each in places)
    return places[0] if is_empty else None


def unread_files(settings: Settings, folder: Path) -> list[Path]:
    """Files in the folder of inputs that belong to no input."""
    read: set[Path] = set()
    for name in INPUT_NAMES:
        with suppress(UserError):  # that input's own model reports it
            read |= {file.resolve() for file in files_of(name, source_of(name, settings), folder)}
    with reaching(folder):
        published = path_of(settings.publish_dir).resolve()
        return list(data_files(folder, {*read, published}))


def open_sheets(
    session: DuckDBPyConnection,
    name: str,
    source: InputSource,
    folder: Path | None,
    expected: Expected,
) -> Iterator[Sheet]:
    """Each sheet must be loaded before the next is opened: they share one scratch file."""
    if source.connection:
        yield open_database(session, name, source, expected)
        return
    if source.table and source.catalog:
        yield open_lake(session, "iceberg", source.table, source.catalog)
        return
    if source.table:
        yield open_table(session, source.table, source.database)
        return
    forms: list[NumberedRow] = []
    try:
        with TemporaryDirectory() as scratch:
            for label, paths in read_together(files_of(name, source, folder), folder).items():
                if kind := lake_format(paths[0]):
                    yield open_lake(session, kind, label)
                    continue
                partitions = [partitions_of(path, folder) for path in paths]
                with ExitStack() as copies:
                    files = [
                        copies.enter_context(local_copy(path, Path(scratch))) for path in paths
                    ]
                    if name == "sent_orders" and (rows := rows_of_form(files[0], label)):
                        forms += rows
                        continue
                    for sheet in _open_files(session, files, source, expected, Path(scratch)):
                        named = replace(sheet, file=sheet.file.replace(str(files[0]), label))
                        yield with_partitions(named, partitions, expected)
    except OSError as error:
        raise UserError(
            f"{error.filename} cannot be read: {error.strerror}. Check the path and its permissions."
        ) from None
    if forms:
        yield sheet_of_forms(forms)


def _open_files(
    session: DuckDBPyConnection,
    files: list[Path],
    source: InputSource,
    expected: Expected,
    scratch: Path,
) -> Iterator[Sheet]:
    path, *further = files
    if is_parquet(path):
        yield open_parquet(session, path, *further)
    elif is_workbook(path):
        yield from open_workbook(path, source.sheet, expected, scratch)
    else:
        yield from open_text(path, source.encoding, expected, scratch)
