"""Refuses columns of dates that would be read without fault, and yet wrongly."""

import re
from collections.abc import Collection

from shelfcast.errors import UserError
from shelfcast.inputs import dates

MONTH_AND_NUMBER = re.compile(r"[^\W\d]+\.?[-/ ']*\d\d?|\d\d?\.?[-/ ]*[^\W\d]+\.?")
NUMERIC_DATE = re.compile(r"\d\d?[./-]\d\d?[./-]\d{2,4}")
#: What a workbook's date cell becomes, and a date that was saved as its serial number.
CONVERTED = re.compile(r"\d{4}-\d\d-\d\d|\d{5}")
#: Days of the month, taken for years, run to 2031. Real months seldom span as many years.
MOST_YEARS = 25


def check_years(texts: Collection[str], date_format: str | None, place: str) -> None:
    filled = [text for text in texts if text]
    if date_format:
        yearless = filled if not re.search("%[YyGcxDFs]", date_format) else []
    else:
        yearless = [text for text in filled if dates.lacks_year(text) or _is_period_name(text)]
        yearless += _days_not_years([text for text in filled if MONTH_AND_NUMBER.fullmatch(text)])
    if len(yearless) > len(filled) / 2:
        raise UserError(
            f"{place}: dates such as {yearless[0]!r} have no year. Export them with one, or add a Year "
            "column. If they are a month and a year, say so with a date_format such as '%b-%y'."
        )


def check_not_half_converted(texts: Collection[str], place: str) -> None:
    """Excel turns 08/01 into a date in its own order, and leaves 15/01 as text if that has no month 15."""
    read = [(text, found) for text in texts if (found := dates.readings(text))]
    converted = [found[dates.DAY_FIRST] for text, found in read if CONVERTED.fullmatch(text)]
    left = {text: found for text, found in read if NUMERIC_DATE.fullmatch(text)}
    could_be_swapped = (
        all(day.day <= 12 for day in converted) and len({day.month for day in converted}) > 1
    )
    could_not_convert = all(
        len(found.keys() & {dates.DAY_FIRST, dates.MONTH_FIRST}) == 1 for found in left.values()
    )
    if left and could_be_swapped and could_not_convert:
        raise UserError(
            f"{place}: Excel has converted only some of the dates, and has probably swapped day and "
            f"month in those. Every converted date has a day up to 12, and the rest are text such as "
            f"{min(left)!r}. Use the original export, or import it into Excel with the right date order."
        )


def _is_period_name(text: str) -> bool:
    return bool(
        dates.month_named(text) or re.fullmatch(rf"{dates.WEEK_WORD}\d\d?", text.casefold())
    )


def _days_not_years(texts: list[str]) -> list[str]:
    """Jan-24 is a month if the column's months follow one another. Jan-08, Jan-15 and Jan-22 do not."""
    found = (dates.readings(text).get(dates.DAY_FIRST) for text in texts)
    months = {12 * day.year + day.month for day in found if day}
    span = max(months) - min(months) + 1 if months else 0
    return texts if span > 2 * len(months) + 12 or span > 12 * MOST_YEARS else []
