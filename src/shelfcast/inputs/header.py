"""Finds the header among a file's first rows."""

import re
from collections.abc import Mapping, Sequence
from itertools import zip_longest

from shelfcast.errors import UserError
from shelfcast.inputs.schema import MAX_COLUMNS, Kind, plain_name

#: The plain names by which a header is recognised.
Expected = Mapping[str, Kind]
NUMBER_OR_DATE = re.compile(r"[\d\s.,/:+-]+")


def header_score(cells: Sequence[str], expected: Expected) -> tuple[int, int]:
    """How much a row looks like the header: known names first, then words of any kind."""
    names = {plain_name(cell) for cell in cells if cell.strip()}
    known = len(names & expected.keys())
    words = sum(not NUMBER_OR_DATE.fullmatch(name) for name in names)
    return known, words


def find_header(
    rows: Sequence[Sequence[str]], expected: Expected, file: str
) -> tuple[int, list[str]]:
    """The index of the header's last row, and its titles. The earliest wins a tie."""
    if not any(cell.strip() for row in rows for cell in row):
        raise UserError(f"{file} is empty. Export it again, or remove it.")
    singles = [(index, list(row)) for index, row in enumerate(rows)]
    pairs = [
        (index, _stacked(rows[index - 1], row)) for index, row in singles[1:] if _is_all_words(row)
    ]
    index, header = max(singles, key=lambda each: header_score(each[1], expected))
    known, _ = header_score(header, expected)
    if not known:
        # Nothing to recognise: take the first row that is about as wide as the table.
        widths = [sum(bool(cell.strip()) for cell in row) for row in rows]
        index, header = next(
            each for each, width in zip(singles, widths, strict=True) if width > max(widths) / 2
        )
    for last, titles in pairs:
        if last - index in (0, 1) and header_score(titles, expected)[0] > known:
            index, header = last, titles
            break
    check_width(len(header), file)
    return index, header


def _is_all_words(row: Sequence[str]) -> bool:
    return any(map(str.strip, row)) and not any(
        NUMBER_OR_DATE.fullmatch(cell.strip()) for cell in row
    )


def _stacked(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """A header of two rows, in which a column that has no title of its own has the one above it."""
    return [own if own.strip() else above for above, own in zip_longest(upper, lower, fillvalue="")]


def check_width(columns: int, file: str) -> None:
    if columns > MAX_COLUMNS:
        raise UserError(
            f"{file} has {columns:,} columns; the limit is {MAX_COLUMNS:,}. "
            "Export fewer columns, with one row for each sale."
        )
