"""Finds the header among a file's first rows."""

import re
from collections.abc import Mapping, Sequence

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


def find_header(rows: Sequence[Sequence[str]], expected: Expected, file: str) -> int:
    """The index of the header row; the earliest wins a tie."""
    if not any(cell.strip() for row in rows for cell in row):
        raise UserError(f"{file} is empty. Export it again, or remove it.")
    scores = [header_score(row, expected) for row in rows]
    most_known = max(known for known, _ in scores)
    if most_known == 0:
        # Nothing to recognise: take the first row that is about as wide as the table.
        widths = [sum(bool(cell.strip()) for cell in row) for row in rows]
        return next(index for index, width in enumerate(widths) if width > max(widths) / 2)
    return scores.index(max(scores))


def check_width(columns: int, file: str) -> None:
    if columns > MAX_COLUMNS:
        raise UserError(
            f"{file} has {columns:,} columns; the limit is {MAX_COLUMNS:,}. "
            "Export fewer columns, with one row for each sale."
        )
