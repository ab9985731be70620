"""Tells which retail calendar a column of period totals was made under."""

import json
from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import date, timedelta
from itertools import pairwise, product
from typing import cast

from shelfcast.core.fiscal import OVERRUN_DAYS, PATTERNS, FiscalYears
from shelfcast.errors import UserError
from shelfcast.settings import NRF, WEEKDAYS, FiscalCalendar, Weekday

RETAIL_PERIOD_DAYS = (28, 35, 42)
#: The months that retailers' years end in, the commonest first.
YEAR_ENDS = (12, 1, 3, 6, 9, 2, 8, 7, 4, 10, 5, 11)


class UnfitCalendar(UserError):
    """Period totals came with no calendar, or with another than theirs."""

    def __init__(self, files: str, fitting: list[FiscalYears], has_calendar: bool) -> None:
        fault = "they are not the periods of fiscal_calendar" if has_calendar else "none is set"
        fit = "".join(
            f" One that fits them is {json.dumps(as_settings(each))}." for each in fitting[:1]
        )
        super().__init__(
            f"The dates in {files} are four or five weeks apart, as in a 4-4-5 or 13-period retail calendar, "
            f"but {fault}. Set fiscal_calendar to theirs.{fit} "
            "If each row really is one day's sales, set sales_grain to day."
        )
        #: The likeliest first.
        self.fitting = fitting


def check_calendar(days: Sequence[date], files: str, fiscal: FiscalYears | None) -> None:
    gaps = [(later - earlier).days for earlier, later in pairwise(days)]
    are_periods = len(gaps) >= 4 and sum(gap in RETAIL_PERIOD_DAYS for gap in gaps) >= 0.9 * len(
        gaps
    )
    if are_periods and not (fiscal and are_edges(days, fiscal.starts_period)):
        fitting = [each for each in _calendars(days[0]) if are_edges(days, each.starts_period)]
        raise UnfitCalendar(files, fitting, has_calendar=fiscal is not None)


def are_edges(days: Collection[date], starts_period: Callable[[date], bool]) -> bool:
    """Whether all of the days start periods, or all of them end one."""
    return any(all(starts_period(day + timedelta(after)) for day in days) for after in (0, 1))


def as_settings(fiscal: FiscalYears) -> dict[str, object]:
    if fiscal == FiscalYears(NRF, "sunday"):
        return {"fiscal_calendar": "nrf"}
    return {"fiscal_calendar": fiscal.rule.model_dump(), "week_start": fiscal.week_start}


def _calendars(stamp: date) -> Iterator[FiscalYears]:
    """Those in which it is the first or the last day of a week."""
    rules = [
        FiscalCalendar.model_validate(
            {"pattern": pattern, "year_end_month": month, "year_end": end}
        )
        for month, pattern, end in product(YEAR_ENDS, PATTERNS, OVERRUN_DAYS)
    ]
    weekdays = [WEEKDAYS[(stamp.weekday() + after) % 7] for after in (0, 1)]
    # Most weeks start on Sunday or Monday, so a Saturday is taken to end one.
    for weekday in sorted(weekdays, key=lambda name: name not in ("sunday", "monday")):
        for rule in sorted(rules, key=lambda rule: (rule, weekday) != (NRF, "sunday")):
            yield FiscalYears(rule, cast(Weekday, weekday))
