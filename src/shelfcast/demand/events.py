"""Public holidays and retail events, as the days on which they fall."""

import calendar
from collections.abc import Collection, Iterable, Iterator
from datetime import date, timedelta
from typing import NamedTuple

from dateutil.easter import EASTER_ORTHODOX, easter

from shelfcast.demand.public_holidays import doubts_about, holidays_in, place_of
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
    """With the source `warning` or `error`, it has no day, and its name is the message."""

    day: date | None
    name: str
    source: str
    #: The `country` of the stores that keep it; None if all of them do.
    calendar: str | None = None


def events_of_chain(
    rules: list[EventRule], calendars: Collection[str], fallback: str | None, years: range
) -> list[EventDay]:
    """`calendars` are the stores' own, with "" for those that have none and so keep `fallback`."""
    by_calendar, doubts = {}, []
    for given in sorted(calendars) or [""]:
        try:
            place = _finer(given, fallback)
        except UserError as error:
            place = fallback
            doubts.append(f"The country of a store was not used: {error}")
        days = public_holidays(place, years) if place else []
        by_calendar[given] = set(days + retail_events(rules, place, years))
        # The first and last year only pad the calendar.
        doubts += doubts_about(place, years[1:-1]) if place else []
    shared = set.intersection(*by_calendar.values())
    own = [
        each._replace(calendar=given)
        for given, days in by_calendar.items()
        for each in days - shared
    ]
    warnings = [EventDay(None, doubt, "warning") for doubt in set(doubts)]
    return sorted([*shared, *own, *warnings], key=str)


def _finer(given: str, fallback: str | None) -> str | None:
    """A store that says only DE, in a chain that says DE-BY, is in Bavaria."""
    if given and fallback and place_of(given) == (place_of(fallback)[0], None):
        return fallback
    return given if given and place_of(given) else fallback


def public_holidays(country: str, years: range) -> list[EventDay]:
    return [
        EventDay(day, name, "holiday")
        for year in years
        for day, name in holidays_in(country, year, substitutes=True)
    ]


def retail_events(rules: Iterable[EventRule], country: str | None, years: range) -> list[EventDay]:
    """A rule that lists the country replaces one of the same name that lists none."""
    code = place_of(country)[0] if country else ""
    rules = list(rules)
    local = [rule for rule in rules if code in (rule.countries or "").upper().split()]
    replaced = {rule.name for rule in local}
    general = [rule for rule in rules if not rule.countries and rule.name not in replaced]
    days = []
    for rule in (*general, *local):
        try:
            anchors = {year: list(_anchors(rule, year, code)) for year in years}
        except (TypeError, ValueError):
            raise UserError(
                f"Event rule {rule.name!r} lacks a value that its anchor needs, or has a wrong one. "
                "Compare it with the rules in docs/inputs.md."
            ) from None
        days += [
            EventDay(anchor + timedelta(offset), rule.name, "retail")
            for found in anchors.values()
            for anchor in found
            for offset in range(rule.first_day, rule.last_day + 1)
        ]
        if missing := [str(year) for year in years[1:-1] if not anchors[year]]:
            doubt = f"Event rule {rule.name!r} finds no holiday {rule.holiday!r} in {', '.join(missing)}."
            days.append(EventDay(None, doubt, "warning"))
    return days


def _anchors(rule: EventRule, year: int, own_country: str) -> Iterator[date]:
    if rule.anchor == "easter":
        yield easter(year)
    elif rule.anchor == "orthodox_easter":
        yield easter(year, EASTER_ORTHODOX)
    elif rule.anchor == "month_end":
        yield from (
            date(year, month, calendar.monthrange(year, month)[1]) for month in range(1, 13)
        )
    elif rule.anchor == "holiday":
        country, _, name = (rule.holiday or "").rpartition(":")
        if not name:
            raise ValueError
        found = holidays_in(country or own_country, year, substitutes=False)
        # The days off around a feast often carry its name too, and may begin before it.
        days = {day for day, each in found if each.casefold() == name.casefold()}
        days = days or {day for day, each in found if name.casefold() in each.casefold()}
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
