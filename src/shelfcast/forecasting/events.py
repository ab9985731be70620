"""Public holidays and retail events, as the days on which they fall."""

import calendar
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from typing import NamedTuple

import holidays
from dateutil.easter import EASTER_ORTHODOX, easter

from shelfcast.errors import UserError, unknown
from shelfcast.settings import WEEKDAYS

ANCHORS = ("date", "weekday", "easter", "orthodox_easter", "month_end", "holiday")


class EventRule(NamedTuple):
    """An anchor day in each year, and the days around it that the event covers."""

    name: str
    countries: str | None
    anchor: str
    month: int | None
    day: int | None
    weekday: str | None
    holiday: str | None
    first_day: int
    last_day: int


class EventDay(NamedTuple):
    day: date
    name: str
    source: str


def public_holidays(country: str, years: range) -> list[EventDay]:
    code, _, subdivision = country.upper().partition("-")
    # A fixed language, or the names would follow the machine's locale.
    days = holidays.country_holidays(
        code, subdivision or None, years, observed=False, language="en_US"
    )
    return [
        EventDay(day, name.removesuffix(" (estimated)"), "holiday")
        for day in sorted(days)
        for name in days.get_list(day)
    ]


def retail_events(rules: Iterable[EventRule], country: str | None, years: range) -> list[EventDay]:
    """A rule that lists the country replaces one of the same name that lists none."""
    code = (country or "").upper().partition("-")[0]
    rules = list(rules)
    local = [rule for rule in rules if code in (rule.countries or "").upper().split()]
    replaced = {rule.name for rule in local}
    general = [rule for rule in rules if not rule.countries and rule.name not in replaced]
    days = []
    for rule in (*general, *local):
        try:
            days += [
                EventDay(anchor + timedelta(offset), rule.name, "retail")
                for year in years
                for anchor in _anchors(rule, year)
                for offset in range(rule.first_day, rule.last_day + 1)
            ]
        except (TypeError, ValueError, NotImplementedError):
            raise UserError(
                f"Event rule {rule.name!r} lacks a value that its anchor needs, or has a wrong one. "
                "Compare it with the rules in docs/inputs.md."
            ) from None
    return days


def _anchors(rule: EventRule, year: int) -> Iterator[date]:
    if rule.anchor == "easter":
        yield easter(year)
    elif rule.anchor == "orthodox_easter":
        yield easter(year, EASTER_ORTHODOX)
    elif rule.anchor == "month_end":
        yield from (
            date(year, month, calendar.monthrange(year, month)[1]) for month in range(1, 13)
        )
    elif rule.anchor == "holiday":
        country, name = (rule.holiday or "").split(":")
        found = public_holidays(country, range(year, year + 1))
        days = {day.day for day in found if name.casefold() in day.name.casefold()}
        yield from (day for day in sorted(days) if day - timedelta(1) not in days)
    elif rule.anchor in ANCHORS:
        anchor = date(year, rule.month or 0, rule.day or 0)
        if rule.anchor == "weekday":
            anchor += timedelta(
                (WEEKDAYS.index((rule.weekday or "").lower()) - anchor.weekday()) % 7
            )
        yield anchor
    else:
        raise UserError(f"Event rule {rule.name!r}: {unknown('an anchor', rule.anchor, ANCHORS)}")
