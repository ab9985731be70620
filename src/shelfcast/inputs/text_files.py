"""CSV and its relatives."""

import csv
import glob
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path

import duckdb

from shelfcast.errors import UserError
from shelfcast.inputs.decoding import Undecodable, as_utf8, line_too_long
from shelfcast.inputs.downloads import is_open_meteo, origin_of
from shelfcast.inputs.header import Expected, find_header, header_score
from shelfcast.inputs.schema import HEADER_SEARCH_ROWS, MAX_LINE_BYTES
from shelfcast.inputs.sheet import NumberedRow, Sheet, load_rows
from shelfcast.inputs.weather import weather_sections
from shelfcast.runtime.sql import literal

DELIMITERS = ",;\t|"
#: Below this, Python's reader is as quick as DuckDB's, and it forgives more.
FAST_READ_LINES = 5_000


def open_text(path: Path, given: str | None, expected: Expected, scratch: Path) -> Iterator[Sheet]:
    utf8, encoding, lines = as_utf8(path, given, scratch)
    csv.field_size_limit(MAX_LINE_BYTES)
    with utf8.open(encoding="utf-8", newline="") as file:
        top = list(islice(file, HEADER_SEARCH_ROWS))
    start = "".join(top)
    if "\0" in "".join(top[:1]):
        raise Undecodable(path, given)
    if start.lstrip().lower().startswith(("<html", "<!doctype", "<?xml", "<table")):
        raise UserError(
            f"{path} is a web page or XML. Open it in Excel, and save it as XLSX or CSV."
        )
    if is_open_meteo(start):
        yield from weather_sections(_numbered_rows(utf8, ",", path), path)
        return
    try:
        splits = {
            each: list(csv.reader(top, delimiter=each, skipinitialspace=True))
            for each in DELIMITERS
        }
    except csv.Error:
        raise line_too_long(path) from None
    # A sniffer goes by rows of one width, which the titles above a report's header are not.
    delimiter = max(
        DELIMITERS,
        key=lambda each: max((header_score(row, expected) for row in splits[each]), default=(0, 0)),
    )
    split = splits[delimiter]
    above, header = find_header(split, expected, str(path))

    def load(session: duckdb.DuckDBPyConnection, table: str, wanted: Sequence[int]) -> str:
        if lines >= FAST_READ_LINES:
            with suppress(duckdb.InvalidInputException, duckdb.ConversionException):
                rows = _read_strictly(session, table, wanted, utf8, delimiter, above, len(header))
                titles = [row[wanted[0]] for row in split[: above + 1] if row[wanted[0] :]]
                repeated = session.execute(
                    f"from {table} where lower(c{wanted[0]}) in (select lower(unnest(?))) limit 1",
                    [titles],
                ).fetchall()
                # One row for each line, so a row's position is its line number.
                if rows == lines - above - 1 and not repeated:
                    return (
                        f"select rowid + {above + 2} as line, null::varchar as flaw, * from {table}"
                    )
                session.execute(f"drop table {table}")
        body = islice(_numbered_rows(utf8, delimiter, path), above + 1, None)
        return load_rows(session, table, wanted, header, body, split[: above + 1])

    facts = {"encoding": encoding, "separator": repr(delimiter), "header row": str(above + 1)}
    yield Sheet(
        str(path), header, load, facts, split[:above], origin_of(header, split[above + 1 :], start)
    )


def _read_strictly(
    session: duckdb.DuckDBPyConnection,
    table: str,
    wanted: Sequence[int],
    path: Path,
    delimiter: str,
    above: int,
    width: int,
) -> int:
    columns = ", ".join(f"c{index}: 'varchar'" for index in range(width))
    session.execute(f"""
        create temp table {table} as
        select {", ".join(f"c{index}" for index in wanted)}
        from read_csv(
            {literal(glob.escape(str(path.resolve())))}, columns = {{{columns}}},
            delim = {literal(delimiter)}, quote = '"', escape = '"', skip = {above + 1},
            header = false, auto_detect = false, strict_mode = true, hive_partitioning = false,
            compression = 'none', max_line_size = {MAX_LINE_BYTES}
        )
    """)
    return int(session.execute(f"select count(*) from {table}").fetchall()[0][0])


def _numbered_rows(path: Path, delimiter: str, original: Path) -> Iterator[NumberedRow]:
    with path.open(encoding="utf-8", newline="") as file:
        raw: list[str] = []

        def remembered() -> Iterator[str]:
            for text in file:
                if len(text) > MAX_LINE_BYTES:
                    raise line_too_long(original)
                raw.append(text)
                yield text.replace("\x1a", "")  # the end-of-file mark of old Windows tools

        reader = csv.reader(remembered(), delimiter=delimiter, skipinitialspace=True)
        line = 1
        try:
            for cells in reader:
                if len(raw) > 1 or (cells and cells[-1].endswith(("\n", "\r"))):
                    _check_quotes(raw, delimiter, original, line)
                yield line, cells
                line = reader.line_num + 1
                raw.clear()
        except csv.Error:
            raise line_too_long(original) from None


def _check_quotes(raw: list[str], delimiter: str, path: Path, line: int) -> None:
    """A row that spans lines must be well quoted, or a stray mark has swallowed other rows."""
    try:
        list(csv.reader(raw, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        raise UserError(
            f"{path}, line {line}: a quotation mark opens a field and is not properly closed, "
            "so the lines after it cannot be told apart. Close or remove the mark."
        ) from None
