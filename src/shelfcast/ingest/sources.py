"""Opens whatever the settings name as an input."""

import re
from collections.abc import Iterator, Set
from pathlib import Path
from tempfile import TemporaryDirectory

from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.ingest.locate import SUFFIXES, files_matching, files_named
from shelfcast.ingest.relations import open_parquet, open_table
from shelfcast.ingest.sheet import Sheet
from shelfcast.ingest.text_files import open_text
from shelfcast.ingest.workbooks import open_workbook
from shelfcast.settings import Formats, InputName, InputSource, Settings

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


def open_sheets(
    session: DuckDBPyConnection,
    name: str,
    source: InputSource,
    folder: Path | None,
    expected: Set[str],
) -> Iterator[Sheet]:
    """Each sheet must be loaded before the next is opened: they share one scratch file."""
    if source.table:
        yield open_table(session, source.table, source.database)
        return
    try:
        files = []
        if source.path:
            files = files_matching(name, source.path)
        elif folder:
            files = files_named(name, folder)
        with TemporaryDirectory() as scratch:
            for path in files:
                if path.suffix.lower() == ".parquet":
                    yield open_parquet(session, path)
                elif path.suffix.lower() in (".xlsx", ".xlsm"):
                    yield open_workbook(path, source.sheet, expected)
                else:
                    yield open_text(path, source.encoding, expected, Path(scratch))
    except OSError as error:
        raise UserError(
            f"{error.filename} cannot be read: {error.strerror}. Check the path and its permissions."
        ) from None
