"""Google Trends downloads. Each has its own 0 to 100 scale."""

from collections.abc import Sequence
from datetime import date

from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.inputs.rows import LoadedSheet
from shelfcast.inputs.sheet import Sheet
from shelfcast.inputs.values import Column

#: How the title of a download across all categories begins, in Trends' larger languages.
ALL_CATEGORIES = (
    "all ",
    "alle ",
    "alla ",
    "toutes ",
    "todas ",
    "tutte ",
    "wszystk",
    "tüm",
    "все",
    "すべて",
    "所有",
    "모든",
    "kaikki",
)


def is_trends(sheet: Sheet) -> bool:
    return sheet.origin == "trends"


def signal_name(sheet: Sheet, column: str) -> str:
    """The same term in another Trends category is another signal."""
    if is_trends(sheet) and sheet.titles and sheet.titles[0]:
        category = sheet.titles[0][0].replace("：", ":").partition(":")[2].strip()
        if category and not category.casefold().startswith(ALL_CATEGORIES):
            return f"{column} in {category}"
    return column


def stitch(
    session: DuckDBPyConnection, downloads: Sequence[tuple[LoadedSheet, Column]]
) -> list[tuple[float, date | None]]:
    """For each download of one term: its factor, and the day up to which an earlier one counts.

    A download is rescaled on its overlap and used only after it, so no value depends on the future.
    """
    result: list[tuple[float, date | None]] = [(1.0, None)] * len(downloads)
    series = {}
    for index, (sheet, column) in enumerate(downloads):
        if is_trends(sheet.sheet):
            query = (
                f"select {sheet.named['date'].value}, {column.value} from {sheet.source(column)}"
            )
            rows = session.execute(query).fetchall()
            if values := {day: value for day, value in rows if day and value is not None}:
                series[index] = values
    joined: dict[date, float] = {}
    for index in sorted(series, key=lambda i: (min(series[i]), max(series[i]))):
        values, factor = series[index], 1.0
        if joined:
            overlap = sorted(values.keys() & joined.keys())
            theirs, ours = (sum(each[day] for day in overlap) for each in (joined, values))
            if not (theirs and ours):
                sheet, column = downloads[index]
                raise UserError(
                    f"{sheet.sheet.file} shares no dates that have interest with the earlier download "
                    f"of {column.name!r}, so the two scales cannot be joined. Download an overlap."
                )
            factor = theirs / ours
            result[index] = (factor, max(joined))
        joined = {day: value * factor for day, value in values.items()} | joined
    return result
