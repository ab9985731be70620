"""Reads dates as people write them. Day or month first is decided from every value."""

import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta

from shelfcast.errors import UserError
from shelfcast.inputs.cells import unmarked
from shelfcast.inputs.numbers import MIXED_SHARE

#: The clock and offset after a date. Dropping them keeps a sale on its own clock's day.
CLOCK = r"(?i)(?:T|,?\s+(?:at\s+)?)\d{1,2}(?::\d{2}|\s*[ap]m).*$"
EXCEL_EPOCH = date(1899, 12, 30)
SERIALS = range(20_000, 80_000)  # 1954 to 2119
MONTH_NAMES = (
    "january januar janvier enero janeiro gennaio januari jän",
    "february februar février fevrier febrero fevereiro febbraio februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei maj",
    "june juni juin junio junho giugno",
    "july juli juillet julio julho luglio",
    "august août aout agosto augustus augusti",
    "september septembre septiembre setembro settembre",
    "october oktober octobre octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dezembro dicembre",
)
#: Russian ones, which end as the grammar asks.
MONTH_STEMS = (
    "январ",
    "феврал",
    "март",
    "апрел",
    "ма[йя]",
    "июн",
    "июл",
    "август",
    "сентябр",
    "октябр",
    "ноябр",
    "декабр",
)
_DAY_NAMES = (
    r"(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|mo|di|mi|do|fr|sa|so|(?:diens|donners|frei|sams|sonn)tag|mittwoch"
    r"|(?:lun|mar|mer|jeu|ven|sam|dim)(?:\w*di|anche)?|lunes|martes|mi[eé]rcoles|jueves|viernes|s[aá]bado|domingo"
    r"|\w+-feira|пн|вт|ср|чт|пт|сб|вс|(?:星期|周|週)\w|[月火水木金土日](?:曜日?)?|[월화수목금토일](?:요일)?"
)
#: An English one before the date, or any after the whole of it.
WEEKDAY = re.compile(
    rf"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+|(?<=[\d日일])[\s,.(（]+(?:{_DAY_NAMES})\.?[)）]?$"
)
FILLER = frozenset(
    ("st", "nd", "rd", "th", "of", "de", "er", "г", "年", "月", "日", "년", "월", "일")
)
DAY_FIRST, MONTH_FIRST, YEAR_FIRST = "day first", "month first", "year first"
#: 202405 and 2024-05 are weeks in this order, and months in the others.
WEEKS = "year and week"
ORDERS = (DAY_FIRST, MONTH_FIRST, YEAR_FIRST, WEEKS)
WEEK_WORD = r"(?:w|wk|week|kw|cw)\.?\s?"
ISO_WEEKS = (
    re.compile(rf"(?P<year>\d{{4}})[-/ ]*{WEEK_WORD}(?P<week>\d\d?)(?:-(?P<day>[1-7]))?"),
    re.compile(rf"{WEEK_WORD}(?P<week>\d\d?)[-/., ]+(?P<year>\d{{4}})"),
)
YEAR_AND_NUMBER = re.compile(r"((?:19|20)\d\d)(\d\d)")
#: How databases and Excel write a date that is not there.
ZERO = re.compile(r"[0./: -]+|1899-12-3[01]|1900-01-00|0001-01-01|00[./]01[./]1900|0?1/0?0/1900")


def readings(text: str) -> dict[str, date]:
    """The date that `text` is under each order of its parts that can read it."""
    written = unmarked(text.strip()).casefold().lstrip("'")
    # In 2024 Mar, the last word is no French Tuesday.
    return _readings(written) or _readings(WEEKDAY.sub("", written))


def _readings(body: str) -> dict[str, date]:
    for pattern in ISO_WEEKS:
        if week := pattern.fullmatch(body):
            return _any_order(_iso(week["year"], week["week"], week.groupdict().get("day") or "1"))
    if pair := YEAR_AND_NUMBER.fullmatch(body):
        return _month_or_week(*pair.groups())
    if serial := re.fullmatch(r"(\d{5})(?:[.,]\d+)?", body):
        days = int(serial[1])
        return _any_order(EXCEL_EPOCH + timedelta(days) if days in SERIALS else None)
    if compact := re.fullmatch(r"((?:19|2\d)\d\d)(\d\d)(\d\d)(?:t?\d{6}z?)?", body):
        return _any_order(_date(*compact.groups()))
    if not re.fullmatch(r"[\w\s.,/-]+", body):
        return {}
    numbers = re.findall(r"\d+", body)
    words = [word for word in re.findall(r"[^\W\d]+", body) if word not in FILLER]
    if words:
        month = month_named(words[0]) if len(words) == 1 else None
        return _any_order(_named(month, numbers) if month else None)
    if len(numbers) == 2 and 4 in map(len, numbers):
        return _month_or_week(*sorted(numbers, key=len, reverse=True))
    if len(numbers) != 3:
        return {}
    first, second, third = numbers
    if len(first) == 4:
        return _any_order(_date(first, second, third))
    read = {DAY_FIRST: _date(third, second, first), MONTH_FIRST: _date(third, first, second)}
    if len(first) == len(second) == len(third) == 2:
        read[YEAR_FIRST] = _date(first, second, third)
    return {order: day for order, day in read.items() if day}


def read_as(text: str, date_format: str) -> date | None:
    """Read with the user's format; dates that need no format (ISO, for one) still pass."""
    without_clock = re.sub(r"[ T,]*%[HITX].*$", "", date_format)
    # Python takes a week without a weekday for 1 January. The W of 2024-W05 says that it is ISO's.
    is_iso = "%V" in date_format or "W%W" in date_format or "W%U" in date_format
    if is_iso:
        without_clock = re.sub("%[WU]", "%V", without_clock).replace("%Y", "%G")
    written = text.strip()
    if re.search("%[VWU]", without_clock) and not re.search("%[uwaA]", without_clock):
        written += " 0" if "%U" in without_clock else " 1"
        without_clock += " %w"
    with suppress(ValueError):
        return datetime.strptime(written, without_clock).date()
    read = readings(text)
    if len(read) == len(ORDERS) and len(set(read.values())) == 1:
        return read[DAY_FIRST]
    lead = re.search(r"%-?([dmyY])", date_format)
    return read.get({"d": DAY_FIRST, "m": MONTH_FIRST}.get(lead[1], YEAR_FIRST)) if lead else None


def likely_orders(texts: Iterable[str], place: str) -> list[str]:
    """The orders that read the most values."""
    read = {text: found for text in texts if (found := readings(text))}
    counts = {order: sum(order in found for found in read.values()) for order in ORDERS}
    best = [order for order in ORDERS if counts[order] == max(counts.values())]
    if WEEKS in best[1:] and not _could_be_weeks(read):
        best.remove(WEEKS)
    years = {order: len({f[order].year for f in read.values() if order in f}) for order in best}
    if YEAR_FIRST in best[1:] and years[YEAR_FIRST] >= years[best[0]]:
        best.remove(YEAR_FIRST)  # 23/01/15 is rare: it needs to explain the column better
    if {DAY_FIRST, MONTH_FIRST} & set(best):
        days = [t for t, found in read.items() if DAY_FIRST in found and MONTH_FIRST not in found]
        months = [t for t, found in read.items() if MONTH_FIRST in found and DAY_FIRST not in found]
        if min(len(days), len(months)) > MIXED_SHARE * max(len(days), len(months)):
            raise UserError(
                f"{place} mixes day-first ({days[0]!r}) and month-first ({months[0]!r}) dates. "
                "Export it again with one style, or set date_format to reject the other."
            )
    return best


def decide_order(texts: Collection[str], *others: Iterable[list[str]], place: str) -> str:
    """The column's order, from its own values, else from ever wider circles of columns."""
    orders = likely_orders(texts, place)
    differing = (t for t in sorted(texts) if len({readings(t).get(o) for o in orders}) > 1)
    doubtful = next(differing, None)
    if doubtful is None:
        return orders[0]
    for circle in others:
        settled = {found[0] for found in circle if len(found) == 1}
        if len(settled) == 1 and settled <= set(orders):
            return settled.pop()
    options = " or ".join(sorted({str(d) for o, d in readings(doubtful).items() if o in orders}))
    raise UserError(
        f"{place}: {doubtful!r} could be {options}, and no other date settles it. "
        + (
            "Set date_format to '%G%V' for weeks, or '%Y%m' for months."
            if WEEKS in orders
            else "Set date_format, for example to '%d/%m/%Y' or '%m/%d/%Y'."
        )
    )


def lacks_year(text: str) -> bool:
    """A day and a month, as in 15/01. One with a month's name is read as a month and a year."""
    return bool(re.fullmatch(r"\d\d?[./-]\d\d?\.?", text.strip()))


def _could_be_weeks(read: Collection[str]) -> bool:
    """2024-05 is a month by convention. 202405 is one only if a 12 is followed by the next year."""
    pairs = {
        (int(pair[1]), int(pair[2])) for text in read if (pair := YEAR_AND_NUMBER.fullmatch(text))
    }
    return bool(pairs) and not any((year + 1, 1) in pairs for year, number in pairs if number == 12)


def _month_or_week(year: str, number: str) -> dict[str, date]:
    read = {**dict.fromkeys(ORDERS, _date(year, number, "1")), WEEKS: _iso(year, number, "1")}
    return {order: day for order, day in read.items() if day}


def _iso(year: str, week: str, weekday: str) -> date | None:
    with suppress(ValueError):
        return date.fromisocalendar(int(year), int(week), int(weekday))
    return None


def _any_order(day: date | None) -> dict[str, date]:
    return dict.fromkeys(ORDERS, day) if day else {}


def month_named(word: str) -> int | None:
    word = word.casefold().removesuffix(".")
    months = [
        number
        for number, names in enumerate(MONTH_NAMES, start=1)
        if (len(word) >= 3 and any(name.startswith(word) for name in names.split()))
        or re.fullmatch(f"{MONTH_STEMS[number - 1]}[ьяа]?", word)
    ]
    return months[0] if len(months) == 1 else None


def _named(month: int, numbers: list[str]) -> date | None:
    if len(numbers) == 1 and len(numbers[0]) in (2, 4):
        return _date(numbers[0], str(month), "1")
    if len(numbers) != 2:
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return _date(year, str(month), day)


def _date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or max(len(month), len(day)) > 2:
        return None
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    try:
        return date(century + int(year), int(month), int(day))
    except ValueError:
        return None
