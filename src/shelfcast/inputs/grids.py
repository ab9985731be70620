"""The cells of a workbook's sheets as text, whichever of Excel's formats it has."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import xlrd
from python_calamine import CalamineWorkbook, SheetVisibleEnum

from shelfcast.errors import UserError
from shelfcast.inputs.cells import EXACT, MERGED, SHARE, shows_percentage, text_of
from shelfcast.inputs.schema import MAX_WORKBOOK_BYTES
from shelfcast.inputs.xlsx_scan import check_limit, readable_copy

ZIP_START, XLS_START = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class Grid(NamedTuple):
    name: str
    is_visible: bool
    rows: list[list[str]]


def is_workbook(path: Path) -> bool:
    """Many systems write text and call it .xls."""
    is_binary = _first_bytes(path) in (ZIP_START, XLS_START)
    return path.suffix.lower() in (".xlsx", ".xlsm") or (
        path.suffix.lower() == ".xls" and is_binary
    )


def read_grids(path: Path, scratch: Path) -> tuple[list[Grid], int]:
    """Every sheet, and the number of stray cells that were left out."""
    check_limit(path, path.stat().st_size, MAX_WORKBOOK_BYTES, "bytes")
    try:
        # An old workbook can hold a zipped theme, so it may pass for an archive.
        if _first_bytes(path) != ZIP_START:
            return _old_grids(path), 0
        copy, strays = readable_copy(path, scratch)
        return _new_grids(copy), strays
    except (UserError, OSError):
        raise
    except Exception:  # each reader fails in many ways on a damaged file
        raise UserError(
            f"{path} cannot be opened as a workbook: it is damaged, locked by a password or "
            "another kind of file. Save it again as XLSX or CSV."
        ) from None


def _first_bytes(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(len(ZIP_START))


def _new_grids(path: Path) -> list[Grid]:
    grids = []
    with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
        for facts in book.sheets_metadata:
            sheet = book.get_sheet_by_name(facts.name)
            rows = [list(map(text_of, row)) for row in sheet.to_python(skip_empty_area=False)]
            merged = sheet.merged_cell_ranges or []
            _fill(rows, ((top, end + 1, left, right + 1) for (top, left), (end, right) in merged))
            grids.append(Grid(facts.name, facts.visible == SheetVisibleEnum.Visible, rows))
    return grids


def _old_grids(path: Path) -> list[Grid]:
    with open(os.devnull, "w") as quiet:
        book = xlrd.open_workbook(path, formatting_info=True, ragged_rows=True, logfile=quiet)
    grids = []
    for sheet in book.sheets():
        rows = [[_old_text(cell, book) for cell in row] for row in sheet.get_rows()]
        _fill(rows, sheet.merged_cells)
        grids.append(Grid(sheet.name, not sheet.visibility, rows))
    return grids


def _old_text(cell: Any, book: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code[cell.value])
    if cell.ctype == xlrd.XL_CELL_DATE:
        return text_of(xlrd.xldate_as_datetime(cell.value, book.datemode))
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        shown_as = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
        if shows_percentage(shown_as):
            return f"{cell.value!r}{SHARE}{EXACT}"
    return text_of(cell.value)


def _fill(rows: list[list[str]], merged: Iterable[tuple[int, int, int, int]]) -> None:
    """Copies a merged cell down its rows. Its columns stay blank, as a title would fill them all."""
    for top, bottom, left, _ in merged:
        if top < len(rows) and left < len(rows[top]) and rows[top][left]:
            for row in rows[top + 1 : bottom]:
                row += [""] * (left + 1 - len(row))
                row[left] = rows[top][left] + MERGED
