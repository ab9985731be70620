"""Writes workbooks in which users' text stays text."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

TEXT, UNITS, MONEY, DAY = "@", "General", "#,##0.00", "yyyy-mm-dd"
EXCEL_EPOCH = date(1899, 12, 30)


@contextmanager
def workbook(path: Path, *, is_small: bool = False) -> Iterator[Workbook]:
    try:
        with Workbook(path, {"in_memory": is_small}) as book:
            yield book
    except FileCreateError as error:
        raise OSError(error) from error


def write_cell(
    sheet: Worksheet,
    line: int,
    place: int,
    value: object,
    style: Format,
    formula: str | None = None,
) -> None:
    """Each kind has its own call, as the general one would take text for a formula or a link.

    A `formula` is stored with the value, for the readers that calculate nothing.
    """
    match value:
        case date() as day if formula:
            sheet.write_formula(line, place, formula, style, (day - EXCEL_EPOCH).days)
        case int(number) | float(number) if formula:
            sheet.write_formula(line, place, formula, style, number)
        case str(text):
            sheet.write_string(line, place, text, style)
        case date() as day:
            sheet.write_datetime(line, place, day, style)
        case int(number) | float(number):
            sheet.write_number(line, place, number, style)
