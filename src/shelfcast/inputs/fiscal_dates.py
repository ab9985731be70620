"""Reads the numbers of fiscal weeks and periods as dates."""

import re
from collections.abc import Collection
from datetime import date
from typing import Literal, NamedTuple

from shelfcast.core.fiscal import FiscalYears
from shelfcast.errors import UserError
from shelfcast.inputs import dates
from shelfcast.inputs.cells import unmarked

#: A fiscal period is the calendar's month.
Unit = Literal["week", "month"]

_YEAR = r"(?P<fy>fy ?'?)?(?P<year>(?(fy)(?:(?:19|20)\d\d|\d\d)|(?:19|20)\d\d))"
_PART = rf"(?:(?P<week>{dates.WEEK_WORD})|(?P<period>(?:p|pd|per|period)\.?\s?))"
_NUMBER = r"(?P<number>\d\d?)"
_LABELS = (
    re.compile(rf"{_YEAR}[-/., ]*{_PART}{_NUMBER}"),
    re.compile(rf"{_PART}{_NUMBER}[-/., ]+{_YEAR}"),
    re.compile(rf"{_YEAR}(?:[-/. ]+|(?=\d\d$)){_NUMBER}"),
    re.compile(rf"{_YEAR}[-/., ]*(?P<month>[^\W\d]+)"),
)
#: Words in a column's title.
_FISCAL = re.compile(r"fisc|retail|financial|\bf[ywp]\b")
_GREGORIAN = re.compile(r"\biso|calendar|\b[kc]w\b|month")
_UNITS: dict[Unit, str] = {"week": r"week|\b(wk|fw)\b", "month": r"period|month|\b(pd|fp)\b"}


class Span(NamedTuple):
    first_day: date
    unit: Unit


class _Label(NamedTuple):
    year: int
    #: Of the week or the period; or of the calendar's month, if it is named.
    number: int
    unit: Unit | None
    is_named_month: bool
    #: It can be nothing else, whatever its column is called.
    is_fiscal: bool


def is_label(text: str) -> bool:
    """Such as `2024-P05` or `FY24 W05`."""
    return bool((label := _label(text)) and label.is_fiscal)


def spans_in(
    texts: Collection[str],
    title: str,
    fiscal: FiscalYears | None,
    date_format: str | None,
    place: str,
) -> dict[str, Span | None]:
    """Those of a column's texts that name fiscal weeks or periods. None is for one that its year lacks."""
    title = title.casefold().replace("_", " ")
    labels = {text: label for text in texts if (label := _label(text))}
    # A format with no day in it says what the numbers are.
    is_stated = bool(date_format and not re.search("%-?[de]", date_format))
    own = {
        text: label
        for text, label in labels.items()
        if label.is_fiscal or (not is_stated and _is_meant_as_fiscal(text, label, title, fiscal))
    }
    if fiscal is None:
        # A few among ordinary dates are only rows that cannot be read.
        if len(own) > len(texts) / 2:
            raise UserError(
                f"{place}: {min(own)!r} is a fiscal week or period, and no calendar says when that is. "
                "Set fiscal_calendar, as docs/calendars.md describes. If these are ISO weeks, set "
                "date_format to '%G%V'."
            )
        return {}
    bare = [label for label in own.values() if label.unit is None]
    usual = _unit_of(bare, title, fiscal, place) if bare else None
    return {text: _span(label, label.unit or usual, fiscal) for text, label in own.items()}


def _label(text: str) -> _Label | None:
    body = unmarked(text.strip()).casefold().lstrip("'")
    match = next(filter(None, (pattern.fullmatch(body) for pattern in _LABELS)), None)
    if match is None:
        return None
    parts = match.groupdict()
    number = dates.month_named(parts["month"]) if "month" in parts else int(parts["number"])
    if number is None:
        return None
    is_period = bool(parts.get("period") or parts.get("month"))
    return _Label(
        year=int(parts["year"]) + 2000 * (len(parts["year"]) == 2),
        number=number,
        unit="month" if is_period else "week" if parts.get("week") else None,
        is_named_month="month" in parts,
        is_fiscal=bool(parts["fy"] or parts.get("period")),
    )


def _is_meant_as_fiscal(text: str, label: _Label, title: str, fiscal: FiscalYears | None) -> bool:
    if label.is_named_month:
        return False
    if _FISCAL.search(title):
        return True
    if fiscal is None or _GREGORIAN.search(title):
        return False
    # 2024-05 is a calendar month by convention.
    return label.unit is not None or text.strip().isdecimal() or _unit_named(title) is not None


def _unit_named(title: str) -> Unit | None:
    return next((unit for unit, words in _UNITS.items() if re.search(words, title)), None)


def _unit_of(labels: list[_Label], title: str, fiscal: FiscalYears, place: str) -> Unit:
    pairs = {(label.year, label.number) for label in labels}
    if sum(number > fiscal.periods for _, number in pairs) > 1:
        return "week"
    if named := _unit_named(title):
        return named
    if any((year + 1, 1) in pairs for year, number in pairs if number == fiscal.periods):
        return "month"
    year, number = min(pairs)
    raise UserError(
        f"{place}: {year}{number:02} could be a fiscal week or a period. Call the column Fiscal Week or "
        f"Fiscal Period, or write it as {year}-W{number:02} or {year}-P{number:02}."
    )


def _span(label: _Label, unit: Unit | None, fiscal: FiscalYears) -> Span | None:
    if unit == "week":
        day = fiscal.week_starting(label.year, label.number)
        return Span(day, unit) if day else None
    period = label.number
    if label.is_named_month:
        period = (period - fiscal.rule.year_end_month - 1) % 12 + 1 if fiscal.periods == 12 else 0
    is_real = 1 <= period <= fiscal.periods
    return Span(fiscal.period_starting(label.year, period), "month") if is_real else None
