"""Excel workbooks."""

import re
import zipfile
from collections.abc import Sequence, Set
from datetime import date
from pathlib import Path

from duckdb import DuckDBPyConnection
from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from shelfcast.errors import UserError, unknown
from shelfcast.ingest.header import check_width, find_header, header_score
from shelfcast.ingest.numbers import EXACT
from shelfcast.ingest.schema import (
    HEADER_SEARCH_ROWS,
    MAX_WORKBOOK_BYTES,
    MAX_WORKBOOK_CELLS,
    MAX_WORKBOOK_UNPACKED_BYTES,
)
from shelfcast.ingest.sheet import Sheet, load_rows

DIMENSION = re.compile(rb'<dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"')


def open_workbook(path: Path, name: str | None, expected: Set[str]) -> Sheet:
    try:
        _check_size(path)
        with CalamineWorkbook.from_path(path) as book:
            if name is not None and name not in book.sheet_names:
                raise UserError(f"{path}: {unknown('one of its sheets', name, book.sheet_names)}")
            visible = [
                s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible
            ]
            grids = {
                each: book.get_sheet_by_name(each).to_python(skip_empty_area=False)
                for each in ([name] if name else visible)
            }
    except (CalamineError, zipfile.BadZipFile):
        raise UserError(
            f"{path} cannot be opened as a workbook: it is damaged, locked by a password or "
            "another kind of file. Save it again as XLSX or CSV."
        ) from None
    tops = {
        each: [_texts(row) for row in grid[:HEADER_SEARCH_ROWS]] for each, grid in grids.items()
    }
    chosen = _data_sheet(tops, expected, path)
    above = find_header(tops[chosen], expected, str(path))
    header = tops[chosen][above]
    check_width(len(header), str(path))

    def load(session: DuckDBPyConnection, table: str, wanted: Sequence[int]) -> str:
        rows = enumerate(map(_texts, grids[chosen][above + 1 :]), start=above + 2)
        return load_rows(session, table, wanted, header, rows)

    facts = {"sheet": chosen, "header row": str(above + 1)}
    return Sheet(str(path), header, load, facts, tops[chosen][:above])


def _data_sheet(tops: dict[str, list[list[str]]], expected: Set[str], path: Path) -> str:
    known = {
        name: max(header_score(row, expected)[0] for row in rows)
        for name, rows in tops.items()
        if rows
    }
    if not known:
        raise UserError(f"{path} is empty. Export it again, or remove it.")
    best = [name for name, count in known.items() if count == max(known.values())]
    if len(best) > 1:
        raise UserError(
            f"{path} has several sheets that could hold the data: {', '.join(best)}. "
            "Name one in the inputs setting, as {path: FILE, sheet: NAME}."
        )
    return best[0]


def _check_size(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        cells = 0
        for member in archive.namelist():
            if member.startswith("xl/worksheets/") and member.endswith(".xml"):
                with archive.open(member) as sheet:
                    if corner := DIMENSION.search(sheet.read(4096)):
                        letters = enumerate(reversed(corner[1]))
                        cells += int(corner[2]) * sum((c - 64) * 26**i for i, c in letters)
    for size, limit, unit in (
        (path.stat().st_size, MAX_WORKBOOK_BYTES, "bytes"),
        (unpacked, MAX_WORKBOOK_UNPACKED_BYTES, "bytes when unpacked"),
        (cells, MAX_WORKBOOK_CELLS, "cells"),
    ):
        if size > limit:
            raise UserError(
                f"{path} has {size:,} {unit}; the limit for a workbook is {limit:,}. Save it as CSV."
            )


def _texts(cells: Sequence[object]) -> list[str]:
    return [_text(cell) for cell in cells]


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell!r}{EXACT}"
    return cell.isoformat() if isinstance(cell, date) else str(cell)
